package prediction

import (
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// seenRequest is a recent request, with the end of the longest-lived path that any copy of it has taken.
type seenRequest struct {
	origin netstack.NodeID
	id     uint32
	best   world.Time
	until  world.Time
}

// attempt prepares a new request, which has crossed no link yet. A request that renews a route is Chau's
// PreRREQ. Its TTL is the route's length plus two increments.
func (r *router) attempt(a *aodv.Attempt) {
	a.Request.Extension = unbounded
	if a.Renewal && a.Round == 0 {
		a.TTL = min(r.engine.Lookup(a.Key).Hops+2*r.TTLIncrement, r.NetDiameter)
		a.Wait = r.RingTraversalTime(a.TTL)
	}
}

// request handles each copy of a request whose path lasts longer than those before it. The hop count is ignored.
func (r *router) request(in *aodv.Incoming) (handled bool) {
	r.learnNeighbour(in.From)
	beyond, seen := world.Time(in.Extension.(pathEnd)), r.seenRequestOf(in)
	if !r.outlasts(beyond, seen.best) || in.Hops > r.NetDiameter {
		return true // most copies end here, without the cost of a prediction
	}
	ends := min(beyond, r.linkBreak(in.From))
	if ends <= r.node.Now() || !r.outlasts(ends, seen.best) || !r.setCandidate(in, ends, beyond) {
		return true
	}
	first := seen.best == longAgo
	seen.best = ends
	switch {
	case in.Destination != r.node.ID():
		if ends < beyond {
			in.Extension = pathEnd(ends)
		}
		r.engine.Relay(in)
	case first:
		r.answerLater(in)
	}
	return true
}

// outlasts is false for equal ends, even unbounded ones. Otherwise equal copies would be relayed until their TTL ran out.
func (r *router) outlasts(ends, other world.Time) bool { return ends >= other+r.Margin }

// seenRequestOf returns the record of a request. The pointer is valid until the next call.
func (r *router) seenRequestOf(in *aodv.Incoming) *seenRequest {
	now := r.node.Now()
	for i := len(r.seenRequests) - 1; i >= 0 && r.seenRequests[i].until > now; i-- {
		if f := &r.seenRequests[i]; f.origin == in.Origin && f.id == in.ID {
			return f
		}
	}
	if len(r.seenRequests) == cap(r.seenRequests) {
		r.seenRequests = slices.DeleteFunc(r.seenRequests, func(f seenRequest) bool { return f.until <= now })
	}
	memory := r.PathDiscoveryTime
	if memory == 0 {
		memory = 2 * r.NetTraversalTime()
	}
	r.seenRequests = append(r.seenRequests, seenRequest{in.Origin, in.ID, longAgo, now + memory})
	return &r.seenRequests[len(r.seenRequests)-1]
}

// setCandidate makes a request's path the candidate route to its origin, and reports whether a reply
// could return from here. A valid route goes on carrying data; any other is replaced at once.
func (r *router) setCandidate(in *aodv.Incoming, ends, beyond world.Time) bool {
	route, hold := r.engine.Lookup(in.Return()), r.node.Now()+r.RingTraversalTime(in.TTL-1)
	if route != nil && !r.outlasts(ends, hold) {
		return false
	}
	p, valid := r.prediction(in.Origin), route != nil && route.Valid
	if p.hasCandidate && p.candidate.Sequence.After(in.OriginSequence) {
		// The origin's next request has come first. Its reverse route will serve this one too.
		return valid
	}
	p.candidate = candidate{aodv.Offer{NextHop: in.From, Hops: in.Hops, Sequence: in.OriginSequence, Expires: ends}, beyond}
	p.heldUntil, p.hasCandidate = hold, true
	if !valid {
		r.install(p, p.candidate.Offer, beyond)
	}
	return true
}

// holdsCandidate reports whether there is a candidate that a reply may still need.
func (r *router) holdsCandidate(p *prediction) bool {
	return r.node.Now() < min(p.heldUntil, p.candidate.Expires)
}

// useCandidate makes the candidate the valid route, unless that has become fresher meanwhile.
func (r *router) useCandidate(destination netstack.NodeID) {
	p := r.prediction(destination)
	if route := r.engine.ValidRoute(p.key); r.holdsCandidate(p) && (route == nil || !route.Sequence.After(p.candidate.Sequence)) {
		r.install(p, p.candidate.Offer, p.candidate.beyond)
	}
	p.heldUntil = 0
}

// answerLater replies once, when copies that came by longer paths have had time to arrive.
func (r *router) answerLater(in *aodv.Incoming) {
	request := new(*in)
	r.waiting = append(r.waiting, request)
	r.node.NewTimer(func() {
		r.waiting = slices.DeleteFunc(r.waiting, func(w *aodv.Incoming) bool { return w == request })
		r.useCandidate(request.Origin)
		if r.engine.ValidRoute(request.Return()) != nil {
			r.engine.Answer(request)
		}
	}).After(r.NodeTraversalTime * world.Time(in.TTL))
}

// reply sets up the route to the destination, which ends when the first of its links breaks. It then
// passes the reply along the candidates back to the source.
func (r *router) reply(in *aodv.Reply, from netstack.NodeID) (handled bool) {
	if in.Hello {
		return false
	}
	beyond := world.Time(in.Extension.(pathEnd))
	offer := aodv.Offer{NextHop: from, Hops: in.Hops, Sequence: in.Sequence, Expires: min(beyond, r.linkBreak(from))}
	if offer.Expires <= r.node.Now() || in.Hops > r.NetDiameter {
		return true
	}
	route := r.engine.Lookup(in.Target())
	if route == nil || !route.KnownSequence || offer.Sequence.After(route.Sequence) ||
		offer.Sequence == route.Sequence && (!route.Valid || r.outlasts(offer.Expires, route.Expires)) {
		route = r.accept(in, offer, beyond)
	}
	r.learnNeighbour(from)
	if in.Origin != r.node.ID() && route.Valid {
		r.useCandidate(in.Origin)
		in.Extension = pathEnd(min(offer.Expires, route.Expires))
		r.engine.PassOn(in)
	}
	return true
}

func (r *router) accept(in *aodv.Reply, offer aodv.Offer, beyond world.Time) *aodv.Route {
	var old aodv.Route
	if route := r.engine.ValidRoute(in.Target()); route != nil {
		old = *route
	}
	p := r.prediction(in.Destination)
	p.resetPath(beyond)
	route := r.engine.Accept(in, offer)
	r.renewBefore(p, offer.Expires)
	if old.Valid && route.Valid && in.Origin == r.node.ID() {
		r.maintenance.replaced(&old, route)
	}
	return route
}
