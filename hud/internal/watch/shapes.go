package watch

import (
	"cmp"
	"iter"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// shapes holds what routers want drawn even while they are not selected.
type shapes struct {
	knownShapes []routerShapes  // in order of node
	next        netstack.NodeID // the next to be asked
	asked       int             // since the run last changed
	askedAt     moment
}

type routerShapes struct {
	node   netstack.NodeID
	shapes []netstack.Shape
	at     world.Time
	gone   bool
}

func (t *Track) knownShapes() []routerShapes { return t.shapes.knownShapes }

// lookForShapes asks one router, and returns roughly how much work that was.
func (t *Track) lookForShapes(id netstack.NodeID) (cost int) { return t.shapes.ask(t, id) }

func (s *shapes) ask(t *Track, id netstack.NodeID) (cost int) {
	d := t.Describe(id)
	always := cloneShapes(slices.DeleteFunc(slices.Clone(d.Shapes), func(shape netstack.Shape) bool { return !shape.Always }))
	i, known := slices.BinarySearchFunc(s.knownShapes, id, func(s routerShapes, id netstack.NodeID) int { return cmp.Compare(s.node, id) })
	switch {
	case len(always) > 0 && known:
		s.knownShapes[i] = routerShapes{id, always, t.Now(), false}
	case len(always) > 0:
		s.knownShapes = slices.Insert(s.knownShapes, i, routerShapes{id, always, t.Now(), false})
	case known:
		s.knownShapes[i].gone = true
	}
	for _, table := range d.Tables {
		cost += len(table.Rows)
	}
	return cost + 10
}

// pollShapes asks the routers that have shapes, and a few of the others in turn.
func (t *Track) pollShapes(budget int) {
	s, count := &t.shapes, len(t.Network().Nodes())
	if s.askedAt != t.moment() {
		s.askedAt, s.asked = t.moment(), 0
		for i, spent := 0, 0; i < len(s.knownShapes) && spent < budget; i++ {
			if !s.knownShapes[i].gone {
				spent += t.lookForShapes(s.knownShapes[i].node)
			}
		}
	}
	for ; s.asked < count && budget > 0; s.asked++ {
		s.next = (s.next + 1) % netstack.NodeID(count)
		budget -= t.lookForShapes(s.next)
	}
}

// maxNodesAskedForShapes is the most nodes that a level can have for a snapshot to ask them all.
const maxNodesAskedForShapes = 100

// copyShapes returns the knownShapes of the present for a snapshot. On a large level it asks only the
// routers that are known to have shapes.
func (t *Track) copyShapes() []routerShapes {
	copied := shapes{knownShapes: slices.Clone(t.knownShapes())}
	if t.NodeCount() <= maxNodesAskedForShapes {
		for _, id := range t.Present() {
			copied.ask(t, id)
		}
		return copied.knownShapes
	}
	for i, seen := range t.knownShapes() {
		if !seen.gone {
			copied.ask(t, seen.node)
			t.shapes.knownShapes[i].gone = copied.knownShapes[i].gone // so that it is not asked again
		}
	}
	return copied.knownShapes
}

// NodeShapes is what one router wants drawn.
type NodeShapes struct {
	Node   netstack.NodeID
	Shapes []netstack.Shape
}

// Shapes visits the shapes that are marked Always, with their strength from 1 down to 0: they fade
// slowly after their router has withdrawn them, and more slowly if only a few routers have any.
func (s State) Shapes(pace Pace) iter.Seq2[NodeShapes, float64] {
	const few = 3
	return func(yield func(NodeShapes, float64) bool) {
		knownShapes := s.knownShapes()
		for _, seen := range knownShapes {
			strength := 1.0
			if seen.gone {
				strength = fading(s.Now()-seen.at, pace.Span(2*world.Second))
			}
			if seen.gone && len(knownShapes) <= few {
				strength = max(strength, 0.6*fading(s.Now()-seen.at, pace.Span(12*world.Second)))
			}
			if strength > 0 && !yield(NodeShapes{seen.node, seen.shapes}, strength) {
				return
			}
		}
	}
}
