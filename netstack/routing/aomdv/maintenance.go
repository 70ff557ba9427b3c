package aomdv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// LinkFailed implements netstack.Router. A lost reply breaks no link: it is sent in the middle of a
// flood, so it most likely met a collision.
func (r *router) LinkFailed(p *netstack.Packet) {
	if !r.params.LinkFeedback || !p.Routed() {
		r.node.Drop(p, netstack.LinkFailure)
		return
	}
	neighbour := p.To
	r.removePathsThrough(neighbour)
	r.salvage(p)
	r.salvageQueued(neighbour)
}

// loseLink is for a neighbour that has fallen silent.
func (r *router) loseLink(neighbour netstack.NodeID) {
	r.removePathsThrough(neighbour)
	r.salvageQueued(neighbour)
}

func (r *router) salvageQueued(neighbour netstack.NodeID) {
	for _, p := range r.node.Recall(neighbour) {
		r.salvage(p)
	}
}

func (r *router) salvage(p *netstack.Packet) {
	if !r.forwardOrSearch(p) {
		r.node.Drop(p, netstack.LinkFailure)
	}
}

func (r *router) removePathsThrough(neighbour netstack.NodeID) {
	var lost []Unreachable
	for _, rt := range r.table.routes {
		if r.removePathThrough(neighbour, rt) && rt.usedByOthers {
			lost = append(lost, Unreachable{rt.destination, rt.sequence})
		}
	}
	r.sendError(lost)
}

// removePathThrough reports whether that was the last path. Until then nobody else need know.
func (r *router) removePathThrough(neighbour netstack.NodeID, rt *route) (lost bool) {
	r.removeExpired(rt)
	if len(rt.paths) > 1 && rt.paths[0].nextHop == neighbour {
		r.node.Count("path_switches")
	}
	return r.removePaths(rt, func(p path) bool { return p.nextHop == neighbour })
}

func (r *router) receiveError(m *RouteError, from netstack.NodeID) {
	var lost []Unreachable
	for _, u := range m.Unreachable {
		rt := r.table.find(u.Destination)
		if rt == nil || !r.removePathThrough(from, rt) {
			continue
		}
		rt.sequence = newest(rt.sequence, u.Sequence)
		if rt.usedByOthers {
			lost = append(lost, Unreachable{rt.destination, rt.sequence})
		}
	}
	r.sendError(lost)
}

func (r *router) sendError(lost []Unreachable) {
	if len(lost) > 0 {
		r.node.Send(&RouteError{lost}, netstack.Broadcast, 1, r.jitter())
	}
}

func (r *router) heard(neighbour netstack.NodeID) {
	if r.params.Hello {
		r.neighbours.Heard(neighbour)
	}
}

// keepSendingHellos has hellos last as long as a neighbour's path through this node may, so that
// falling idle is never taken for a broken link.
func (r *router) keepSendingHellos(span world.Time) {
	if !r.params.Hello {
		return
	}
	r.helloUntil = max(r.helloUntil, r.node.Now()+span)
	if r.hello.Due() == world.Never {
		r.hello.After(r.helloGap())
	}
}

func (r *router) helloGap() world.Time {
	return r.params.HelloInterval*3/4 + r.node.Random().Time(r.params.HelloInterval/2)
}

// sendHello also offers a path of one hop to this node.
func (r *router) sendHello() {
	r.node.Send(&Reply{
		Destination: r.ownAdvertisement(), Lifetime: r.params.NeighbourTimeout, Origin: r.self, Replier: r.self, Hello: true,
		extraBytes: r.params.ExtraBytes,
	}, netstack.Broadcast, 1, 0)
	if r.node.Now() < r.helloUntil || r.node.Misbehaves(netstack.BlackHole) { // a black hole's data never reaches this router, so helloUntil is not renewed
		r.hello.After(r.helloGap())
	}
}
