package aodv

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// ReportLost sends a route error for routes that have just been invalidated (6.11).
func (e *Engine) ReportLost(lost []*Route) {
	switch {
	case len(lost) == 0:
	case e.params.Errors == ErrorsBroadcast:
		e.ns2BroadcastError(lost)
	default:
		e.sendError(lost, false, e.ownJitter())
	}
}

// dropWithoutRoute drops a packet for which a relay has no route, and sends a route error
// (6.11, case ii). The previous hop becomes a precursor, so that it gets that error.
func (e *Engine) dropWithoutRoute(p *netstack.Packet, r *Route) {
	if !r.Valid {
		e.scheduleDeletion(r)
	}
	if e.Quiet() { // a neighbour still routes through this node, so the wait begins again (6.13)
		e.startQuietPeriod()
	}
	if p.From != e.id && !e.params.ns2IgnoresPreviousHop() && !e.params.opnetIgnoresPreviousHop() {
		r.AddPrecursor(p.From)
	}
	e.ReportLost([]*Route{r})
	e.node.Drop(p, netstack.NoRoute)
}

// receiveError invalidates the listed routes that go through the sender, and passes the error on
// (6.11, case iii). Under the N flag it only passes it on (6.12).
func (e *Engine) receiveError(m *RouteError, from netstack.NodeID) {
	var affected []*Route
	for _, u := range m.Unreachable {
		r := e.activeRoute(u.Key)
		if r == nil || r.NextHop != from || e.ns2IgnoresError(r, u) {
			continue
		}
		affected = append(affected, r)
		if m.NoDelete {
			continue
		}
		e.Invalidate(r)
		if r.KnownSequence {
			r.Sequence = fresher(r.Sequence, u.Sequence)
		}
		e.ns2CopyErrorSequence(r, u)
	}
	if len(affected) == 0 {
		return
	}
	e.sendError(affected, m.NoDelete, e.jitter())
	switch {
	case m.NoDelete:
	case e.params.DropOnBreak:
		e.ns2DropAll(e.node.Recall(from))
	default:
		e.reroute(e.node.RecallRouted(from))
	}
}

// sendError sends a route error for those of the routes that have precursors (6.11).
func (e *Engine) sendError(routes []*Route, noDelete bool, delay world.Time) {
	used := func(r *Route) bool { return len(r.Precursors()) > 0 }
	if !slices.ContainsFunc(routes, used) {
		return
	}
	routes = slices.DeleteFunc(slices.Clone(routes), func(r *Route) bool { return !used(r) })
	to := errorRecipient(routes)
	switch e.params.Errors {
	case ErrorsBroadcast: // ns-2
		to = netstack.Broadcast
	case ErrorsToLastRoute:
		to = opnetErrorRecipient(routes)
	}
	reported := e.transmitError(routes, noDelete, to, delay)
	if !noDelete {
		clearPrecursors(reported)
	}
}

// errorRecipient returns the one precursor that the routes share, or Broadcast if there are several
// (6.11). Each route must have a precursor.
func errorRecipient(routes []*Route) netstack.NodeID {
	first := routes[0].Precursors()[0]
	for _, r := range routes {
		if len(r.Precursors()) > 1 || r.Precursors()[0] != first {
			return netstack.Broadcast
		}
	}
	return first
}

func clearPrecursors(routes []*Route) {
	for _, r := range routes {
		if r.use != nil {
			r.use.precursors = r.use.precursors[:0]
		}
	}
}

// transmitError builds and sends the messages. It returns the routes that it could report within
// RERR_RATELIMIT (6.11).
func (e *Engine) transmitError(routes []*Route, noDelete bool, to netstack.NodeID, delay world.Time) (reported []*Route) {
	const mostEntries = 255 // DestCount is one byte (5.3)
	for part := range slices.Chunk(routes, mostEntries) {
		now, limit := e.clock.Now(), e.params.RERRRateLimit
		if e.errorLimit.nextAllowed(limit) > now {
			break
		}
		reported = routes[:len(reported)+len(part)]
		e.errorLimit.note(now, limit)
		m := &RouteError{NoDelete: noDelete, Unreachable: make([]Unreachable, len(part))}
		for i, r := range part {
			m.Unreachable[i] = Unreachable{r.Key, r.Sequence}
		}
		if to == netstack.Broadcast {
			e.broadcast(m, 1, delay)
		} else {
			e.node.Send(m, to, 1, 0)
		}
	}
	return reported
}
