package aodv

// This file is the local repair of ns-2.35, which RepairPastHalfway selects. The RFC's is in repair.go.

import (
	"manetsim/netstack"
	"manetsim/world"
)

// ns2Repairing reports whether a route is under ns-2's local repair. It then carries no data, but
// otherwise counts as valid: it keeps its sequence number, answers requests and carries replies.
func (r *Route) ns2Repairing() bool {
	return !r.Valid && r.search() != nil && r.search().ns2.repairing
}

// ns2StartRepair buffers a failed packet that has come more hops than it has left, and looks for a
// new route. The other routes and the queued packets must find the break for themselves.
//
// The request asks for no fresher sequence number. So every neighbour that has the old route
// replies, and only a shorter route or the destination's own reply is accepted.
func (e *Engine) ns2StartRepair(p *netstack.Packet) (buffered bool) {
	r := e.activeRoute(e.KeyFor(p.Destination, p.Flow))
	if r == nil || p.Hops <= r.Hops {
		return false
	}
	e.bufferPacket(p, r)
	if r.Valid {
		r.Valid, r.Expires, r.search().ns2.repairing = false, world.Never, true
		e.notifyLoss(r)
		e.node.Count("local_repairs")
	}
	e.ensureDiscovery(r)
	// ns-2 uses the time of the deadline as a delay, so a repair that begins at time t ends near 2t.
	e.node.NewTimer(func() { e.ns2AbandonRepair(r) }).After(r.search().deadline)
	return true
}

// ns2AbandonRepair sends no route error and keeps the sequence number, so a stale reply can make a loop.
func (e *Engine) ns2AbandonRepair(r *Route) {
	if r.ns2Repairing() {
		e.Invalidate(r)
		r.Sequence = r.confirmed
	}
}

// ns2BufferForRepair buffers a further packet. If no request is unanswered, the next sweep sends one.
func (e *Engine) ns2BufferForRepair(p *netstack.Packet, r *Route) {
	e.bufferPacket(p, r)
	if r.search().deadline == 0 {
		e.waitUntil(r, e.clock.Now())
	}
}
