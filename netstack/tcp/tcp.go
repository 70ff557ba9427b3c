// Package tcp is one-way TCP, counted in whole segments as in ns-2: Tahoe (Jacobson, 1988), Reno
// (RFC 5681), NewReno (RFC 6582) and SACK (RFC 2018, with the recovery of Fall and Floyd, 1996).
//
// Segment 0 is the SYN and data begins at 1.
package tcp

import (
	"cmp"
	"math"

	"manetsim/netstack"
	"manetsim/world"
)

// Variant is a kind of congestion control.
type Variant string

// The variants.
const (
	Tahoe   Variant = "tahoe"
	Reno    Variant = "reno"
	NewReno Variant = "newreno"
	SACK    Variant = "sack"
)

// Rules says whether a sender follows the RFCs or ns-2 where the two differ.
type Rules string

// The sets of rules.
const (
	RFCRules Rules = "rfc"
	NS2Rules Rules = "ns2"
)

// Acks says when a receiver answers.
type Acks string

// The ways to answer.
const (
	AckEach    Acks = "each"
	AckDelayed Acks = "delayed" // every second segment, or after a delay (RFC 5681, 4.2)
	AckNone    Acks = "none"    // nothing listens at the far end, so the connection never opens
)

// Config describes one connection. Rules and the fields after it may be left zero. They then have
// the default that their comment gives.
type Config struct {
	Variant       Variant
	SegmentBytes  int
	Window        int // the receiver's, in segments
	InitialWindow int
	MinRTO        world.Time
	InitialRTO    world.Time
	Segments      int // the length of the file; 0 for one without end

	Rules           Rules      // RFCRules
	Ssthresh        int        // Window
	MaxCwnd         int        // no limit
	DuplicateAcks   int        // 3
	LimitedTransmit bool       // RFC 3042
	MaxRTO          world.Time // 60 s, as in RFC 6298, 2.5
	Tick            world.Time // 10 ms: the clock's granularity

	Acks       Acks       // AckEach
	AckDelay   world.Time // 100 ms
	AckBytes   int        // 40, with the IP header and without SACK blocks
	SackBlocks int        // the most that an acknowledgement carries, up to MaxSackBlocks
}

func (c Config) withDefaults() Config {
	c.Ssthresh = cmp.Or(c.Ssthresh, c.Window)
	c.MaxCwnd = cmp.Or(c.MaxCwnd, math.MaxInt32)
	c.DuplicateAcks = cmp.Or(c.DuplicateAcks, 3)
	c.MaxRTO = cmp.Or(c.MaxRTO, 60*world.Second)
	c.Tick = cmp.Or(c.Tick, 10*world.Millisecond)
	c.AckDelay = cmp.Or(c.AckDelay, 100*world.Millisecond)
	c.AckBytes = cmp.Or(c.AckBytes, bareAckBytes)
	return c
}

// Connection is both ends of one transfer.
type Connection struct {
	sender   sender
	receiver receiver
}

// NewConnection returns a connection that has not yet opened.
func NewConnection(flow netstack.FlowID, from, to *netstack.Node, config Config) *Connection {
	c, w := &Connection{}, from.Network().World()
	config = config.withDefaults()
	c.sender.init(w, config, w.Stream("tcp clock", int(flow)), func(segment uint32) {
		s := netstack.Segment{Class: netstack.Transport, Destination: to.ID(), Flow: flow, Sequence: segment, Header: Header{Segment: segment}}
		if segment > 0 {
			s.Class, s.Payload = netstack.Data, c.sender.SegmentBytes
		}
		from.Originate(s)
	})
	c.receiver.init(w, config, func(ack Header) {
		to.Originate(netstack.Segment{Class: netstack.Transport, Destination: from.ID(), Flow: flow, Sequence: ack.Segment, Header: ack})
	})
	return c
}

// Open sends the SYN, and the file after it. After Close, it continues the file.
func (c *Connection) Open() {
	end := uint32(endless)
	if c.sender.Segments > 0 {
		end = uint32(c.sender.Segments) + 1
	}
	c.sender.setEnd(end)
}

// Close adds nothing more to the file. What has been sent is still retransmitted until it arrives.
func (c *Connection) Close() { c.SendUpTo(0) }

// SendUpTo makes the file a number of segments long, counting those that have been sent.
func (c *Connection) SendUpTo(segments int) {
	c.sender.setEnd(c.sender.rules.endOfFile(uint32(segments)))
}

// SendMore adds segments to the file.
func (c *Connection) SendMore(segments int) {
	if segments > 0 {
		c.sender.setEnd(uint32(min(int64(max(c.sender.end, 1))+int64(segments), endless)))
	}
}

// SetWindow changes the receiver's window, from the next acknowledgement on.
func (c *Connection) SetWindow(segments int) { c.sender.Window = segments }

// SetSegmentBytes changes the size of the segments that are sent from now on.
func (c *Connection) SetSegmentBytes(bytes int) { c.sender.SegmentBytes = bytes }

// Receive takes a packet at either end and reports whether it was new, and not a duplicate segment.
func (c *Connection) Receive(p *netstack.Packet) bool {
	header := p.Message.(Header)
	if header.Ack {
		c.sender.acknowledged(header)
		return true
	}
	return c.receiver.receive(header.Segment, bareAckBytes+p.Payload)
}
