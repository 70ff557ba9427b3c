package dsdv

import "manetsim/netstack"

// Receive implements netstack.Router.
func (r *router) Receive(p *netstack.Packet) {
	r.neighbours.Heard(p.From)
	r.shared.news = r.table.appendNews(r.shared.news[:0], r.shared.entriesOf(p.Message.(*update)))
	for _, offer := range r.shared.news {
		r.learn(offer, p.From)
	}
}

func (r *router) learn(offer entry, from netstack.NodeID) {
	if offer.destination == r.node.ID() {
		r.overtakeForgedNumber(offer.sequence)
		if offer.broken() {
			r.periodic.After(0) // only a new sequence number from this node can correct that
		}
		return
	}
	if !offer.broken() {
		offer.hops++
	}
	if rt, found := r.table.find(offer.destination); found {
		r.consider(rt, offer, from)
	} else {
		r.learnFirstRoute(r.routeTo(offer.destination), offer, from)
	}
}

// learnFirstRoute takes the first route to a destination.
func (r *router) learnFirstRoute(rt route, offer entry, from netstack.NodeID) {
	r.adopt(rt, offer, from)
	if !offer.broken() {
		rt.advertise = whenSettled
		r.triggerFor(rt)
	}
}

// consider prefers a fresher route, and of two as fresh the shorter.
func (r *router) consider(rt route, offer entry, from netstack.NodeID) {
	switch {
	case offer.sequence.after(rt.sequence):
		// The first route with a new number is often not the best, so it triggers nothing.
		rt.settle(r.node.Now(), r.params.SettlingMemory)
		rt.changes |= newSequence
		r.adopt(rt, offer, from)
	case offer.sequence == rt.sequence && offer.hops < rt.hops:
		r.adopt(rt, offer, from)
		if rt.changes&newLength != 0 {
			r.triggerFor(rt)
		}
	case offer.broken() && !rt.broken():
		r.advertiseNow(rt) // the neighbour has not heard that the destination is back
	}
}

// adopt uses a route at once, but advertises a change from one working route to another only when
// it should have settled.
func (r *router) adopt(rt route, offer entry, from netstack.NodeID) {
	now, old, oldNextHop := r.node.Now(), *rt.entry, rt.nextHop
	*rt.entry, rt.nextHop, rt.bestHeard, rt.advertise = offer, from, now, atOnce
	rt.changes &^= newLength
	if offer.shortHops() != rt.advertisedHops {
		rt.changes |= newLength
	}
	switch {
	case offer.broken() && !old.broken():
		r.node.RouteChanged(rt.destination, netstack.NoFlow, netstack.NoNode, 0)
	case !offer.broken() && (offer.hops != old.hops || from != oldNextHop):
		r.node.RouteChanged(rt.destination, netstack.NoFlow, from, int(offer.hops))
	}
	switch {
	case offer.broken():
	case !old.broken():
		rt.advertise = whenSettled
	case r.waiting[rt.destination] != nil:
		for _, p := range r.waiting[rt.destination].Take(nil) {
			r.node.Forward(p, from, 0)
		}
	}
}
