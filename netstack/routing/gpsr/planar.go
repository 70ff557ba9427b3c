package gpsr

import (
	"slices"

	"manetsim/world"
)

// planarNeighbours returns the neighbours whose links belong to the planar graph (2.3). It works them
// out from the latest positions at each call, because only perimeter mode needs them.
func (r *router) planarNeighbours(here world.Vec) []neighbour {
	now := r.node.Now()
	live := slices.DeleteFunc(slices.Clone(r.neighbours), func(n neighbour) bool { return !n.relays(now) || n.position == here })
	var planar []neighbour
	for _, v := range live {
		removes := func(w neighbour) bool {
			if w.position == v.position { // nodes in one place count as one: the lowest id
				return w.id < v.id
			}
			return r.params.Graph.isWitness(here, v.position, w.position)
		}
		if !slices.ContainsFunc(live, removes) {
			planar = append(planar, v)
		}
	}
	return planar
}

// isWitness reports whether a node at w takes the link from u to v out of the graph.
func (g planarGraph) isWitness(u, v, w world.Vec) bool {
	link := squaredDistance(u, v)
	inLune := max(squaredDistance(u, w), squaredDistance(v, w)) < link
	if g == gabriel {
		// The link is the diameter of a circle. A witness on that circle counts, with room for rounding,
		// because otherwise a square would keep both diagonals.
		const rounding = 1e-9
		return inLune && u.Sub(w).Dot(v.Sub(w)) <= rounding*link
	}
	return inLune
}

// counterclockwise returns the first of some neighbours that a line from here meets as it turns
// counterclockwise from a start. The start itself comes last, after a whole turn.
func counterclockwise(neighbours []neighbour, here world.Vec, start neighbour) (first neighbour) {
	const wholeTurn = 4
	least := 2.0 * wholeTurn
	for _, n := range neighbours {
		angle := pseudoAngle(start.position.Sub(here), n.position.Sub(here))
		if n.id == start.id || angle == 0 {
			angle = wholeTurn
		}
		if angle < least {
			first, least = n, angle
		}
	}
	return first
}

// pseudoAngle rises from 0 to 4 as the counterclockwise angle from a to b does to a whole turn. It
// needs no trigonometry, and so is the same on every CPU.
func pseudoAngle(a, b world.Vec) float64 {
	x, y := a.Dot(b), a.Cross(b)
	switch {
	case y == 0 && x >= 0:
		return 0
	case y >= 0:
		return 1 - x/(max(x, -x)+y)
	}
	return 3 + x/(max(x, -x)-y)
}

// crossing returns where a link, from a to b, crosses the segment from p to q.
func crossing(a, b, p, q world.Vec) (point world.Vec, crosses bool) {
	line := q.Sub(p)
	sideA, sideB := line.Cross(a.Sub(p)), line.Cross(b.Sub(p))
	if sideA < 0 { // so that both ends of the link get the very same point
		a, b, sideA, sideB = b, a, sideB, sideA
	}
	if sideA <= 0 || sideB >= 0 {
		return point, false
	}
	point = a.Add(b.Sub(a).Scale(sideA / (sideA - sideB)))
	along := point.Sub(p).Dot(line)
	return point, along > 0 && along <= line.Dot(line)
}

func squaredDistance(a, b world.Vec) float64 {
	d := a.Sub(b)
	return d.Dot(d)
}

// nearer reports whether a is nearer to a target than b is.
func nearer(a, b, target world.Vec) bool {
	return squaredDistance(a, target) < squaredDistance(b, target)
}
