// Package mac shares the medium between nodes: IEEE 802.11 DCF frame by frame, or an ideal MAC.
// It carries one packet of each node at a time and never looks inside it.
package mac

import (
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Broadcast addresses every node in range.
const Broadcast world.Entity = -1

// Kind is the type of a frame.
type Kind uint8

// The frame types.
const (
	Data Kind = iota
	RTS
	CTS
	ACK
)

// String returns the frame type's usual name.
func (k Kind) String() string { return [...]string{"DATA", "RTS", "CTS", "ACK"}[k] }

// Frame is one transmission.
type Frame struct {
	Kind     Kind
	Retry    bool   // this packet has been on the air before
	Sequence uint16 // counts the sender's packets
	From, To world.Entity
	Bytes    int
	Rate     Mbps
	Airtime  world.Time
	Reserves world.Time // the duration field: how long after its end the exchange goes on
}

// Client is the layer above. The frames and lists that it is given are valid only during the call.
type Client interface {
	// FrameSent tells that a frame has begun.
	FrameSent(f *Frame)
	// FrameEnded tells who decoded a frame, whether or not it was meant for them.
	FrameEnded(f *Frame, heard []world.Entity)
	// Received hands a node's current packet to those it was meant for, once each.
	Received(from world.Entity, by []world.Entity)
	// Finished tells that the MAC is done with a node's packet and can take another.
	// A broadcast always succeeds.
	Finished(node world.Entity, succeeded bool)
}

// MAC holds the link access of every node.
type MAC interface {
	// Add gives the next node its MAC.
	Add()
	// Send takes a node's next packet, of the given size without the MAC header.
	Send(from, to world.Entity, bytes int)
	// Abandon makes a node forget its packet, with no call of Finished.
	Abandon(node world.Entity)
	// Prefetch takes a step towards what Send will need; see prefetch.Chain.
	Prefetch(step int, node world.Entity)
}

// New returns the MAC that a valid Config describes.
func New(w *world.World, medium *radio.Medium, config Config, client Client) MAC {
	if config.Model == Ideal {
		return &ideal{world: w, medium: medium, config: config, client: client}
	}
	return newDCF(w, medium, config, client)
}
