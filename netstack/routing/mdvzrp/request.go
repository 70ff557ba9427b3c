package mdvzrp

import "manetsim/netstack"

// ownEntry is a node's route to itself.
func (r *router) ownEntry() entry {
	own := directEntry(r.node.ID(), r.node.ID())
	own.hops = 0
	return own
}

// ask floods a request unless one has gone out lately. No timer repeats it: the next packet does.
func (r *router) ask(d *destination) {
	if now := r.node.Now(); now >= d.askAgain {
		d.askAgain = now + r.params.RREQTimeout
		r.sendRequest(d.id())
	}
}

func (r *router) sendRequest(target netstack.NodeID) {
	*r.requestID++
	r.broadcast(&request{id: uint32(*r.requestID), target: target, back: r.ownEntry()}, r.params.RREQThreshold)
}

// receiveRequest learns a way back from every copy, and answers or relays the first.
func (r *router) receiveRequest(m *request, from netstack.NodeID, ttl int) {
	origin := m.back.destination()
	if origin == r.node.ID() {
		return
	}
	r.learn(&m.back, from)
	if !r.table.to(origin).firstCopy(m.id) {
		return
	}
	if route, found := r.answer(m, from); found {
		r.node.Send(&reply{origin, route}, from, replyTTL, 0)
	} else if ttl > 1 && !r.node.Misbehaves(netstack.Selfish) {
		back := m.back.through(from)
		if from == origin {
			back = directEntry(r.node.ID(), origin)
		}
		r.broadcast(&request{m.id, m.target, back}, ttl-1)
	}
}

// answer returns the route to offer for a request.
func (r *router) answer(m *request, from netstack.NodeID) (route entry, found bool) {
	if m.target == r.node.ID() {
		return r.ownEntry(), true
	}
	if r.node.Misbehaves(netstack.BlackHole) {
		return directEntry(r.node.ID(), m.target), true
	}
	d := r.table.find(m.target)
	if d == nil || r.node.Misbehaves(netstack.Selfish) {
		return entry{}, false
	}
	if r.params.Repairs { // the route must not lead back
		route = d.routes.best(from, m.back.destination())
	} else {
		route = d.inUse
	}
	return route, route.hops > 0
}

// receiveReply learns the route, and a relay offers its own best along its best route to the origin.
func (r *router) receiveReply(m *reply, from netstack.NodeID, ttl int) {
	r.learn(&m.route, from)
	back, target := r.NextHop(m.origin, netstack.NoFlow), m.route.destination()
	if back != netstack.NoNode && r.NextHop(target, netstack.NoFlow) != netstack.NoNode && ttl > 1 {
		r.node.Send(&reply{m.origin, r.table.to(target).inUse}, back, ttl-1, 0)
	}
}
