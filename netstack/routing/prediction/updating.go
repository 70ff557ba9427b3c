package prediction

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// updatingMaintenance is that of aodv-pu. It predicts a link again whenever data crosses it, and passes
// a changed end up the route just in time for the source to act on it.
type updatingMaintenance struct{ *router }

// updateSlack is added to the pause between two updates of a route.
const updateSlack = 100 * world.Millisecond

func (m updatingMaintenance) data(p *netstack.Packet, route *aodv.Route) {
	behind, stamped := p.Option.(pathEnd)
	if !stamped {
		behind = unbounded
		p.SetOption(unbounded)
	}
	if p.From != m.node.ID() {
		if back := m.engine.ValidRoute(keyOf(p.Source)); back != nil && back.NextHop == p.From {
			m.prediction(p.Source).beyond = world.Time(behind)
		}
		if breaks := pathEnd(m.reviseAllVia(p.From)); breaks < behind && route != nil {
			p.SetOption(breaks)
		}
	}
	if route != nil && route.Valid {
		m.reviseAllVia(route.NextHop)
	}
}

// reviseAllVia revises every route through a neighbour, and returns when their link breaks.
func (m updatingMaintenance) reviseAllVia(neighbour netstack.NodeID) world.Time {
	breaks := m.linkBreak(neighbour)
	for _, route := range m.engine.Routes() {
		if route.NextHop == neighbour && route.Valid {
			m.revise(route, breaks)
		}
	}
	return breaks
}

func (m updatingMaintenance) update(u routeUpdate, from netstack.NodeID) {
	for _, destination := range [...]netstack.NodeID{u.destination, from} {
		if route := m.engine.ValidRoute(keyOf(destination)); route != nil && route.NextHop == from {
			if destination == u.destination {
				m.prediction(destination).beyond = u.ends
			}
			m.revise(route, m.linkBreak(from))
		}
	}
}

// replaced does nothing, because aodv-pu cannot tell a new path from a new prediction.
func (updatingMaintenance) replaced(_, _ *aodv.Route) {}

// revise works out when a route ends, given when the link to its next hop breaks.
func (m updatingMaintenance) revise(route *aodv.Route, breaks world.Time) {
	p, now := m.prediction(route.Destination), m.node.Now()
	p.revised = breaks
	if route.Hops > 1 {
		p.revised = min(breaks, p.beyond)
	}
	if p.candidate.NextHop == route.NextHop {
		p.candidate.Expires = min(p.candidate.Expires, breaks)
	}
	if p.update != nil {
		p.update.Stop()
	}
	switch {
	case p.revised <= now:
		m.invalidate(route)
		return
	case max(p.revised-route.Expires, route.Expires-p.revised) <= m.NodeTraversalTime:
	case len(route.Precursors()) == 0:
		m.engine.SetExpiry(route, p.revised)
	default:
		if p.update == nil {
			p.update = m.node.NewTimer(func() { m.sendUpdate(p) })
		}
		p.update.At(min(route.Expires, p.revised) - 2*m.leadTime)
	}
	if m.inUse(p.lastOwnPacket) && !m.engine.Discovering(p.key) {
		m.renewAt(p, p.revised-m.leadTime)
	}
}

// sendUpdate adopts a revised end and tells the precursors, at most once in a round trip to the destination.
func (m updatingMaintenance) sendUpdate(p *prediction) {
	route, now := m.engine.ValidRoute(p.key), m.node.Now()
	if route == nil {
		return
	}
	if allowed := p.lastUpdate + m.RingTraversalTime(route.Hops); now < allowed {
		p.update.At(allowed + updateSlack)
		return
	}
	m.engine.SetExpiry(route, p.revised)
	if len(route.Precursors()) > 0 {
		p.lastUpdate = now
		m.node.Send(routeUpdate{route.Destination, p.revised}, netstack.Broadcast, 1, m.node.Random().Time(m.Jitter))
	}
}
