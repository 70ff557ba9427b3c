package prediction

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
)

// perfectMaintenance is that of aodv-pp, whose predictions stay true unless a user moves a node.
type perfectMaintenance struct{ *router }

func (m perfectMaintenance) data(p *netstack.Packet, route *aodv.Route) {
	if p.From != m.node.ID() {
		m.shorten(p.Source, p.From)
	}
	if route == nil {
		return
	}
	m.shorten(route.Destination, route.NextHop)
	if route.Valid && p.Hops == 0 {
		m.renewBefore(m.prediction(route.Destination), route.Expires)
	}
}

// shorten ends a route through a neighbour no later than their link.
func (m perfectMaintenance) shorten(destination, neighbour netstack.NodeID) {
	route := m.engine.ValidRoute(keyOf(destination))
	if route == nil || route.NextHop != neighbour {
		return
	}
	switch breaks := m.linkBreak(neighbour); {
	case breaks <= m.node.Now():
		m.invalidate(route)
	case destination == neighbour || breaks < route.Expires:
		m.engine.SetExpiry(route, breaks)
	}
}

// update has nothing to do, because no node of aodv-pp sends one.
func (perfectMaintenance) update(routeUpdate, netstack.NodeID) {}

// replaced reports a path that has changed only past its first hop, which the engine cannot see.
// With true predictions, another end means another path.
func (m perfectMaintenance) replaced(old, route *aodv.Route) {
	if old.NextHop == route.NextHop && old.Hops == route.Hops && old.Expires != route.Expires {
		m.node.RouteChanged(route.Destination, route.Flow, route.NextHop, route.Hops)
	}
}
