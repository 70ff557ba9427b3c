package dsr

import "manetsim/netstack"

// Kind is the purpose of the packet that a Header is in.
type Kind uint8

// The kinds of packet.
const (
	Data               Kind = iota // a routed packet; the others are routing messages
	RouteRequest                   // 6.2
	RouteReply                     // 6.3
	RouteError                     // 6.4
	UnknownFlow                    // 7.2.1
	UnknownDefaultFlow             // 7.2.2
)

// FlowMark says how a data packet uses flow state (3.5).
type FlowMark uint8

// The uses of flow state.
const (
	NoFlowState  FlowMark = iota // it has a source route only
	Establishing                 // it has a source route, which the relays store under its FlowID
	Numbered                     // it has a FlowID only
	DefaultFlow                  // it has no header at all, and follows the newest flow between its ends
)

// Header is the DSR Options header (6.1). It is the Option of a data packet, or the whole of a
// routing message. It stays the same along a route, where each node finds its place by its address.
type Header struct {
	Kind Kind
	// Route leads from the node that chose it to the packet's destination. In a request it is the
	// way so far, from the initiator to the sender.
	Route   []netstack.NodeID
	Salvage int // how many relays have replaced the route

	// Of a routing message, whose IP header would hold them. A request's Destination is its target.
	Source, Destination netstack.NodeID
	Identification      uint32

	RequestID uint32            // of a request, or of the one that a reply answers
	Reply     []netstack.NodeID // the route that a reply offers, from its initiator to its target
	Errors    []BrokenLink      // the latest is last

	Flow            FlowMark
	FlowID          uint16
	FlowDestination netstack.NodeID // of the flow that is unknown

	bytes int
}

// BrokenLink is what a route error reports.
type BrokenLink struct {
	From, To netstack.NodeID
	Tell     netstack.NodeID // whose route it was
}

// Type implements netstack.Message.
func (h *Header) Type() string {
	return [...]string{"source-route", "rreq", "rrep", "rerr", "flow-error", "flow-error"}[h.Kind]
}

// Bytes implements netstack.Message.
func (h *Header) Bytes() int { return h.bytes }

// IPProtocol implements netstack.OverIP.
func (h *Header) IPProtocol() uint8 { return 48 }

const addressBytes = 4

// dsrPacket is a packet that follows a source route: data, which the router owns, or a routing message.
type dsrPacket struct {
	data   *netstack.Packet // nil for a routing message
	header *Header          // nil for data that has not yet had a route
	ttl    int              // of a routing message
}

// messageTTL is the IP TTL with which a reply or an error starts.
const messageTTL = 255

func packetOf(p *netstack.Packet) dsrPacket {
	if p.Routed() {
		h, _ := p.Option.(*Header)
		return dsrPacket{data: p, header: h}
	}
	return dsrPacket{header: p.Message.(*Header), ttl: p.TTL}
}

func (c dsrPacket) source() netstack.NodeID {
	if c.data != nil {
		return c.data.Source
	}
	return c.header.Source
}

func (c dsrPacket) destination() netstack.NodeID {
	if c.data != nil {
		return c.data.Destination
	}
	return c.header.Destination
}
