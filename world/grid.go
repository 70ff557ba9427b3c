package world

import "math"

// grid is the spatial index: a mark for every entity, cell by cell, so that a query reads memory in
// a few straight runs. A query makes up for the order's age by looking further, so the marks are
// sorted again only after real movement.
type grid struct {
	built         bool
	builtAt       Time
	driftAtBuild  Metres
	origin        Vec
	cellSide      float64
	cellsPerMetre float64
	columns, rows int
	cellStart     []int32 // where each cell's marks begin, and one past the last
	marks         []mark
	markOf        []int32 // by entity
	extent        float64 // no mark is further from the origin
}

// mark is a small, rough copy of a leg, measured from the grid's origin and from when it was built.
type mark struct {
	x, y, vx, vy float32
	entity       Entity
}

const entitiesPerCell = 2

// note brings an entity's mark up to date with its leg.
func (g *grid) note(e Entity, leg *Leg) {
	at := leg.At(g.builtAt).Sub(g.origin)
	g.marks[g.markOf[e]] = mark{float32(at.X), float32(at.Y), float32(leg.Velocity.X), float32(leg.Velocity.Y), e}
	g.extent = max(g.extent, math.Abs(at.X)+math.Abs(at.Y))
}

// cover appends, row by row, the runs of marks that were within reach of a point when they were sorted.
func (g *grid) cover(centre Vec, reach float64, runs [][]mark) [][]mark {
	const roundingSlack = 1e-3
	reach += roundingSlack
	for row, lastRow := g.row(centre.Y-reach), g.row(centre.Y+reach); row <= lastRow; row++ {
		// Only as much of the row as the circle can cover.
		across := max(0, math.Abs(centre.Y-g.origin.Y-float64((float64(row)+0.5)*g.cellSide))-float64(g.cellSide/2))
		half := math.Sqrt(max(0, float64(reach*reach)-float64(across*across))) + roundingSlack
		first, last := g.column(centre.X-half), g.column(centre.X+half)
		cells := g.cellStart[row*g.columns:]
		runs = append(runs, g.marks[cells[first]:cells[last+1]])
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
	g.marks = append(g.marks, make([]mark, len(legs)-len(g.marks))...)
	g.markOf = append(g.markOf, make([]int32, len(legs)-len(g.markOf))...)

	// A counting sort, filled from the back so that each counter ends at its cell's start.
	g.cellStart = append(g.cellStart[:0], make([]int32, g.columns*g.rows+1)...)
	cellOf := g.markOf // until the marks have their places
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
		g.markOf[e] = *start
		g.note(Entity(e), &legs[e])
	}
}
