package aodv

// This file and ns2repair.go imitate the AODV of ns-2.35 where it differs from the RFC. Several of
// the differences are faults. With the standard defaults, nothing here has any effect.

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// ns2Defaults changes the standard defaults into those of the ns2 preset.
func (p *Parameters) ns2Defaults() {
	p.MyRouteTimeout, p.PathDiscoveryTime = 10*world.Second, 6*world.Second
	p.NodeTraversalTime, p.NetDiameter, p.TTLStart, p.TimeoutBuffer = 30*world.Millisecond, 30, 30, 0
	p.RREQRetries, p.RREQRateLimit, p.RERRRateLimit, p.AllowedHelloLoss = 3, 0, 0, 3
	p.Hello, p.LinkFeedback, p.LocalRepair, p.Errors = HelloOff, FeedbackData, RepairPastHalfway, ErrorsBroadcast

	p.MaxWait, p.JitterOwn, p.RelayFirstReply = 10*world.Second, false, false

	p.ReverseRouteTimeout, p.HoldOff = 6*world.Second, 10*world.Second
	p.ReleaseGap, p.Sweep = 10*world.Millisecond, 500*world.Millisecond
	p.LinearBackoff, p.LearnTraversalTime, p.RememberRing, p.KeepInvalid = true, true, true, true
	p.NeighbourRoutes, p.RenewReversePath = false, false
	p.RaiseOnReply, p.DropOnBreak, p.DropReturned, p.NS2Details = true, true, true, true
}

// Sequence numbers.

// ns2FirstSequence is a node's own number at the start.
const ns2FirstSequence Sequence = 2

// ns2NextEven returns a node's next own number. In ns-2 these are even, and an odd one marks a lost route.
func ns2NextEven(s Sequence) Sequence { return s - s%2 + 2 }

// ns2RaiseOnReply is called at a destination before each of its replies.
func (e *Engine) ns2RaiseOnReply() {
	if e.params.RaiseOnReply {
		e.sequence = e.nextSequence()
	}
}

// Route discovery.

// ns2Search is what ns-2 adds to the state of a search.
type ns2Search struct {
	repairing bool          // see Route.ns2Repairing
	hopTimes  [3]world.Time // the time for each hop in the last three discoveries
	samples   int           // how many discoveries have been timed
}

// hopTimeOr returns the mean time for a hop, or an estimate if no discovery has been timed.
func (s *ns2Search) hopTimeOr(estimate world.Time) world.Time {
	if s.samples == 0 {
		return estimate
	}
	sum := s.hopTimes[0] + s.hopTimes[1] + s.hopTimes[2]
	return max(sum/world.Time(min(s.samples, len(s.hopTimes))), world.Microsecond)
}

// ns2Timestamp returns the Stamp of a new request, where 0 means that it has none.
func (e *Engine) ns2Timestamp() world.Time {
	if !e.params.LearnTraversalTime {
		return 0
	}
	return max(e.clock.Now(), world.Nanosecond)
}

// ns2LearnFromReply records how long a discovery took and how long its route is, for the next discovery.
func (e *Engine) ns2LearnFromReply(r *Route, reply *Reply) {
	s := r.search()
	if s != nil && reply.Origin == e.id && reply.Stamp != 0 {
		s.ns2.hopTimes[s.ns2.samples%len(s.ns2.hopTimes)] = (e.clock.Now() - reply.Stamp) / world.Time(reply.Hops)
		s.ns2.samples++
	}
	switch {
	case !e.params.RememberRing:
	case s != nil:
		s.ttl = reply.Hops
	default: // most relays never search, so no search is allocated for this
		r.ensureUse().ns2FirstTTL = reply.Hops
	}
}

// ns2NextTTL goes on from the last TTL or the last route's length, even in a new discovery. Its last
// ring may be wider than TTL_THRESHOLD.
func (e *Engine) ns2NextTTL(r *Route) int {
	s, p := r.search(), e.params
	last := max(s.ttl, r.Hops)
	if s.ns2.repairing {
		if r.ns2LostHops == 0 {
			return p.NetDiameter // ns-2 gives an infinite last length to a route that was never lost
		}
		last = max(s.ttl, int(r.ns2LostHops))
	}
	switch {
	case last == 0:
		return min(p.TTLStart, p.NetDiameter)
	case last < p.TTLThreshold:
		return min(last+p.TTLIncrement, p.NetDiameter)
	default:
		return p.NetDiameter
	}
}

// ns2LinearBackoff multiplies the first wait for a reply by the number of network-wide requests.
func (p *Parameters) ns2LinearBackoff(first world.Time, floods int) world.Time {
	return min(min(first, p.MaxWait)*world.Time(max(floods, 1)), p.MaxWait)
}

// ns2HoldOff delays the next discovery after one that has used all its retries.
func (e *Engine) ns2HoldOff(r *Route) {
	if e.params.HoldOff > 0 && r.search().floods > e.params.RREQRetries {
		e.waitUntil(r, e.clock.Now()+e.params.HoldOff)
	}
}

// ns2RequestMemory is one to two times PATH_DISCOVERY_TIME, because ns-2 forgets requests only at
// multiples of that time.
func (e *Engine) ns2RequestMemory() world.Time {
	period := e.params.pathDiscoveryTime()
	return 2*period - e.clock.Now()%period
}

// Lifetimes.

// ns2RoundUpToSweep returns when a deadline is noticed. ns-2 checks its table only at fixed intervals.
func (p *Parameters) ns2RoundUpToSweep(deadline world.Time) world.Time {
	if p.Sweep <= 0 {
		return deadline
	}
	return deadline + (p.Sweep-deadline%p.Sweep)%p.Sweep
}

// ns2AdjustLifetime returns the lifetime in a relay's reply. ns-2 rounds it down to whole seconds. For
// a route under repair it is a negative number that is read as an unsigned one, and so is very long.
func (e *Engine) ns2AdjustLifetime(r *Route, left world.Time) world.Time {
	const veryLong = 1e6 * world.Second
	switch {
	case r.ns2Repairing():
		return veryLong
	case e.params.NS2Details:
		return max(left-left%world.Second, 0)
	default:
		return left
	}
}

// ns2OffersExpiredRoutes reports whether a relay still replies from an expired route until the next sweep.
func (p *Parameters) ns2OffersExpiredRoutes() bool { return p.NS2Details }

// ns2RenewalMayShorten reports whether the use of a route sets its lifetime even if it had a longer one.
func (p *Parameters) ns2RenewalMayShorten() bool { return p.NS2Details }

// ns2RenewsOnlyWhenPassingOn reports whether the node that makes a reply leaves the reverse route unrenewed.
func (p *Parameters) ns2RenewsOnlyWhenPassingOn() bool { return p.NS2Details }

// Data packets.

// ns2DropsLatePackets reports whether a packet is lost if its route expired while it was on its way.
func (p *Parameters) ns2DropsLatePackets() bool { return p.NS2Details }

// ns2DropsReturned reports whether a packet from a neighbour is dropped because this node is its source.
func (e *Engine) ns2DropsReturned(p *netstack.Packet) bool {
	return p.Source == e.id && e.params.DropReturned
}

// ns2DropAll drops the packets whose next hop is gone, even if they could take another route.
func (e *Engine) ns2DropAll(packets []*netstack.Packet) {
	for _, p := range packets {
		e.node.Drop(p, netstack.LinkFailure)
	}
}

// Route errors.

// ns2BroadcastError reports lost routes to all neighbours, even if the routes have no precursors.
func (e *Engine) ns2BroadcastError(lost []*Route) {
	reported := e.transmitError(lost, false, netstack.Broadcast, e.ownJitter())
	if !e.params.NS2Details {
		clearPrecursors(reported)
	}
}

// ns2IgnoresPreviousHop reports whether a packet with no route adds no precursor. The error is broadcast in any case.
func (p *Parameters) ns2IgnoresPreviousHop() bool { return p.Errors == ErrorsBroadcast && p.NS2Details }

// ns2ForgetPrecursor removes a lost neighbour from every precursor list. In ns-2 a break changes the
// lists in no other way.
func (e *Engine) ns2ForgetPrecursor(neighbour netstack.NodeID) {
	for _, r := range e.table.routes {
		if r.use != nil {
			r.use.precursors = slices.DeleteFunc(r.use.precursors, func(id netstack.NodeID) bool { return id == neighbour })
		}
	}
}

// ns2TrustsErrorSequence reports whether the number in a route error counts. A node that has
// rebooted knows no number, and sends 0.
func (e *Engine) ns2TrustsErrorSequence(u Unreachable) bool {
	return e.params.NS2Details && u.Sequence != 0
}

// ns2IgnoresError reports whether an entry of a route error is ignored because the route is fresher.
func (e *Engine) ns2IgnoresError(r *Route, u Unreachable) bool {
	return e.ns2TrustsErrorSequence(u) && r.Sequence.After(u.Sequence)
}

// ns2CopyErrorSequence gives a lost route the number in the error, even if that lowers it.
func (e *Engine) ns2CopyErrorSequence(r *Route, u Unreachable) {
	if e.ns2TrustsErrorSequence(u) {
		r.Sequence = u.Sequence
	}
}
