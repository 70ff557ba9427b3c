package foreign

import (
	"io"

	"manetsim/netstack"
	"manetsim/world"
)

// negligibleDistance is a distance too small to matter, in metres.
const negligibleDistance = 1e-6

// legWriter follows one node and writes a setdest for each of its legs.
type legWriter struct {
	scriptWriter
	space *world.Space
	field world.Rect
	node  netstack.NodeID
	timer *world.Timer // wakes it when the node has begun a leg

	placed bool
	leg    world.Leg // the last one written
}

func writeMovement(w io.Writer, network *netstack.Network, field world.Rect) {
	writers := map[netstack.NodeID]*legWriter{}
	network.Observe(func(e *netstack.Event) {
		l := writers[e.Node]
		if l == nil {
			l = &legWriter{scriptWriter: scriptWriter{w}, space: network.Space(), field: field, node: e.Node}
			l.timer, writers[e.Node] = network.World().NewTimer(l.writeLeg), l
		}
		l.timer.At(e.At)
	}, netstack.NodeStarted, netstack.NodeMoved)
}

func (l *legWriter) writeLeg() {
	now, here, leg := l.space.Now(), l.space.Position(l.node), l.space.LegAhead(l.node, 0)
	switch gap := float64(l.leg.At(now).Distance(here)); {
	case !l.placed:
		start := here.Sub(l.field.Min)
		l.line("$node_(%d) set X_ %.12f\n$node_(%[1]d) set Y_ %.12[3]f\n$node_(%[1]d) set Z_ 0.0", l.node, start.X, start.Y)
	case gap > negligibleDistance:
		// Setting X_ and Y_ in a running ns-2 leaves its list of neighbours stale, so a jump is a very fast leg that ends now.
		l.setdest(max(now-world.Seconds(gap/topSpeed)-world.Nanosecond, l.leg.Start), here, topSpeed)
	case now < l.leg.End && l.leg.Velocity != leg.Velocity && leg.Velocity == (world.Vec{}):
		l.setdest(now, here, 0)
	}
	if leg.Velocity != (world.Vec{}) {
		l.setdest(now, leg.At(leg.End), min(leg.Velocity.Length(), topSpeed))
	}
	l.placed, l.leg = true, leg
	l.timer.At(leg.End)
}

// setdest moves a destination on the field's border slightly inward, because ns-2 refuses it otherwise.
func (l *legWriter) setdest(at world.Time, to world.Vec, speed float64) {
	margin := world.Vec{X: negligibleDistance, Y: negligibleDistance}
	to = world.Rect{Min: margin, Max: l.field.Size().Sub(margin)}.Clamp(to.Sub(l.field.Min))
	l.at(at, "$node_(%d) setdest %.12f %.12f %.12f", l.node, to.X, to.Y, speed)
}
