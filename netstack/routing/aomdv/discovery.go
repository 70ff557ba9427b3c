package aomdv

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// sentReplies records which forward paths a node has offered in one discovery, and along which
// reverse paths. Each is used only once, so that the paths which the origin learns share no link.
type sentReplies struct {
	origin           netstack.NodeID
	requestID        uint32
	forward, reverse []netstack.NodeID // their next hops
	until            world.Time
}

func (r *router) repliesTo(origin netstack.NodeID, requestID uint32) *sentReplies {
	now := r.node.Now()
	r.replies = slices.DeleteFunc(r.replies, func(s sentReplies) bool { return s.until <= now })
	i := slices.IndexFunc(r.replies, func(s sentReplies) bool { return s.origin == origin && s.requestID == requestID })
	if i < 0 {
		i, r.replies = len(r.replies), append(r.replies, sentReplies{origin: origin, requestID: requestID, until: now + r.params.ReverseRouteTimeout})
	}
	return &r.replies[i]
}

// receiveRequest looks at every copy of a request, because each may give another reverse path.
func (r *router) receiveRequest(m *Request, from netstack.NodeID, ttl int) {
	if m.Origin.Node == r.self {
		return
	}
	back := r.routeTo(m.Origin.Node)
	if !back.isLoopFree(m.Origin) {
		return
	}
	reverse := r.learn(back, m.Origin, from, r.params.ReverseRouteTimeout)
	if m.Destination == r.self {
		if back.isWorthAReply(m.Origin, r.params) {
			r.replyAsDestination(m, from)
		}
		return
	}
	if r.misbehavesAt(m, from) || reverse == nil {
		return
	}
	oldest := m.DestinationSequence
	if ahead := r.table.find(m.Destination); ahead != nil {
		r.removeExpired(ahead)
		if len(ahead.paths) > 0 && !oldest.newerThan(ahead.sequence) {
			r.replyAsRelay(m, ahead, reverse)
			return
		}
		oldest = newest(oldest, ahead.sequence)
	}
	if ttl > 1 && !r.requests.Seen(m.Origin.Node, m.ID, r.node.Now(), r.params.ReverseRouteTimeout) {
		onward := *m
		onward.Origin, onward.DestinationSequence = back.advertise(reverse, r.params), oldest
		r.keepSendingHellos(r.params.ReverseRouteTimeout)
		r.node.Send(&onward, netstack.Broadcast, ttl-1, r.jitter())
	}
}

// replyAsDestination answers a copy even if its reverse path is not disjoint. The relays passed on
// only their first copy, so the replies can still find disjoint ways back.
func (r *router) replyAsDestination(m *Request, from netstack.NodeID) {
	sent := r.repliesTo(m.Origin.Node, m.ID)
	if limit := r.params.DestinationReplies; limit > 0 && len(sent.reverse) >= limit {
		return
	}
	sent.reverse = append(sent.reverse, from)
	r.sequence = newest(r.sequence, m.DestinationSequence)
	r.sendReply(Reply{
		Destination: r.ownAdvertisement(), Lifetime: r.params.ActiveRouteTimeout, Origin: m.Origin.Node, RequestID: m.ID, Replier: r.self,
	}, from, r.params.NetDiameter)
}

func (r *router) replyAsRelay(m *Request, ahead *route, reverse *path) {
	for i := range ahead.paths {
		forward := &ahead.paths[i]
		if r.claimPaths(m.Origin.Node, m.ID, forward, reverse) {
			ahead.usedByOthers = true
			r.sendReply(Reply{
				Destination: ahead.advertise(forward, r.params), Lifetime: forward.expires - r.node.Now(), Origin: m.Origin.Node, RequestID: m.ID, Replier: r.self,
			}, reverse.nextHop, r.params.NetDiameter)
			return
		}
	}
}

// receiveReply learns a forward path, and passes the reply on by a reverse path that is still unused.
func (r *router) receiveReply(m *Reply, from netstack.NodeID, ttl int) {
	if m.Destination.Node == r.self {
		return
	}
	ahead := r.routeTo(m.Destination.Node)
	if !ahead.isLoopFree(m.Destination) {
		return
	}
	forward := r.learn(ahead, m.Destination, from, m.Lifetime)
	if forward == nil || m.Hello || m.Origin == r.self || ttl <= 1 || r.node.Misbehaves(netstack.Selfish) {
		return
	}
	back := r.routeTo(m.Origin)
	for i := range back.paths {
		if reverse := &back.paths[i]; reverse.nextHop != from && r.claimPaths(m.Origin, m.RequestID, forward, reverse) {
			reverse.expires = max(reverse.expires, r.node.Now()+r.params.ReverseRouteTimeout)
			onward := *m
			onward.Destination, ahead.usedByOthers = ahead.advertise(forward, r.params), true
			r.sendReply(onward, reverse.nextHop, ttl-1)
			return
		}
	}
}

// claimPaths reports whether a reply may offer a forward path along a reverse path, and notes that it does.
func (r *router) claimPaths(origin netstack.NodeID, requestID uint32, forward, reverse *path) bool {
	sent := r.repliesTo(origin, requestID)
	if r.params.Disjoint == nodeDisjoint && len(sent.forward) > 0 ||
		slices.Contains(sent.forward, forward.nextHop) || slices.Contains(sent.reverse, reverse.nextHop) {
		return false
	}
	sent.forward, sent.reverse = append(sent.forward, forward.nextHop), append(sent.reverse, reverse.nextHop)
	return true
}

func (r *router) sendReply(m Reply, to netstack.NodeID, ttl int) {
	m.extraBytes = r.params.ExtraBytes
	r.keepSendingHellos(max(m.Lifetime, r.params.ReverseRouteTimeout))
	r.node.Send(&m, to, ttl, 0)
}
