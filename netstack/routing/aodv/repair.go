package aodv

import "manetsim/netstack"

// startRepair begins a local repair of the route on which a packet failed, if the destination is at
// most MAX_REPAIR_TTL hops away (6.12).
func (e *Engine) startRepair(p *netstack.Packet) {
	r := e.ValidRoute(e.KeyFor(p.Destination, p.Flow))
	if r == nil || p.Source == e.id || r.Hops > e.params.maxRepairTTL() || r.NextHop != p.To {
		return
	}
	e.Invalidate(r) // this raises the sequence number that the request asks for
	e.startSearch(r)
	s := r.search()
	s.repair, s.lostHops = true, r.Hops
	s.ttl = max(r.Hops, p.Hops/2) + e.params.LocalAddTTL
	e.node.Count("local_repairs")
	e.sendRequest(r)
}

// repairSucceeded sends a route error with the N flag if the new route is longer than the old one.
// The precursors then keep the route, but know that there may be a better one (6.12).
func (e *Engine) repairSucceeded(r *Route) {
	if s := r.search(); e.isLocalRepair(s) && r.Hops > s.lostHops {
		e.sendError([]*Route{r}, true, e.ownJitter())
	}
}

// isLocalRepair reports whether a search is the RFC's local repair, and not ns-2's or a discovery.
func (e *Engine) isLocalRepair(s *search) bool { return s.repair && e.params.LocalRepair == RepairNear }

func (r *Route) repairing() bool { return r.search() != nil && r.search().running && r.search().repair }
