package air

import (
	"cmp"
	"slices"

	"manetsim/hud/internal/field"
	"manetsim/hud/internal/watch"
	"manetsim/netstack"
	"manetsim/world"
)

const maxLanes = 7

// lanesOf returns a node and its nearest neighbours, or the nodes on a packet's way.
func lanesOf(state watch.State, subject field.Thing) (lanes []netstack.NodeID) {
	if j := journeyOf(state, subject); j != nil {
		for _, step := range j.Steps {
			for _, id := range [...]netstack.NodeID{step.Node, step.Peer} {
				if state.Has(id) && !slices.Contains(lanes, id) {
					lanes = append(lanes, id)
				}
			}
		}
		return lanes[:min(len(lanes), 2*maxLanes)]
	}
	if subject.Kind != field.Node {
		return nil
	}
	linked := state.Linked()
	for _, id := range state.Present() {
		if id == subject.Node || state.Status(id).Alive && (linked(subject.Node, id) || state.Senses(id, subject.Node) && linked(id, subject.Node)) {
			lanes = append(lanes, id)
		}
	}
	away := func(id netstack.NodeID) float64 {
		if id == subject.Node {
			return -1
		}
		return float64(state.Position(id).Distance(state.Position(subject.Node)))
	}
	slices.SortFunc(lanes, func(a, b netstack.NodeID) int { return cmp.Compare(away(a), away(b)) })
	lanes = lanes[:min(len(lanes), maxLanes)]
	slices.Sort(lanes)
	return lanes
}

func journeyOf(state watch.State, subject field.Thing) *watch.Journey {
	if subject.Kind != field.Packet {
		return nil
	}
	return state.Journey(subject.Packet)
}

// concerns reports whether a frame is the subject's own: from or to the node, or carrying the packet.
func concerns(x *watch.Transmission, subject field.Thing) bool {
	if subject.Kind == field.Packet {
		return x.Packet == subject.Packet
	}
	return x.From == subject.Node || x.To == subject.Node || x.To == netstack.Broadcast && slices.Contains(x.Heard, subject.Node)
}

// follow shows the subject's latest frame, or all the frames of a packet.
func (c *Chart) follow(state watch.State) {
	first, last := world.Never, world.Time(-1)
	for x := range state.Transmissions() {
		if concerns(x, c.subject) {
			first, last = x.At, max(last, x.End()+x.Reserves)
			if c.subject.Kind == field.Node {
				break
			}
		}
	}
	if last < 0 {
		last = state.Now()
	} else if c.subject.Kind == field.Packet && !c.zoomed {
		const leadIn = 1200 * world.Microsecond // room for a backoff, RTS and CTS
		c.span = min((last - first + leadIn).Scale(1.1), longestSpan)
	}
	c.end = min(last, state.Now()) + c.span/20
}

// Jump goes to the subject's next frame beyond the chart's edge, on one side or the other.
func (c *Chart) Jump(state watch.State, forward bool) {
	var found *watch.Transmission
	for x := range state.Transmissions() {
		if !concerns(x, c.subject) {
			continue
		}
		if forward && x.At > c.end || !forward && found == nil && x.End() < c.end-c.span {
			found = x
		}
	}
	switch {
	case found == nil:
		c.held = c.held && !forward
	case forward:
		c.end, c.held = found.At+c.span.Scale(0.85), true
	default:
		c.end, c.held = found.End()+c.span/20, true
	}
}

// firstSpan has room for a few of the longest frames that have lately been sent.
func firstSpan(state watch.State) world.Time {
	const lookBack = 20
	span, seen := usualSpan, 0
	for x := range state.Transmissions() {
		span = max(span, 3*x.Airtime)
		seen++
		if seen == lookBack {
			break
		}
	}
	return min(span, longestSpan)
}
