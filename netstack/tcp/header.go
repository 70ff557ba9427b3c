package tcp

import "manetsim/netstack"

const (
	headerBytes    = 20
	bareAckBytes   = netstack.IPHeaderBytes + headerBytes
	sackBlockBytes = 8
	// sackOptionBytes are the option's kind and length, and two bytes that align it.
	sackOptionBytes = 4
)

// MaxSackBlocks is the most SACK blocks that a header holds.
const MaxSackBlocks = 3

// Block is a SACK block: a run of segments that has arrived after a gap. It includes From, but not To.
type Block struct{ From, To uint32 }

// Header is a TCP header.
type Header struct {
	Ack     bool
	Segment uint32 // the number of this segment, or in an acknowledgement the next one expected

	Blocks     [MaxSackBlocks]Block // newest first; those not in use are zero
	extraBytes uint16
}

// Type implements netstack.Message.
func (h Header) Type() string {
	if h.Ack {
		return "ack"
	}
	return "tcp"
}

// Bytes implements netstack.Message.
func (h Header) Bytes() int { return headerBytes + int(h.extraBytes) }
