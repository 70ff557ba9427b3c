package world

import (
	"math"
	"slices"
)

// Near appends to found every entity within a radius of a point, border included.
// The order has no meaning, and depends on earlier queries.
func (s *Space) Near(centre Vec, radius Metres, found []Entity) []Entity {
	within, _ := s.Rings(centre, radius, radius)
	return append(found, within...)
}

// Rings is Near for two radii at once: it returns the entities within the inner one, and the others
// within the outer, which must be no smaller. The lists are the caller's until the next query.
//
// It is not for new code, which should call Near. The grid's rough legs decide for nearly all entities,
// and only those very near a border are measured exactly.
func (s *Space) Rings(centre Vec, inner, outer Metres) (within, between []Entity) {
	g, q := &s.grid, &s.query
	if !g.built || float64(s.Drift()-g.driftAtBuild) > g.cellSide/4 {
		g.build(s.legs, s.world.now, s.Drift())
	}
	offset, age := centre.Sub(g.origin), (s.world.now - g.builtAt).Seconds()
	// Each of a dozen roundings to float32 is off by at most 6e-8 of this sum.
	tolerance := Metres(1e-6 * (1 + g.extent + float64(float64(s.topSpeed)*age) + math.Abs(offset.X) + math.Abs(offset.Y) + math.Abs(float64(outer))))
	innerEdge, outerEdge := newBorder(inner, tolerance), newBorder(outer, tolerance)

	q.runs, q.distances = g.cellsAround(centre, float64(outer+s.Drift()-g.driftAtBuild), q.runs[:0]), q.distances[:0]
	for _, run := range q.runs {
		q.distances = measureRoughly(run, float32(offset.X), float32(offset.Y), float32(age), outerEdge.from+outerEdge.width, q.distances)
	}

	q.sorted = slices.Grow(q.sorted[:0], len(q.distances))[:len(q.distances)]
	rest, front, back := q.distances, 0, len(q.sorted)
	for {
		rest, front, back = splitAtBorder(rest, innerEdge, outerEdge.from, q.sorted, front, back)
		if len(rest) == 0 {
			return q.sorted[:front:front], q.sorted[back:]
		}
		e := rest[0].entity
		switch distance := s.Position(e).Distance(centre); {
		case distance <= inner:
			q.sorted[front], front = e, front+1
		case distance <= outer:
			q.sorted[back-1], back = e, back-1
		}
		rest = rest[1:]
	}
}

// query is the scratch space of Rings.
type query struct {
	runs      [][]roughLeg
	distances []roughDistance
	sorted    []Entity
}

type roughDistance struct {
	entity Entity
	square roughSquare
}

// roughSquare is a squared distance as the bits of a float32, which compare as the numbers do.
type roughSquare uint32

// border is the squares that could lie on either side of a radius.
type border struct{ from, width roughSquare }

func newBorder(radius, tolerance Metres) border {
	const tooMuch = 1e9 // squares could overflow
	if !(tolerance < tooMuch) {
		return border{0, math.MaxUint32}
	}
	square := func(m Metres) roughSquare { return roughSquare(math.Float32bits(float32(max(m, 0) * max(m, 0)))) }
	return border{square(radius - tolerance), square(radius+tolerance) - square(radius-tolerance)}
}

// measureRoughly writes every rough leg at the end of found and keeps those up to a limit, which spares a branch
// that could not be predicted.
func measureRoughly(roughLegs []roughLeg, x, y, age float32, limit roughSquare, found []roughDistance) []roughDistance {
	count := len(found)
	found = slices.Grow(found, len(roughLegs))[:count+len(roughLegs)]
	for i := range roughLegs {
		m, near := &roughLegs[i], 0
		dx, dy := m.x-x+float32(m.vx*age), m.y-y+float32(m.vy*age)
		square := roughSquare(math.Float32bits(float32(dx*dx) + float32(dy*dy)))
		if square <= limit {
			near = 1
		}
		found[count] = roughDistance{m.entity, square}
		count += near
	}
	return found[:count]
}

// splitAtBorder fills sorted from the front with those inside a border and from the back with those outside,
// until it meets one on the border or as far off as limit. It returns what is left of all three.
//
//go:noinline
func splitAtBorder(distances []roughDistance, inner border, limit roughSquare, sorted []Entity, front, back int) ([]roughDistance, int, int) {
	for i, seen := range distances {
		if seen.square-inner.from <= inner.width || seen.square >= limit {
			return distances[i:], front, back
		}
		inside := 0
		if seen.square < inner.from {
			inside = 1
		}
		sorted[front], sorted[back-1] = seen.entity, seen.entity
		front, back = front+inside, back-1+inside
	}
	return nil, front, back
}
