package dsr

import (
	"slices"

	"manetsim/netstack"
)

// SalvageLimit is the cause for dropping a packet that has been salvaged too often.
const SalvageLimit netstack.Cause = "salvage_limit"

// LinkFailed implements netstack.Router. The MAC's acknowledgements are the only ones (8.3.1).
func (r *router) LinkFailed(p *netstack.Packet) { r.variant.linkFailed(packetOf(p), p.To) }

// recall empties the interface queue of packets for a neighbour.
func (r *router) recall(neighbour netstack.NodeID) (stranded []dsrPacket) {
	r.node.RecallAll(neighbour, func(p *netstack.Packet) { stranded = append(stranded, packetOf(p)) })
	return stranded
}

// forgetLink removes a link from all that this node knows (8.3.5).
func (r *router) forgetLink(from, to netstack.NodeID) {
	r.cache.removeLink(from, to)
	r.flows.removeLink(from, to, r.node.Now())
	for _, used := range r.inUse {
		if linkIndex(used.route, from, to) >= 0 {
			used.route = nil
			r.node.RouteChanged(used.destination, netstack.NoFlow, netstack.NoNode, 0)
		}
	}
}

// sendError tells the node that chose a route that it is broken after this one (8.3.4). The error
// goes back the way that the packet came, and takes along the errors that were in it.
func (r *router) sendError(route path, unreachable netstack.NodeID, earlier []BrokenLink) {
	if route[0] == r.self {
		return
	}
	r.forward(r.newMessage(Header{
		Kind: RouteError, Destination: route[0], Route: reversed(route[:slices.Index(route, r.self)+1]),
		Errors: append(slices.Clone(earlier), BrokenLink{From: r.self, To: unreachable, Tell: route[0]}),
	}), 0)
}

// processErrors follows 8.3.5, for any packet that this node receives or overhears.
func (r *router) processErrors(h *Header) {
	if len(h.Errors) == 0 {
		return
	}
	for _, link := range h.Errors {
		r.forgetLink(link.From, link.To)
	}
	last := len(h.Errors) - 1
	if h.Errors[last].Tell != r.self {
		return
	}
	r.heldError, r.heldErrorUntil = h.Errors[last], r.node.Now()+r.params.ErrorSpreading
	if earlier := h.Errors[:last]; last > 0 && earlier[last-1].Tell != r.self { // an error of this node's has come back, so it tries again
		r.originate(r.newMessage(Header{Kind: RouteError, Destination: earlier[last-1].Tell, Errors: earlier}))
	}
}

// salvage gives a packet that cannot follow its route another from the cache (8.3.6).
func (r *router) salvage(c dsrPacket) {
	switch route := r.cache.find(c.destination(), r.node.Now()); {
	case c.source() == r.self:
		r.originate(c)
	case r.params.MaxSalvageCount == 0:
		r.drop(c, netstack.LinkFailure)
	case c.header.Salvage >= r.params.MaxSalvageCount:
		r.drop(c, SalvageLimit)
	case route == nil:
		r.variant.cannotSalvage(c)
	default:
		if c.data != nil {
			r.node.Count("salvaged")
		}
		r.forward(r.rerouted(c, route, c.header.Salvage+1), 0)
	}
}
