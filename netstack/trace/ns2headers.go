package trace

import (
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// A packet of ns-2 is one object from hop to hop, so its lines show what earlier hops wrote in its
// headers. Ours keep less, and this file remembers the rest.
type headers struct {
	arrivals      recent[arrival, linkFields]
	replies       recent[uint64, ipFields] // by the id of the packet
	shortestPaths recent[uint64, int]      // likewise
	nextAgeing    world.Time
}

// recent is a map that drops its old entries, so that memory does not grow with the duration.
type recent[K comparable, V any] struct{ newer, older map[K]V }

func (r *recent[K, V]) put(key K, value V) {
	if r.newer == nil {
		r.newer = map[K]V{}
	}
	r.newer[key] = value
}

func (r *recent[K, V]) get(key K) V {
	if value, found := r.newer[key]; found {
		return value
	}
	return r.older[key]
}

func (r *recent[K, V]) age() { r.newer, r.older = nil, r.newer }

func (h *headers) age(now world.Time) {
	const period = 40 * world.Second // longer than a packet waits for a route
	if now >= h.nextAgeing {
		h.nextAgeing = now + period
		h.arrivals.age()
		h.replies.age()
		h.shortestPaths.age()
	}
}

// linkFields are the MAC header as ns-2 prints it, in hexadecimal.
type linkFields struct {
	microseconds, to, from, etherType uint32
}

func (t *ns2Trace) linkFieldsOf(f *mac.Frame, p *netstack.Packet) (link linkFields) {
	if f == nil {
		return link
	}
	// Our air times include the time of flight, and ns-2's duration field does not.
	flights := [...]world.Time{mac.Data: 1, mac.RTS: 3, mac.CTS: 2, mac.ACK: 0}[f.Kind]
	link.microseconds, link.to = uint32(max(f.Reserves-flights*t.network.Config().MAC.Propagation, 0)/world.Microsecond), uint32(f.To)
	if f.Kind == mac.Data || f.Kind == mac.RTS {
		link.from = uint32(f.From)
	}
	if p != nil {
		link.etherType = uint32(etherTypeOf(p))
	}
	return link
}

// arrival names a packet at a node. A request is the same packet all through its flood.
type arrival struct {
	node, origin netstack.NodeID
	id           uint64
}

func arrivalOf(node netstack.NodeID, p *netstack.Packet) arrival {
	if request, ok := p.Message.(*aodv.Request); ok {
		return arrival{node, request.Origin, uint64(request.ID)}
	}
	if key, ok := floodOrRouteOf(node, p); ok {
		return key
	}
	return arrival{node, netstack.NoNode, p.ID}
}

// heardReply is the last reply that a node received and has not passed on.
type heardReply struct {
	*aodv.Reply
	link linkFields
	ip   ipFields
}

func (t *ns2Trace) noteArrival(line entry) {
	key := arrivalOf(line.node, line.packet)
	switch m := line.packet.Message.(type) {
	case *aodv.Request:
		state := t.node(line.node)
		if key != state.request && m.Origin != line.node && t.headers.arrivals.get(key) == (linkFields{}) { // it passes on the first copy
			t.headers.arrivals.put(key, line.link)
		}
		state.request = key
	case *aodv.Reply:
		if !m.Hello && m.Origin != line.node {
			t.node(line.node).reply = heardReply{m, line.link, t.ipFieldsOf(line)}
		}
	default:
		if isAOMDV(m) {
			t.node(line.node).aomdv = true
		}
		_, relayable := floodOrRouteOf(line.node, line.packet)
		if line.packet.Routed() || relayable && t.headers.arrivals.get(key) == (linkFields{}) {
			t.headers.arrivals.put(key, line.link)
		}
	}
}

// ipFields are the IP header as ns-2 prints it.
type ipFields struct {
	source, destination netstack.NodeID
	ttl                 int
	nextHop             netstack.NodeID // not in the header, but printed with it
}

// ns-2's agents begin with one TTL, and its AODV puts the other in its place. The ns2 preset has only AODV's.
const agentTTL, aodvTTL = 32, 30

// addressReply sends a reply from end to end, as ns-2 does, where RFC 3561 has a new packet for each hop.
func (t *ns2Trace) addressReply(line *entry, reply *aodv.Reply) {
	ip := ipFields{line.node, reply.Origin, aodvTTL, line.packet.To}
	if heard := &t.node(line.node).reply; heard.Reply != nil && heard.Origin == reply.Origin && heard.Destination == reply.Destination {
		line.action, line.link = forwards, heard.link
		ip.source, ip.ttl = heard.ip.source, max(heard.ip.ttl-1, 1)
		heard.Reply = nil
	}
	t.headers.replies.put(line.packet.ID, ip)
}

func (t *ns2Trace) ipFieldsOf(line entry) ipFields {
	p := line.packet
	if _, isReply := p.Message.(*aodv.Reply); isReply {
		if ip := t.headers.replies.get(p.ID); ip.ttl > 0 {
			return ip
		}
	}
	if ip, ok := endToEndFields(p); ok {
		ip.nextHop = p.To
		return ip
	}
	ip := ipFields{p.Source, p.Destination, p.TTL, p.To}
	switch p.Message.(type) { // these are the values that ns-2 leaves where it has no use for a next hop
	case *aodv.Request:
		ip.nextHop = netstack.NoNode
	case *aodv.RouteError:
		ip.nextHop = max(p.To, 0)
	}
	if line.reason == "TTL" {
		ip.ttl--
	}
	if !t.routes(line.node) {
		ip.nextHop = netstack.NoNode
	}
	if p.Routed() && t.network.Config().IP.TTL == aodvTTL && (p.To == netstack.NoNode && line.action != drops || !t.routesByAODV(line.node)) {
		ip.ttl += agentTTL - aodvTTL
	}
	return ip
}

func (t *ns2Trace) routesByAODV(id netstack.NodeID) bool {
	_, is := t.network.Nodes()[id].Router().(interface{ Lookup(aodv.Key) *aodv.Route })
	return is || t.node(id).aomdv
}

func etherTypeOf(p *netstack.Packet) uint16 {
	const ipv4, arp = 0x0800, 0x0806
	if p.Class == netstack.ARP {
		return arp
	}
	return ipv4
}
