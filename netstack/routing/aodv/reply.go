package aodv

import "manetsim/netstack"

// receiveReply takes the offered route if it is better than the known one, and passes the reply on
// towards its origin (6.7).
func (e *Engine) receiveReply(received *Reply, from netstack.NodeID) {
	reply := &e.scratch.reply
	*reply = *received
	reply.Hops++
	if reply.WantsAck { // 6.8
		e.node.Send(ReplyAck{}, from, 1, 0)
	}
	if reply.Destination == e.id || e.hooks.Reply != nil && e.hooks.Reply(reply, from) {
		return
	}
	if reply.Hello {
		e.receiveHello(reply, from)
		return
	}
	offer := Offer{from, reply.Hops, reply.Sequence, e.clock.Now() + reply.Lifetime}
	// This comes before learnPreviousHop. If the previous hop is the destination itself, a route
	// that was made a moment ago would make its reply look no better.
	improves := offer.Improves(e.table.find(reply.Target()))
	if improves {
		e.Accept(reply, offer)
	}
	e.learnPreviousHop(from)
	switch {
	case improves:
		e.PassOn(reply)
	case e.params.RelayFirstReply:
		e.passOnOwnRoute(reply)
	}
}

// Accept installs the route that a reply offers, and ends this node's discovery of it, if there is one.
func (e *Engine) Accept(reply *Reply, offer Offer) *Route {
	r := e.entry(reply.Target())
	e.ns2LearnFromReply(r, reply)
	renewed := r.Valid && offer.Sequence.After(r.Sequence)
	e.install(r, offer, e.params.ReleaseGap)
	if renewed && r.search() != nil {
		e.searchSucceeded(r)
	}
	return r
}

// passOnOwnRoute is our addition to 6.7, where a relay drops a reply that is no better than its own
// route. If the D flag kept that relay from answering, the origin would learn neither route.
func (e *Engine) passOnOwnRoute(reply *Reply) {
	forward, reverse := e.ValidRoute(reply.Target()), e.ValidRoute(reply.Return())
	if forward != nil && reverse != nil && !reverse.answered && forward.NextHop != reverse.NextHop {
		e.renew(forward)
		*reply = e.withRoute(*reply, forward)
		e.PassOn(reply)
	}
}

// PassOn sends a reply one hop nearer to its origin and records the precursors (6.7). It does
// nothing at the origin, or unless the routes in both directions are valid.
func (e *Engine) PassOn(reply *Reply) {
	forward, reverse := e.ValidRoute(reply.Target()), e.activeRoute(reply.Return())
	if forward == nil || reverse == nil {
		return
	}
	if e.params.ns2RenewsOnlyWhenPassingOn() {
		e.renew(reverse)
	}
	forward.AddPrecursor(reverse.NextHop)
	if e.params.RenewReversePath {
		reverse.AddPrecursor(forward.NextHop)
	}
	if e.params.NeighbourRoutes {
		if toNextHop := e.ValidRoute(Key{forward.NextHop, netstack.NoFlow}); toNextHop != nil {
			toNextHop.AddPrecursor(reverse.NextHop)
		}
	}
	e.sendReply(*reply, reverse)
}

// sendReply unicasts a reply along a route, and renews that route (6.7).
func (e *Engine) sendReply(reply Reply, along *Route) {
	if e.Quiet() { // 6.13
		return
	}
	along.answered = true
	if !e.params.ns2RenewsOnlyWhenPassingOn() {
		e.renew(along)
	}
	reply.WantsAck = e.params.ReplyAck
	if reply.WantsAck {
		e.awaitAck(along.NextHop)
	}
	if e.hooks.SendReply != nil {
		e.hooks.SendReply(&reply)
	}
	e.node.Send(&reply, along.NextHop, 1, 0)
}
