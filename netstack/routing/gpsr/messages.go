package gpsr

import (
	"manetsim/netstack"
	"manetsim/world"
)

// A position is two floats of four bytes (2.1).
const addressBytes, positionBytes = 4, 8

// beacon tells a node's position to its neighbours. It is sent alone or on a data packet.
type beacon struct {
	position world.Vec
	selfish  bool // the sender relays nothing; this is not in the paper
}

func (*beacon) Type() string { return "beacon" }
func (*beacon) Bytes() int   { return addressBytes + positionBytes }

// header is what a data packet carries (2.4). Each hop attaches a new one.
type header struct {
	target world.Vec // D, the destination's position when the packet left its source

	sender    beacon // of the node that sent this hop
	hasSender bool

	perimeter      bool      // M; the fields below are only for that mode
	perimeterEntry world.Vec // Lp, where greedy forwarding failed
	faceEntry      world.Vec // Lf, where the line from there to the target entered the present face
	firstEdge      edge      // e0, on that face
}

type edge struct{ from, to netstack.NodeID }

func (*header) Type() string { return "gpsr" }

func (h *header) Bytes() int {
	const modeBytes = 4 // a flag, in a word of its own
	bytes := modeBytes + positionBytes
	if h.hasSender {
		bytes += addressBytes + positionBytes
	}
	if h.perimeter {
		bytes += 2*positionBytes + 2*addressBytes
	}
	return bytes
}
