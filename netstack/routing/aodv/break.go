package aodv

import "manetsim/netstack"

// LinkFailed implements netstack.Router. This is the link-layer notification of 6.10.
func (e *Engine) LinkFailed(p *netstack.Packet) {
	switch feedback := e.params.LinkFeedback; {
	case p.Routed() && feedback != FeedbackOff:
		e.linkLost(p.To, p)
	case feedback == FeedbackAll:
		e.linkLost(p.To, nil)
	default:
		e.node.Drop(p, netstack.LinkFailure)
	}
}

// linkLost handles a broken link (6.11, 6.12). p is the routed packet that could not be sent, or nil
// if the break was found in another way.
func (e *Engine) linkLost(neighbour netstack.NodeID, p *netstack.Packet) {
	if e.hooks.Break != nil && e.hooks.Break(neighbour, p) {
		return
	}
	switch {
	case p == nil:
	case e.params.LocalRepair == RepairNear:
		e.startRepair(p)
	case e.params.LocalRepair == RepairPastHalfway && e.ns2StartRepair(p):
		return
	}
	e.BreakLink(neighbour)
	unsent := e.node.Recall(neighbour)
	if p != nil {
		unsent = append([]*netstack.Packet{p}, unsent...)
	}
	if e.params.DropOnBreak {
		e.ns2DropAll(unsent)
		return
	}
	e.reroute(unsent)
}

// BreakLink invalidates every route through a neighbour and sends a route error (6.11, case i).
func (e *Engine) BreakLink(neighbour netstack.NodeID) {
	var lost []*Route
	for i := 0; i < len(e.table.routes); i++ { // by index, because a hook may add routes
		r := e.table.routes[i]
		if r.NextHop != neighbour || !r.active() {
			continue
		}
		e.Invalidate(r)
		// The loss of a route that hellos made, and that nobody uses, needs no route error (6.9).
		unusedHelloRoute := r.Destination == neighbour && r.lastHelloS != 0 && len(r.Precursors()) == 0
		if !unusedHelloRoute {
			lost = append(lost, r)
		}
	}
	if e.params.NS2Details {
		e.ns2ForgetPrecursor(neighbour)
	}
	e.ReportLost(lost)
}

// reroute handles packets whose next hop is gone, which the RFC leaves open. A packet is routed
// again if this node is its source, has another route, or is repairing the route. Others are dropped.
func (e *Engine) reroute(packets []*netstack.Packet) {
	for _, p := range packets {
		r := e.table.find(e.KeyFor(p.Destination, p.Flow))
		if p.Source == e.id || r != nil && (r.Valid || r.repairing()) {
			e.Forward(p)
		} else {
			e.node.Drop(p, netstack.LinkFailure)
		}
	}
}
