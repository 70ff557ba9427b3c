package predictors

import (
	"cmp"
	"slices"

	"manetsim/world"
)

// link is a pair of nodes, the lower id in the upper half, so that links sort as numbers.
type link uint64

func linkOf(a, b world.Entity) link { return link(min(a, b))<<32 | link(max(a, b)) }

func (l link) ends() (a, b world.Entity) { return world.Entity(l >> 32), world.Entity(uint32(l)) }

// graph is a sorted set of links.
type graph []link

// nodePosition is where a node is, or is thought to be.
type nodePosition struct {
	node world.Entity
	at   world.Vec
}

// graphOf returns the pairs that are within reach of each other. It reorders spots.
func graphOf(positions []nodePosition, reach world.Metres) (g graph) {
	slices.SortFunc(positions, func(a, b nodePosition) int { return cmp.Compare(a.at.X, b.at.X) })
	for i, a := range positions {
		for _, b := range positions[i+1:] {
			if b.at.X-a.at.X > float64(reach) {
				break
			}
			if a.at.Distance(b.at) <= reach {
				g = append(g, linkOf(a.node, b.node))
			}
		}
	}
	slices.Sort(g)
	return g
}

// graphWith is graphOf for links whose ranges differ. The spots must be in the order of their nodes.
func graphWith(positions []nodePosition, ranges Ranges) (g graph) {
	for i, a := range positions {
		for _, b := range positions[i+1:] {
			if a.at.Distance(b.at) <= ranges(a.node, b.node) {
				g = append(g, linkOf(a.node, b.node))
			}
		}
	}
	return g
}

func (g graph) has(l link) bool {
	_, found := slices.BinarySearch(g, l)
	return found
}

// changesTo returns the links that are in one graph and not in the other.
func (g graph) changesTo(other graph) (changed graph) {
	for len(g) > 0 && len(other) > 0 {
		switch {
		case g[0] < other[0]:
			changed, g = append(changed, g[0]), g[1:]
		case other[0] < g[0]:
			changed, other = append(changed, other[0]), other[1:]
		default:
			g, other = g[1:], other[1:]
		}
	}
	return append(append(changed, g...), other...)
}

func (g graph) shared(other graph) (count int) {
	for _, l := range g {
		if other.has(l) {
			count++
		}
	}
	return count
}

// distance is Jaccard's: the share of the links in either graph that are not in both.
// Two empty graphs agree, so their distance is 0.
func (g graph) distance(other graph) float64 {
	both := g.shared(other)
	either := len(g) + len(other) - both
	if either == 0 {
		return 0
	}
	return float64(either-both) / float64(either)
}

// linkErrors returns one step's IPLS and IPLC.
func linkErrors(before, actual, predicted graph) (state, change float64) {
	return actual.distance(predicted), before.changesTo(actual).distance(before.changesTo(predicted))
}
