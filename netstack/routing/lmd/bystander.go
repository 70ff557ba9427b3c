package lmd

import "manetsim/netstack"

// bridge is the way in which a bystander would continue a route from an upstream member.
type bridge struct {
	to      member
	label   label
	inPlace bool // the bystander's own route can be used unchanged
}

// bridgeFrom returns the bridge from a member to the highest member that this node hears and that the
// loop guard allows.
func (r *router) bridgeFrom(s *session, upstream member) (best bridge, found bool) {
	for _, m := range s.heard {
		if m.height > upstream.height && m.id != upstream.id && !m.weak && (!found || m.height > best.to.height) {
			if b, allowed := r.guard(s.destination, upstream.label, m); allowed {
				best, found = b, true
			}
		}
	}
	return best, found
}

// guard gives this node a label between those of two members. The node's label must not get worse,
// even if its route is lost, because a neighbour may still rely on it.
func (r *router) guard(destination netstack.NodeID, upstream label, downstream member) (b bridge, allowed bool) {
	if !r.params.LoopGuard {
		return bridge{to: downstream, label: downstream.label.behind()}, true
	}
	b = bridge{to: downstream, label: between(upstream, downstream.label)}
	route := r.engine.Lookup(keyTo(destination))
	own, known := r.labelOf(route)
	if known && own.betterThan(b.label) {
		b.label = own
	}
	if downstream.label.betterThan(b.label) && b.label.betterThan(upstream) {
		return b, true
	}
	b.inPlace = true
	return b, known && route.Valid && own.betterThan(upstream)
}

// nominate is the thesis's algorithm I: a bystander offers itself to the lowest member that it hears.
func (r *router) nominate(s *session) {
	now := r.node.Now()
	if !r.params.Merge || s.isMember(now) || len(s.heard) < 2 || s.destination == r.node.ID() || r.node.Misbehaves(netstack.Selfish) {
		return
	}
	upstream, found := s.lowestHeard()
	if !found {
		return
	}
	b, found := r.bridgeFrom(s, upstream)
	gain := b.to.height - upstream.height - 2
	backingOff := now < s.rejected.until && s.rejected.by == upstream.id && gain <= s.rejected.bestGain
	if !found || backingOff {
		return
	}
	to := upstream.id
	if r.params.BroadcastNominations {
		to = netstack.Broadcast
	}
	// Bystanders that answer the same hello must not all start together.
	r.node.Send(&nomination{s.ends, upstream.id, gain}, to, 1, r.jitter())
}

// receiveMergeRequest joins the route and sends an acknowledgement. If this node cannot join, it sends nothing.
func (r *router) receiveMergeRequest(m *mergeRequest, from netstack.NodeID) {
	s := r.find(m.ends)
	if s == nil || r.engine.Quiet() || r.node.Misbehaves(netstack.Selfish) {
		return
	}
	s.expire(r.node.Now())
	b, found := r.bridgeFrom(s, member{id: from, height: m.height, label: m.label})
	if !found {
		r.node.Count("merges_refused")
		return
	}
	if !b.inPlace {
		r.install(s.destination, b.to.id, b.label)
	}
	r.engine.Lookup(keyTo(s.destination)).AddPrecursor(from)
	r.send(mergeAck{m}, from)
}
