package aodv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// Route implements netstack.Router.
func (e *Engine) Route(p *netstack.Packet) {
	if p.Hops > 0 { // it has come from a neighbour
		e.receiveData(p)
		if e.ns2DropsReturned(p) {
			e.node.Drop(p, netstack.Looped)
			return
		}
		if !e.hooks.FixedExpiry && !e.params.ns2DropsLatePackets() {
			e.restoreJustExpired(p)
		}
	}
	e.Forward(p)
}

// restoreJustExpired makes a route valid again if it expired while the packet was on its way here.
// The nodes of a route do not time out at the same instant, and that is no reason for a route error.
// This rule is ours. It cannot make a loop, because it is the same as a slightly longer lifetime.
func (e *Engine) restoreJustExpired(p *netstack.Packet) {
	r, now := e.table.find(e.KeyFor(p.Destination, p.Flow)), e.clock.Now()
	if r == nil || r.active() || r.use == nil || r.use.expiredAt == 0 {
		return
	}
	if now <= r.use.expiredAt+e.params.RingTraversalTime(p.Hops) {
		r.Sequence = r.confirmed
		e.activate(r, Offer{NextHop: r.NextHop, Hops: r.Hops, Expires: now + e.params.ActiveRouteTimeout}, false, 0)
	}
}

// Arrived implements netstack.Sink.
func (e *Engine) Arrived(p *netstack.Packet) {
	e.receiveData(p)
	if e.hooks.Data != nil {
		e.hooks.Data(p, nil)
	}
}

// receiveData notes that the link to the previous hop is up (6.9), and renews the reverse path (6.2).
func (e *Engine) receiveData(p *netstack.Packet) {
	e.lastData = e.clock.Now()
	e.expectHellos(p.From)
	if e.params.DataKeepsLink {
		e.heardFrom(p.From)
	}
	switch {
	case e.params.RenewAssumedHop:
		e.opnetRenewAssumedHop(p)
	case e.params.RenewReversePath:
		e.renewIfVia(e.KeyFor(p.Source, p.Flow), p.From)
		e.renewIfVia(Key{p.From, netstack.NoFlow}, p.From)
	}
	if e.params.DataAddsPrecursors {
		e.opnetFixAddReverseRoute(p)
	}
}

// renewIfVia renews a route only if its next hop is a given neighbour.
func (e *Engine) renewIfVia(key Key, neighbour netstack.NodeID) {
	if r := e.table.find(key); r != nil && r.NextHop == neighbour {
		e.renew(r)
	}
}

// Forward sends a routed packet to its next hop. Without a route, it either buffers the packet
// during a discovery, or drops it and sends a route error. The engine owns the packet from then on.
func (e *Engine) Forward(p *netstack.Packet) {
	if e.hooks.Hold != nil && e.hooks.Hold(p) {
		return
	}
	key := e.KeyFor(p.Destination, p.Flow)
	r := e.table.find(key)
	if r != nil && r.Valid && !e.Quiet() && e.sendAlong(r, p, 0) {
		return
	}
	r = e.entry(key)
	switch {
	case p.Source == e.id: // 6.3
		e.bufferPacket(p, r)
		e.ensureDiscovery(r)
	case r.ns2Repairing():
		e.ns2BufferForRepair(p, r)
	case r.repairing() && e.params.LocalRepair == RepairNear: // 6.12
		e.bufferPacket(p, r)
	default: // 6.11, case ii
		e.dropWithoutRoute(p, r)
	}
}

// sendAlong forwards a packet, and renews the routes to its destination and to the next hop (6.2).
// It returns false, with nothing sent, if the Data hook invalidates the route.
func (e *Engine) sendAlong(r *Route, p *netstack.Packet, delay world.Time) bool {
	if e.hooks.Data != nil {
		e.hooks.Data(p, r)
		if !r.Valid {
			return false
		}
	}
	e.lastData = e.clock.Now()
	e.expectHellos(r.NextHop)
	e.renew(r)
	if e.params.RenewReversePath {
		e.renewIfVia(Key{r.NextHop, netstack.NoFlow}, r.NextHop)
	}
	if e.params.DataAddsPrecursors {
		e.opnetFixAddPrecursors(p, r)
	}
	e.node.Forward(p, r.NextHop, delay)
	return true
}

// bufferPacket keeps a packet until its route is found (6.3).
func (e *Engine) bufferPacket(p *netstack.Packet, r *Route) {
	if e.buffer == nil {
		e.buffer = e.node.NewBuffer(e.params.BufferLimit, e.params.BufferTimeout)
	}
	r.ensureSearch() // activate looks in the buffer only for a route that has a search
	e.buffer.Add(p)
}

func (e *Engine) waitsFor(r *Route) func(*netstack.Packet) bool {
	return func(p *netstack.Packet) bool { return e.KeyFor(p.Destination, p.Flow) == r.Key }
}

func (e *Engine) anyBuffered(r *Route) bool { return e.buffer != nil && e.buffer.Holds(e.waitsFor(r)) }

func (e *Engine) takeBuffered(r *Route) []*netstack.Packet {
	if e.buffer == nil {
		return nil
	}
	return e.buffer.Take(e.waitsFor(r))
}

// sendBuffered sends the packets that waited for a route, oldest first (6.3).
func (e *Engine) sendBuffered(r *Route, gap world.Time) {
	for i, p := range e.takeBuffered(r) {
		if !r.Valid || !e.sendAlong(r, p, world.Time(i)*gap) {
			e.Forward(p)
		}
	}
}
