package aodv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// receiveRequest makes a route to the previous hop, discards a duplicate, and makes the reverse
// route. It then either replies or relays the request (6.5).
func (e *Engine) receiveRequest(request *Request, from netstack.NodeID, ttl int) {
	if e.params.ReplyAck && e.blacklisted(from) { // 6.8
		return
	}
	e.learnPreviousHop(from)
	if request.Origin == e.id {
		return
	}
	duplicate := e.seen.Seen(request.Origin, request.ID, e.clock.Now(), e.requestMemory())
	if duplicate && e.hooks.Request == nil {
		return
	}
	in := &e.scratch.incoming
	*in = Incoming{Request: *request, From: from, TTL: ttl, Duplicate: duplicate}
	in.Hops++
	if e.answerAsBlackHole(in) {
		return
	}
	handled := e.hooks.Request != nil && e.hooks.Request(in)
	if handled || duplicate {
		return
	}
	if e.LearnOrigin(in) != nil && !e.Answer(in) {
		e.Relay(in)
	}
}

// requestMemory returns for how long a request is remembered, which is PATH_DISCOVERY_TIME (6.5).
func (e *Engine) requestMemory() world.Time {
	if e.params.NS2Details {
		return e.ns2RequestMemory()
	}
	return e.params.pathDiscoveryTime()
}

// learnPreviousHop makes or renews the route to the neighbour that sent a request (6.5) or a reply (6.7).
func (e *Engine) learnPreviousHop(neighbour netstack.NodeID) {
	if e.params.NeighbourRoutes {
		e.InstallNeighbour(neighbour, e.clock.Now()+e.params.ActiveRouteTimeout)
	}
	if e.params.RenewViaNeighbour {
		e.opnetFixRenewAllVia(neighbour)
	}
}

// LearnOrigin makes or renews the reverse route, which leads to a request's origin (6.5). It returns
// nil if there is still no valid reverse route, so that no reply could return this way.
func (e *Engine) LearnOrigin(in *Incoming) *Route {
	r := e.entry(in.Return())
	offer := Offer{in.From, in.Hops, in.OriginSequence, e.clock.Now() + e.params.reverseRouteTimeout(in.Hops)}
	if r.Valid {
		offer.Expires = max(offer.Expires, r.Expires)
	}
	switch {
	case offer.Improves(r):
		e.install(r, offer, 0)
	case r.Valid:
		e.SetExpiry(r, offer.Expires)
	}
	if !r.Valid {
		return nil
	}
	r.answered = false
	return r
}

// Answer replies to a request if this node is its destination or has a fresh enough route (6.6),
// and reports whether it did. There must be a valid reverse route.
func (e *Engine) Answer(in *Incoming) bool {
	reverse := e.table.find(in.Return())
	if in.Destination == e.id {
		e.replyAsDestination(in, reverse)
		return true
	}
	forward := e.activeRoute(in.Target())
	if forward == nil || in.DestinationOnly || !e.freshEnough(forward, in) || e.node.Misbehaves(netstack.Selfish) {
		return false
	}
	e.replyAsIntermediate(in, forward, reverse)
	return true
}

// freshEnough reports whether a route has not expired and has at least the sequence number that a
// request asks for (6.6, case ii).
func (e *Engine) freshEnough(r *Route, in *Incoming) bool {
	if r.Expires <= e.clock.Now() && !e.params.ns2OffersExpiredRoutes() {
		return false
	}
	return r.KnownSequence && (in.UnknownSequence || !in.DestinationSequence.After(r.Sequence))
}

// replyAsDestination first raises this node's sequence number to the one that is asked for (6.1, 6.6.1).
func (e *Engine) replyAsDestination(in *Incoming, reverse *Route) {
	if !in.UnknownSequence {
		e.sequence = fresher(e.sequence, in.DestinationSequence)
	}
	e.ns2RaiseOnReply()
	reply := in.emptyReply()
	reply.Sequence, reply.Lifetime = e.sequence, e.params.myRouteTimeout()
	e.sendReply(reply, reverse)
}

// replyAsIntermediate offers this node's own route (6.6.2). Under the G flag it also gives the
// destination a route to the origin (6.6.3).
func (e *Engine) replyAsIntermediate(in *Incoming, forward, reverse *Route) {
	forward.AddPrecursor(reverse.NextHop)
	reverse.AddPrecursor(forward.NextHop)
	e.sendReply(e.withRoute(in.emptyReply(), forward), reverse)
	if in.Gratuitous {
		gratuitous := Reply{Origin: in.Destination, Destination: in.Origin, Flow: in.Flow}
		e.sendReply(e.withRoute(gratuitous, reverse), forward)
	}
}

// emptyReply returns a reply to the request that offers no route yet.
func (r *Request) emptyReply() Reply {
	return Reply{Origin: r.Origin, Destination: r.Destination, Flow: r.Flow, Stamp: r.Stamp}
}

// withRoute fills in a reply with the sequence number, length and remaining lifetime of a route (6.6.2).
func (e *Engine) withRoute(reply Reply, r *Route) Reply {
	reply.Sequence, reply.Hops = r.Sequence, r.Hops
	reply.Lifetime = e.ns2AdjustLifetime(r, r.Expires-e.clock.Now())
	return reply
}

// Relay rebroadcasts a request if its TTL and the Relay hook allow. The copy asks for the freshest
// sequence number that this node knows for the destination (6.5).
func (e *Engine) Relay(in *Incoming) {
	if in.TTL <= 1 || e.Quiet() || e.node.Misbehaves(netstack.Selfish) {
		return
	}
	out := new(in.Request)
	if r := e.table.find(in.Target()); r != nil && r.KnownSequence && (in.UnknownSequence || r.Sequence.After(in.DestinationSequence)) {
		out.DestinationSequence, out.UnknownSequence = r.Sequence, false
	}
	if e.hooks.Relay == nil || e.hooks.Relay(in, out) {
		e.broadcast(out, in.TTL-1, e.jitter())
	}
}
