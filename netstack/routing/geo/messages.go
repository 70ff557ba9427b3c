package geo

import "manetsim/world"

const (
	floatBytes    = 8
	positionBytes = 2 * floatBytes
	levelBytes    = 4
	sequenceBytes = 4
)

// header is what a request carries besides AODV's fields.
type header struct {
	origin, previous, destination world.Vec
	located                       bool    // whether the destination's position is known
	angle                         degrees // sent as the request level

	// Only lar-zone says how far the destination may have moved from that position.
	hasRadius bool
	radius    world.Metres
}

func (h *header) Bytes() int {
	bytes := 3*positionBytes + levelBytes
	if h.hasRadius {
		bytes += floatBytes
	}
	return bytes
}

// limited reports whether the request must stay inside a zone.
func (h *header) limited() bool { return h.angle < fullCircle }

// replyHeader is what a reply carries besides AODV's fields: the position of its destination. In a
// hello, the destination is the sender.
type replyHeader struct {
	position world.Vec
	known    bool
	origin   *geoEntry // of the request, with OriginInReplies
}

func (w *replyHeader) Bytes() int {
	if w.origin != nil {
		return 2*positionBytes + sequenceBytes
	}
	return positionBytes
}
