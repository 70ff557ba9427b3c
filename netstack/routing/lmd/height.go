package lmd

import (
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
)

// noteData makes this node a member of a packet's session. The packet shows who the previous hop is.
// When that is a new one, the packet's hop count gives the height.
func (r *router) noteData(p *netstack.Packet, route *aodv.Route) {
	self, now := r.node.ID(), r.node.Now()
	if p.From == self && p.Source != self {
		return // the packet is being routed again after a break
	}
	s := r.session(ends{p.Source, p.Destination})
	switch {
	case p.Source == self:
		s.previous = netstack.NoNode
	case !s.isMember(now):
		s.previous, s.height = p.From, p.Hops
	case s.previous != p.From && (s.dataFrom != p.From || s.member(s.previous) == nil):
		s.previous = p.From
		r.setHeight(s, p.Hops)
	}
	s.dataFrom = p.From
	s.memberUntil = now + r.params.ActiveRouteTimeout
	if route != nil && p.From != self {
		route.AddPrecursor(p.From) // after a merge or a deletion, no reply has made it a precursor
	}
}

// setHeight passes a change down the route at once. Two nodes that each take the other for the
// previous hop would count upwards for ever, so a height is limited to NET_DIAMETER.
func (r *router) setHeight(s *session, height int) {
	if height != s.height && height <= r.params.NetDiameter {
		s.height = height
		r.helloSoon()
	}
}

func (r *router) helloSoon() { r.helloTimer.NoLaterThan(r.node.Now() + r.jitter()) }

// ownLabel returns the label of a member that can pass a session's data on, or is its destination.
func (r *router) ownLabel(s *session) (l label, onRoute bool) {
	switch {
	case !s.isMember(r.node.Now()):
		return label{}, false
	case s.destination == r.node.ID():
		return label{sequence: r.engine.Sequence()}, true
	}
	return r.labelOf(r.engine.ValidRoute(keyTo(s.destination)))
}

// advertise adds this node's heights to its hellos.
func (r *router) advertise(out *aodv.Reply) {
	if !out.Hello {
		return
	}
	var list adverts
	for _, s := range r.sessions {
		if l, onRoute := r.ownLabel(s); onRoute {
			list = append(list, advert{s.ends, s.height, l})
		}
	}
	out.Extension = list
}

// receiveReply reads the heights in a hello, and leaves the rest to AODV.
func (r *router) receiveReply(in *aodv.Reply, from netstack.NodeID) (handled bool) {
	list, isHello := in.Extension.(adverts)
	if !isHello || r.engine.Quiet() {
		return false
	}
	now := r.node.Now()
	for _, s := range r.sessions {
		if s.member(from) != nil && !slices.ContainsFunc(list, func(ad advert) bool { return ad.ends == s.ends }) {
			s.forget(from)
		}
	}
	weak := r.params.SignalThreshold > 0 && r.node.Network().SignalMargin(from, r.node.ID()) < r.params.SignalThreshold
	for _, ad := range list {
		s, sender := r.session(ad.ends), member{from, ad.height, ad.label, now + in.Lifetime, weak}
		isNew := s.noteHello(sender)
		switch {
		case !s.isMember(now):
			if r.params.Nominate == EachHello || r.params.Nominate == NewNeighbour && isNew {
				s.expire(now)
				r.nominate(s)
			}
		case from == s.previous:
			r.setHeight(s, ad.height+1)
		case r.params.Deletion && !weak:
			r.deleteRedundancy(s, sender)
		}
	}
	return false
}

// deleteRedundancy is the thesis's algorithm V, for the hello of a member that is not the previous hop.
// Either end of a shortcut may hear the other first. If the downstream end hears first, it
// lowers its height at once, and so the upstream end sees a height that is only one above its own.
func (r *router) deleteRedundancy(s *session, other member) {
	switch {
	case other.height > s.height+1, r.params.PreviousFromHello && other.height > s.height:
		r.skipTo(s, other)
	case r.params.PreviousFromHello && other.height < s.height-1:
		s.previous = other.id
		r.setHeight(s, other.height+1)
	}
}

// skipTo takes a member further down the route as the next hop. The nodes that are left out are not told.
func (r *router) skipTo(s *session, further member) {
	route := r.engine.ValidRoute(keyTo(s.destination))
	own, known := r.labelOf(route)
	if !known || route.NextHop == further.id {
		return
	}
	if r.params.LoopGuard {
		// The label must also be better than the present next hop's, or the route could keep switching between the two.
		next := s.member(route.NextHop)
		if !further.label.betterThan(own) || route.NextHop == s.destination || next != nil && !further.label.betterThan(next.label) {
			return
		}
	}
	r.install(s.destination, further.id, own)
	r.node.Count("deletions")
	r.helloSoon()
}
