package aodv

// This file imitates the faults of OPNET's AODV, and has the corrections that Chau made to them
// ("MANET Routing with Prediction", 2012, section 4.4.4 and appendix A). The names of the
// corrections begin with opnetFix. With the standard defaults, nothing here has any effect.

import (
	"manetsim/netstack"
	"manetsim/world"
)

// opnetNoteLifetime records until when a request, a reply or data keeps a route valid. Hellos do not count.
func (e *Engine) opnetNoteLifetime(until world.Time) {
	e.opnetRoutedUntil = max(e.opnetRoutedUntil, until)
}

// opnetSendsHellos is the rule of HelloRouted. A node stops its hellos when only hellos keep its
// routes valid, and its neighbours take that for a broken link.
func (e *Engine) opnetSendsHellos() bool { return e.clock.Now() < e.opnetRoutedUntil }

// opnetRenewAssumedHop assumes that a packet came from the next hop of the reverse route, and renews
// both routes. If there is no reverse route, it renews nothing.
func (e *Engine) opnetRenewAssumedHop(p *netstack.Packet) {
	if reverse := e.ValidRoute(e.KeyFor(p.Source, p.Flow)); reverse != nil {
		e.renew(reverse)
		e.renew(e.table.find(Key{reverse.NextHop, netstack.NoFlow}))
	}
}

// opnetErrorRecipient looks only at the precursors of the last route in a route error.
func opnetErrorRecipient(routes []*Route) netstack.NodeID {
	return errorRecipient(routes[len(routes)-1:])
}

// opnetIgnoresPreviousHop reports whether a packet with no route adds no precursor. OPNET makes
// precursors only from replies, so a node that took its route from a request is never told of a
// break (4.4.4.6 of the thesis).
func (p *Parameters) opnetIgnoresPreviousHop() bool {
	return p.Errors == ErrorsToLastRoute && !p.DataAddsPrecursors
}

// opnetFixAddReverseRoute makes a route to the source of a data packet, if the table has no entry for it.
func (e *Engine) opnetFixAddReverseRoute(p *netstack.Packet) {
	if key := e.KeyFor(p.Source, p.Flow); p.Source != e.id && e.table.find(key) == nil {
		e.activate(e.entry(key), Offer{NextHop: p.From, Hops: p.Hops, Expires: e.clock.Now() + e.params.ActiveRouteTimeout}, false, 0)
	}
}

// opnetFixAddPrecursors makes precursors of the previous hop and the next hop of a relayed packet.
func (e *Engine) opnetFixAddPrecursors(p *netstack.Packet, forward *Route) {
	if p.From == e.id {
		return
	}
	forward.AddPrecursor(p.From)
	if reverse := e.ValidRoute(e.KeyFor(p.Source, p.Flow)); reverse != nil {
		reverse.AddPrecursor(forward.NextHop)
	}
}

// opnetFixRenewAllVia renews every route through a neighbour that has sent a hello, a request or a reply.
func (e *Engine) opnetFixRenewAllVia(neighbour netstack.NodeID) {
	for _, r := range e.table.routes {
		if r.NextHop == neighbour {
			e.renew(r)
		}
	}
}
