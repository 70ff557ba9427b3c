package dsr

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

func (r *router) jitter() world.Time { return r.node.Random().Time(r.params.BroadcastJitter) }

// newRequest makes a request (8.2.1) and adds to it a recent route error (3.4.4), so that no cache
// answers with the link that has just broken.
func (r *router) newRequest(target netstack.NodeID) *Header {
	r.lastRequestID++
	h := Header{Kind: RouteRequest, Destination: target, RequestID: r.lastRequestID, Route: path{r.self}}
	if r.node.Now() < r.heldErrorUntil {
		h.Errors = []BrokenLink{{From: r.heldError.From, To: r.heldError.To, Tell: netstack.NoNode}}
	}
	return r.newMessage(h).header
}

// askNeighbours sends a non-propagating request (3.3.3) and returns how long it is held back.
func (r *router) askNeighbours(target netstack.NodeID) (delay world.Time) {
	delay = r.jitter()
	r.node.Send(r.newRequest(target), netstack.Broadcast, 1, delay)
	return delay
}

// flood is askNeighbours for a request that is passed on.
func (r *router) flood(target netstack.NodeID) (delay world.Time) {
	delay = r.jitter()
	r.node.Send(r.newRequest(target), netstack.Broadcast, r.params.DiscoveryHopLimit, delay)
	r.heldErrorUntil = 0
	return delay
}

// receiveRequest follows 8.2.2. The target answers every copy, so that the initiator learns many routes.
func (r *router) receiveRequest(h *Header, ttl int) {
	if h.Destination == r.self {
		r.reply(h, path{r.self}, r.jitter())
		return
	}
	if !r.variant.admits(h, ttl) || r.misbehavesAt(h) || r.replyFromCache(h) || ttl <= 1 {
		return
	}
	onward := *h
	onward.Route = slices.Concat(h.Route, path{r.self})
	r.node.Send(r.withSize(onward), netstack.Broadcast, ttl-1, r.jitter())
}

// replyFromCache answers for the target, unless the whole route would visit a node twice (8.2.3).
func (r *router) replyFromCache(h *Header) (replied bool) {
	if !r.params.CachedReplies {
		return false
	}
	rest := r.cache.find(h.Destination, r.node.Now())
	if rest == nil || len(h.Route)+len(rest)-1 > r.params.DiscoveryHopLimit || shareANode(h.Route, rest) {
		return false
	}
	r.node.Count("cached_replies")
	r.reply(h, rest, r.variant.cachedReplyDelay())
	return true
}

// reply offers the request's way so far and then rest, which begins with this node.
func (r *router) reply(request *Header, rest path, delay world.Time) {
	r.sendReply(slices.Concat(request.Route, rest), len(request.Route), request.RequestID, delay)
}

// sendReply offers a route, in which this node has some index, to its first node. The reply goes back
// along the same links, because 802.11 can only use those that work both ways (8.2.4).
func (r *router) sendReply(route path, index int, requestID uint32, delay world.Time) {
	back := reversed(route[:index+1])
	r.cache.add(&r.cache.routes, back, r.node.Now())
	r.forward(r.newMessage(Header{Kind: RouteReply, Destination: route[0], Route: back, Reply: route, RequestID: requestID}), delay)
}
