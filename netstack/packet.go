package netstack

import (
	"manetsim/netstack/internal/channel"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// NodeID is a node's address, which is also its entity in the world.
type NodeID = world.Entity

const (
	// Broadcast addresses every neighbour.
	Broadcast NodeID = mac.Broadcast
	// NoNode stands where there is no node, such as the next hop of a broken route.
	NoNode NodeID = -2
)

// FlowID identifies a flow. Ids count from 0 in the order the flows were added.
type FlowID int32

// NoFlow marks what belongs to no one flow.
const NoFlow FlowID = -1

// Class says who made a packet and how it is counted.
type Class uint8

// The classes of packet.
const (
	Data      Class = iota // an application's bytes; the only class counted as sent and delivered
	Transport              // routed like data but carrying none, such as a TCP acknowledgement
	Control                // a routing protocol's message, sent one hop at a time
	ARP
)

// IPHeaderBytes is the size of an IPv4 header without options.
const IPHeaderBytes = 20

// Message is a routing protocol's message or a header. All its receivers share it, so it must not
// change once it is sent.
type Message interface {
	// Type is the short lower-case name under which it is counted, such as "rreq".
	Type() string
	// Bytes is its size without the UDP and IP headers.
	Bytes() int
}

// Packet is an IP packet, or an ARP packet. The stack recycles packets, so keep none that you do not own.
type Packet struct {
	ID    uint64 // kept from hop to hop by a routed packet
	Class Class

	Source, Destination NodeID // end to end
	From, To            NodeID // this hop; at the source, From is the source until it is sent
	TTL                 int
	Hops                int // links crossed so far
	Bytes               int // with IP and all headers above it
	Created             world.Time

	Flow     FlowID
	Sequence uint32 // within the flow
	Payload  int    // application bytes

	Message Message // a control packet's message, or a routed packet's transport header
	Option  Message // what the routing protocol has added to a routed packet; see SetOption

	optionBytes int            // what Option was charged, which it may since have outgrown
	family      uint16         // of the sender's protocol
	txPower     world.Watts    // for this hop, or 0 for the radio's own
	signal      channel.Signal // the frame in which it last arrived
	slot        *slot
	outcome     *outcome
}

// Routed reports whether the packet travels end to end, as Data and Transport packets do.
func (p *Packet) Routed() bool { return p.Class <= Transport }

// SetOption attaches a routing protocol's own header to a routed packet and charges its bytes, in
// place of those of the last one. Nil removes the header.
//
// The copy that the previous hop still holds has the same header, so attach a changed copy of a
// header and leave the one that arrived as it is.
func (p *Packet) SetOption(option Message) {
	p.Bytes -= p.optionBytes
	p.Option, p.optionBytes = option, 0
	if option != nil {
		p.optionBytes = option.Bytes()
	}
	p.Bytes += p.optionBytes
}

// Cause is why a packet was dropped. A protocol may make up its own.
type Cause string

// The causes that the stack and the built-in protocols use.
const (
	QueueFull       Cause = "queue_full"
	NoRoute         Cause = "no_route"
	LinkFailure     Cause = "link_failure"
	ARPFull         Cause = "arp_full"
	BufferFull      Cause = "buffer_full"
	BufferTimeout   Cause = "buffer_timeout"
	TTLExpired      Cause = "ttl_expired"
	Looped          Cause = "loop"
	NodeDead        Cause = "node_dead"
	Unheard         Cause = "unheard"          // broadcast, and nobody decoded it
	Duplicate       Cause = "duplicate"        // a retransmission of what had already arrived
	Misbehaved      Cause = "misbehaviour"     // a relay dropped it on purpose
	ForeignProtocol Cause = "foreign_protocol" // it reached a node that does not understand its sender's protocol
)
