package aodv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// Sequence is a destination sequence number. It wraps around, so compare with After and not with >.
type Sequence uint32

// After reports whether s is fresher than other, by the signed difference of RFC 3561, 6.1.
func (s Sequence) After(other Sequence) bool { return int32(s-other) > 0 }

func fresher(a, b Sequence) Sequence {
	if b.After(a) {
		return b
	}
	return a
}

// Extension is what a variant adds to a request or a reply. All receivers share it, so a relay must
// not change it. It puts a new one in its place.
type Extension interface {
	Bytes() int
}

// Request is a RREQ (RFC 3561, 5.1).
type Request struct {
	ID                  uint32
	Origin, Destination netstack.NodeID
	Flow                netstack.FlowID // NoFlow unless routes are kept per flow
	Hops                int

	OriginSequence, DestinationSequence          Sequence
	UnknownSequence, DestinationOnly, Gratuitous bool

	Stamp     world.Time // when it was sent, or 0 unless LearnTraversalTime is on
	Extension Extension
}

// Reply is a RREP (RFC 3561, 5.2), or a hello (6.9).
type Reply struct {
	Origin, Destination netstack.NodeID
	Flow                netstack.FlowID
	Hops                int
	Sequence            Sequence
	Lifetime            world.Time
	WantsAck, Hello     bool

	Stamp     world.Time // copied from the request
	Extension Extension
}

// RouteError is a RERR (RFC 3561, 5.3).
type RouteError struct {
	NoDelete    bool
	Unreachable []Unreachable
}

// Unreachable is one entry of a RouteError.
type Unreachable struct {
	Key
	Sequence Sequence
}

// ReplyAck is a RREP-ACK (RFC 3561, 5.4).
type ReplyAck struct{}

// Type implements netstack.Message.
func (*Request) Type() string { return "rreq" }

// Type implements netstack.Message.
func (r *Reply) Type() string {
	if r.Hello {
		return "hello"
	}
	return "rrep"
}

// Type implements netstack.Message.
func (*RouteError) Type() string { return "rerr" }

// Type implements netstack.Message.
func (ReplyAck) Type() string { return "rrep-ack" }

// Bytes implements netstack.Message.
func (r *Request) Bytes() int { return 24 + addedBytes(r.Flow, r.Stamp, r.Extension) }

// Bytes implements netstack.Message.
func (r *Reply) Bytes() int { return 20 + addedBytes(r.Flow, r.Stamp, r.Extension) }

// Bytes implements netstack.Message. An entry for a single flow also holds that flow's source and id.
func (e *RouteError) Bytes() int {
	bytes := 4
	for _, u := range e.Unreachable {
		bytes += 8
		if u.Flow != netstack.NoFlow {
			bytes += 5
		}
	}
	return bytes
}

// Bytes implements netstack.Message.
func (ReplyAck) Bytes() int { return 2 }

func addedBytes(flow netstack.FlowID, stamp world.Time, extension Extension) (bytes int) {
	if flow != netstack.NoFlow {
		bytes++
	}
	if stamp != 0 {
		bytes += 4
	}
	if extension != nil {
		bytes += extension.Bytes()
	}
	return bytes
}
