package world

import "math"

// grid is the spatial index. It holds a rough copy of every entity's leg, sorted by cell, so that a query
// reads memory in order. A query looks as much further as entities may have moved since they were
// sorted, so they seldom need to be sorted again.
type grid struct {
	built         bool
	builtAt       Time
	driftAtBuild  Metres
	origin        Vec
	cellSide      float64
	cellsPerMetre float64
	columns, rows int
	cellStart     []int32 // where each cell's legs begin, and one past the last
	roughLegs     []roughLeg
	indexOf       []int32 // by entity
	extent        float64 // no rough leg is further from the origin
}

// roughLeg is a small, rough copy of a leg, measured from the grid's origin and from when it was built.
type roughLeg struct {
	x, y, vx, vy float32
	entity       Entity
}

const entitiesPerCell = 2

// update brings an entity's rough leg up to date.
func (g *grid) update(e Entity, leg *Leg) {
	at := leg.At(g.builtAt).Sub(g.origin)
	g.roughLegs[g.indexOf[e]] = roughLeg{float32(at.X), float32(at.Y), float32(leg.Velocity.X), float32(leg.Velocity.Y), e}
	g.extent = max(g.extent, math.Abs(at.X)+math.Abs(at.Y))
}

// cellsAround appends, row by row, the rough legs that were within reach of a point when they were sorted.
func (g *grid) cellsAround(centre Vec, reach float64, runs [][]roughLeg) [][]roughLeg {
	const roundingSlack = 1e-3
	reach += roundingSlack
	for row, lastRow := g.row(centre.Y-reach), g.row(centre.Y+reach); row <= lastRow; row++ {
		// Only as much of the row as the circle can cover.
		across := max(0, math.Abs(centre.Y-g.origin.Y-float64((float64(row)+0.5)*g.cellSide))-float64(g.cellSide/2))
		half := math.Sqrt(max(0, float64(reach*reach)-float64(across*across))) + roundingSlack
		first, last := g.column(centre.X-half), g.column(centre.X+half)
		cells := g.cellStart[row*g.columns:]
		runs = append(runs, g.roughLegs[cells[first]:cells[last+1]])
	}
	return runs
}

func (g *grid) column(x float64) int { return g.along(x-g.origin.X, g.columns) }
func (g *grid) row(y float64) int    { return g.along(y-g.origin.Y, g.rows) }

func (g *grid) along(offset float64, cells int) int {
	const beyondAnyGrid = 1e9
	switch cell := offset * g.cellsPerMetre; {
	case cell <= 0:
		return 0
	case cell < beyondAnyGrid:
		return min(int(cell), cells-1)
	}
	return cells - 1
}

func (g *grid) build(legs []Leg, now Time, drift Metres) {
	var bounds Rect
	for i := range legs {
		at := legs[i].At(now)
		if i == 0 {
			bounds = Rect{at, at}
		}
		bounds = bounds.Include(at)
	}
	size, cells := bounds.Size(), float64(len(legs)/entitiesPerCell+1)
	// The second term keeps the number of cells in bounds when everyone stands in a line.
	g.cellSide = max(math.Sqrt(size.X*size.Y/cells), max(size.X, size.Y)/cells, 1)
	g.cellsPerMetre = 1 / g.cellSide
	g.origin, g.columns, g.rows = bounds.Min, int(size.X/g.cellSide)+1, int(size.Y/g.cellSide)+1
	g.built, g.builtAt, g.driftAtBuild, g.extent = true, now, drift, 0
	g.roughLegs = append(g.roughLegs, make([]roughLeg, len(legs)-len(g.roughLegs))...)
	g.indexOf = append(g.indexOf, make([]int32, len(legs)-len(g.indexOf))...)

	// A counting sort, filled from the back so that each counter ends at its cell's start.
	g.cellStart = append(g.cellStart[:0], make([]int32, g.columns*g.rows+1)...)
	cellOf := g.indexOf // until the rough legs have their places
	for e := range legs {
		at := legs[e].At(now)
		cellOf[e] = int32(g.row(at.Y)*g.columns + g.column(at.X))
		g.cellStart[cellOf[e]]++
	}
	for i := 1; i < len(g.cellStart); i++ {
		g.cellStart[i] += g.cellStart[i-1]
	}
	for e := len(legs) - 1; e >= 0; e-- {
		start := &g.cellStart[cellOf[e]]
		*start--
		g.indexOf[e] = *start
		g.update(Entity(e), &legs[e])
	}
}
