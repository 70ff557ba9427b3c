package aodv

import "manetsim/netstack"

// CanMisbehave implements netstack.Misbehaver, for every variant that embeds these parameters.
// A selfish node relays no request and answers only for itself; see Relay and Answer.
func (*Parameters) CanMisbehave(kind netstack.MisbehaviourKind) bool {
	return kind == netstack.Selfish || kind == netstack.BlackHole || kind == netstack.Flooder
}

// answerAsBlackHole reports whether this node is a black hole for a request. If so, it replies at once
// that it is one hop from the destination, with a number that the true reply cannot reach.
func (e *Engine) answerAsBlackHole(in *Incoming) bool {
	if in.Destination == e.id || !e.node.Misbehaves(netstack.BlackHole) {
		return false
	}
	if !in.Duplicate {
		e.forgeReply(in)
	}
	return true
}

func (e *Engine) forgeReply(in *Incoming) {
	const ahead = 1000
	if reverse := e.LearnOrigin(in); reverse != nil {
		reply := in.emptyReply()
		reply.Hops, reply.Sequence, reply.Lifetime = 1, in.DestinationSequence+ahead, e.params.myRouteTimeout()
		e.sendReply(reply, reverse)
	}
}

// flood sends a flooder's request for a node that does not exist. It ignores the rate limit, and waits for no reply.
func (e *Engine) flood(missing netstack.NodeID) {
	key := Key{missing, netstack.NoFlow}
	a := Attempt{Key: key, Request: e.newRequest(&Route{Key: key}), TTL: e.params.NetDiameter}
	if e.hooks.Attempt != nil {
		e.hooks.Attempt(&a)
	}
	if !a.GiveUp {
		e.sequence, e.requestID = a.Request.OriginSequence, a.Request.ID
		e.broadcast(a.Request, a.TTL, e.ownJitter())
	}
	if e.hooks.DiscoveryEnded != nil {
		e.hooks.DiscoveryEnded(key, false)
	}
}
