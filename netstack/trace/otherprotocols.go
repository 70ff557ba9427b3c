package trace

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aomdv"
	"manetsim/netstack/routing/dsr"
	"manetsim/netstack/routing/olsr"
)

// This file has what the ns-2 trace needs to know about protocols other than AODV.

// routingTypeOf returns ns-2's name for a routing message other than AODV's.
func routingTypeOf(m netstack.Message) string {
	switch m.(type) {
	case *dsr.Header:
		return "DSR"
	case *olsr.Packet:
		return "OLSR"
	}
	if isAOMDV(m) {
		return "AOMDV"
	}
	return "message" // as for ns-2's DSDV
}

// printRoutingMessage writes what follows the IP header of such a message.
func (t *ns2Trace) printRoutingMessage(p *netstack.Packet) {
	switch m := p.Message.(type) {
	case *dsr.Header:
		t.printDSR(m)
	case *olsr.Packet:
		t.printOLSR(m)
	case *aomdv.Request, *aomdv.Reply, *aomdv.RouteError:
		t.printAOMDV(p)
	default:
		t.printEither("(%s)", "-Pc %s ", oneWord(m.Type()))
	}
}

// isRelayed reports whether ns-2 calls the sending of such a message a forwarding.
func isRelayed(p *netstack.Packet) bool {
	switch m := p.Message.(type) {
	case *dsr.Header:
		return m.Source != p.From
	case *aomdv.Reply:
		return m.Replier != p.From
	}
	return false
}

// endToEndFields returns the IP header of such a message, if in ns-2 it is one packet over all its hops.
func endToEndFields(p *netstack.Packet) (ip ipFields, ok bool) {
	switch m := p.Message.(type) {
	case *dsr.Header:
		return dsrIPFields(m, p.TTL), true
	case *aomdv.Reply:
		return ipFields{source: m.Replier, destination: m.Origin, ttl: p.TTL}, !m.Hello
	}
	return ip, false
}

// floodOrRouteOf names such a message at a node, so that its "f" line can show how it arrived.
func floodOrRouteOf(node netstack.NodeID, p *netstack.Packet) (key arrival, ok bool) {
	const dsrID, requestID, replyID = 1 << 32, 2 << 32, 3 << 32 // apart from AODV's and each other's
	switch m := p.Message.(type) {
	case *dsr.Header:
		return arrival{node, m.Source, dsrID | uint64(m.Identification)}, true
	case *aomdv.Request:
		return arrival{node, m.Origin.Node, requestID | uint64(m.ID)}, true
	case *aomdv.Reply:
		return arrival{node, m.Origin, replyID | uint64(m.RequestID)}, !m.Hello
	}
	return key, false
}
