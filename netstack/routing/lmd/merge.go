package lmd

import (
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// merge is a repair in progress, the thesis's algorithm IV. Its route is invalid meanwhile, but
// has not been reported as lost.
type merge struct {
	route    *aodv.Route
	lost     netstack.NodeID
	deadline world.Time
	timer    *world.Timer

	asked   netstack.NodeID
	request *mergeRequest
}

// admit takes a nomination into the JointNode set, or tells its sender to back off.
func (r *router) admit(m *nomination, from netstack.NodeID) {
	if m.to != r.node.ID() {
		return
	}
	s, now := r.find(m.ends), r.node.Now()
	if s == nil || !s.isMember(now) {
		return
	}
	s.expire(now)
	if !s.jointNodes.admit(jointNode{from, m.gain, now + r.params.JointNodeLifetime}, r.params.JointNodes) {
		r.sendBackOff(&backOff{s.ends, s.jointNodes.best().gain}, from)
	}
}

func (r *router) sendBackOff(m *backOff, rejected netstack.NodeID) {
	if r.params.BroadcastBackOffs {
		r.node.Send(m, netstack.Broadcast, 1, r.jitter())
	} else {
		r.send(m, rejected)
	}
}

// bestSession returns the session whose set has the best JointNode for a destination, or nil.
func (r *router) bestSession(destination netstack.NodeID) (best *session) {
	for _, s := range r.sessions {
		if s.destination != destination {
			continue
		}
		s.expire(r.node.Now())
		if len(s.jointNodes) > 0 && (best == nil || s.jointNodes.best().gain > best.jointNodes.best().gain) {
			best = s
		}
	}
	return best
}

// removeJointNode takes a neighbour out of the JointNode sets for a destination.
func (r *router) removeJointNode(neighbour, destination netstack.NodeID) {
	for _, s := range r.sessions {
		if s.destination == destination {
			s.jointNodes.remove(neighbour)
		}
	}
}

// linkLost begins a merge for each route through a neighbour that has a JointNode. If none has, the
// break is left to AODV.
func (r *router) linkLost(neighbour netstack.NodeID, p *netstack.Packet) (handled bool) {
	for _, s := range r.sessions {
		s.forget(neighbour)
		s.jointNodes.remove(neighbour)
	}
	for _, s := range r.sessions {
		route := r.engine.ValidRoute(keyTo(s.destination))
		if route == nil || route.NextHop != neighbour || !s.isMember(r.node.Now()) {
			continue
		}
		if route.KnownSequence && r.bestSession(s.destination) != nil {
			r.beginMerge(route)
		} else {
			r.node.Count("breaks_without_jointnode")
		}
	}
	if !slices.ContainsFunc(r.merges, func(m *merge) bool { return m.lost == neighbour }) {
		return false
	}
	r.engine.BreakLink(neighbour)
	unsent := r.node.Recall(neighbour)
	if p != nil {
		unsent = slices.Insert(unsent, 0, p)
	}
	for _, p := range unsent {
		if !r.hold(p) {
			r.rerouteOrDrop(p)
		}
	}
	return true
}

// rerouteOrDrop treats a packet whose route could not be repaired as AODV treats one after a break.
func (r *router) rerouteOrDrop(p *netstack.Packet) {
	if !r.params.DropOnBreak && (p.Source == r.node.ID() || r.engine.ValidRoute(keyTo(p.Destination)) != nil) {
		r.engine.Forward(p)
	} else {
		r.node.Drop(p, netstack.LinkFailure)
	}
}

func (r *router) beginMerge(route *aodv.Route) {
	m := &merge{route: route, lost: route.NextHop, deadline: r.node.Now() + r.params.RepairTimeout}
	m.timer = r.node.NewTimer(func() {
		r.removeJointNode(m.asked, route.Destination)
		r.askNext(m)
	})
	r.engine.Invalidate(route)
	r.merges = append(r.merges, m)
	r.askNext(m)
}

// askNext tries the best JointNode that is left. If there is none, or the time is up, the route is lost.
func (r *router) askNext(m *merge) {
	s, now := r.bestSession(m.route.Destination), r.node.Now()
	if s == nil || now >= m.deadline || r.engine.Lookup(m.route.Key) != m.route {
		r.node.Count("merges_failed")
		r.engine.ReportLost([]*aodv.Route{m.route})
		for _, p := range r.endMerge(m) {
			r.rerouteOrDrop(p)
		}
		return
	}
	own, _ := r.labelOf(m.route)
	m.asked, m.request = s.jointNodes.best().id, &mergeRequest{advert{s.ends, s.height, own}}
	m.timer.At(min(now+r.params.MergeWait, m.deadline))
	r.send(m.request, m.asked)
}

func (r *router) receiveMergeAck(ack mergeAck, from netstack.NodeID) {
	destination := ack.request.destination
	if m := r.merging(destination); m != nil && m.request == ack.request {
		r.node.Count("merges")
		r.removeJointNode(from, destination)
		r.install(destination, from, ack.request.label)
		r.helloSoon()
	}
}

// routeChanged ends a merge whose route is valid again, through the merge or through AODV.
func (r *router) routeChanged(route *aodv.Route) {
	if m := r.merging(route.Destination); m != nil && route.Valid {
		for _, p := range r.endMerge(m) {
			r.engine.Forward(p)
		}
	}
}

// endMerge returns the packets that waited for a merge.
func (r *router) endMerge(m *merge) []*netstack.Packet {
	m.timer.Stop()
	r.merges = slices.DeleteFunc(r.merges, func(other *merge) bool { return other == m })
	if r.held == nil {
		return nil
	}
	return r.held.Take(func(p *netstack.Packet) bool { return p.Destination == m.route.Destination })
}

func (r *router) merging(destination netstack.NodeID) *merge {
	for _, m := range r.merges {
		if m.route.Destination == destination {
			return m
		}
	}
	return nil
}

// hold keeps a packet whose route is being merged.
func (r *router) hold(p *netstack.Packet) (taken bool) {
	if r.merging(p.Destination) == nil {
		return false
	}
	if r.held == nil {
		r.held = r.node.NewBuffer(r.params.BufferLimit, r.params.BufferTimeout)
	}
	r.held.Add(p)
	return true
}
