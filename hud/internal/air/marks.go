// Package air is the sequence chart: what a few nodes sent, received and waited for, on a time axis.
package air

import (
	"cmp"
	"fmt"
	"slices"

	"manetsim/hud/internal/watch"
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// Kind is what a Mark stands for.
type Kind uint8

// The kinds of mark, in the order in which they are drawn.
const (
	NAV      Kind = iota // the node keeps silent for an exchange that it overheard
	Backoff              // it counts down slots
	Missed               // a frame for it was too weak, or it was not listening
	Received             // it decoded a frame that was meant for it
	Collided             // a frame for it was lost while another was on the air there
	Sent
)

// Mark is one bar in a node's lane.
type Mark struct {
	Kind        Kind
	Node        netstack.NodeID
	From, Until world.Time
	Frame       *watch.Transmission // nil for a backoff
	Other       netstack.NodeID     // the sender of what a frame collided with
	Backoff     mac.Backoff
}

// longestExchange is how long before a stretch of time a frame can begin and still matter in it.
const longestExchange = 100 * world.Millisecond

// Marks returns what happened at some nodes in a stretch of time, as far as the app remembers it.
func Marks(state watch.State, lanes []netstack.NodeID, from, until world.Time) (marks []Mark) {
	frames, linked := framesAround(state, lanes, from, until), state.Linked()
	for i, x := range frames {
		for _, node := range lanes {
			if mark, shown := markOf(state, linked, frames, i, node); shown && mark.Until >= from && mark.From <= until {
				mark.Node, mark.Frame = node, x
				marks = append(marks, mark)
			}
		}
	}
	for b := range state.Backoffs() {
		end := b.From + world.Time(b.Slots)*state.Level.MAC.Slot
		if b.Slots > 0 && end >= from && b.From <= until && slices.Contains(lanes, b.Node) {
			marks = append(marks, Mark{Kind: Backoff, Node: b.Node, From: b.From, Until: end, Backoff: *b})
		}
	}
	slices.SortStableFunc(marks, func(a, b Mark) int { return cmp.Compare(a.Kind, b.Kind) })
	return marks
}

// framesAround returns the frames that the lanes' nodes could sense, newest first.
func framesAround(state watch.State, lanes []netstack.NodeID, from, until world.Time) (frames []*watch.Transmission) {
	near := map[netstack.NodeID]bool{}
	for x := range state.Transmissions() {
		if x.At < from-longestExchange {
			break
		}
		if _, known := near[x.From]; !known {
			near[x.From] = slices.ContainsFunc(lanes, func(node netstack.NodeID) bool { return state.Senses(x.From, node) })
		}
		if near[x.From] && x.At <= until+longestExchange {
			frames = append(frames, x)
		}
	}
	return frames
}

func markOf(state watch.State, linked func(from, to netstack.NodeID) bool, frames []*watch.Transmission, index int, node netstack.NodeID) (mark Mark, shown bool) {
	x := frames[index]
	mark = Mark{From: x.At, Until: x.End()}
	heard, broadcast := slices.Contains(x.Heard, node), x.To == netstack.Broadcast
	switch {
	case x.From == node:
		mark.Kind = Sent
	case !x.Ended:
		return mark, false
	case heard && (broadcast || x.To == node):
		mark.Kind = Received
	case heard:
		return Mark{Kind: NAV, From: x.End(), Until: x.End() + x.Reserves}, x.Reserves > 0
	case slices.Contains(x.CollidedAt, node):
		mark.Kind, mark.Other = Collided, overlapping(state, frames, index, node)
	case !linked(x.From, node):
		mark.Kind = Missed
		return mark, x.To == node
	case broadcast || x.To == node:
		mark.Kind, mark.Other = Missed, overlapping(state, frames, index, node)
		if mark.Other == node {
			mark.Kind = Collided
		}
	default:
		return mark, false
	}
	return mark, true
}

// overlapping returns the sender of another frame that a node sensed or sent during one, or NoNode.
func overlapping(state watch.State, frames []*watch.Transmission, index int, node netstack.NodeID) netstack.NodeID {
	const nearby = 64 // frames, before and after
	x := frames[index]
	for _, other := range frames[max(index-nearby, 0):min(index+nearby, len(frames))] {
		if other != x && other.At < x.End() && x.At < other.End() && state.Senses(other.From, node) {
			return other.From
		}
	}
	return netstack.NoNode
}

// What says what the mark's node did, as words to follow its name.
func (m *Mark) What() string {
	x, span := m.Frame, spanText(m.Until-m.From)
	switch m.Kind {
	case Backoff:
		return fmt.Sprintf("counted down %s of backoff; %d are left, and the contention window is %d", watch.Plural(m.Backoff.Slots, "slot"), m.Backoff.Left, m.Backoff.Window)
	case NAV:
		return fmt.Sprintf("overheard %s from %d, and set its NAV for %s", x.Label, x.From, span)
	case Missed:
		return fmt.Sprintf("could not decode %s from %d", x.Label, x.From)
	case Received:
		return fmt.Sprintf("received %s from %d", x.Label, x.From)
	case Collided:
		switch m.Other {
		case m.Node:
			return fmt.Sprintf("lost %s from %d, because it was sending", x.Label, x.From)
		case netstack.NoNode:
			return fmt.Sprintf("lost %s from %d in a collision", x.Label, x.From)
		}
		return fmt.Sprintf("lost %s from %d, which collided with a frame from %d", x.Label, x.From, m.Other)
	}
	verb := "sent"
	if x.Retry {
		verb = "sent again"
	}
	return fmt.Sprintf("%s %s to %s: %d bytes at %g Mb/s, %s", verb, x.Label, watch.PeerName(x.To), x.Bytes, x.Rate, span)
}

func spanText(span world.Time) string {
	switch {
	case span < world.Millisecond:
		return fmt.Sprintf("%.4g µs", 1e6*span.Seconds())
	case span < world.Second:
		return fmt.Sprintf("%.4g ms", 1e3*span.Seconds())
	}
	return fmt.Sprintf("%.4g s", span.Seconds())
}
