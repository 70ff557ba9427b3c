package world

import (
	"math"
	"slices"

	"manetsim/world/prefetch"
)

// grid is the spatial index. It is an order of the space's legs, cell by cell, so that a query
// reads memory in a few straight runs. A query makes up for the order's age by looking further,
// so the legs are sorted again only after real movement.
type grid struct {
	built         bool
	driftAtBuild  Metres
	origin        Vec
	cellSide      float64
	columns, rows int
	cellStart     []int32 // where each cell's legs begin, and one past the last
	spare         []placedLeg
	runs          [][]placedLeg // of the latest query
}

const entitiesPerCell = 2

// Sighting is an entity and its distance from a point.
type Sighting struct {
	Entity   Entity
	Distance Metres
}

// Survey appends to found every entity within a radius of a point, border included.
// The order has no meaning, and depends on earlier queries.
func (s *Space) Survey(centre Vec, radius Metres, found []Sighting) []Sighting {
	if g := &s.grid; !g.built || float64(s.Drift()-g.driftAtBuild) > g.cellSide/4 {
		s.sortLegs()
	}
	s.cover(centre, radius)
	runs, fetched := s.grid.runs, 0
	for i, run := range runs {
		// A CPU can wait for only so many lines at once, so stay a little ahead.
		for ; prefetch.Pays(len(s.legs)) && fetched < min(i+3, len(runs)); fetched++ {
			prefetch.All(runs[fetched])
		}
		found = sight(run, s.world.now, centre, radius, found)
	}
	return found
}

// cover finds, row by row, the runs of legs that may be within a radius of a point.
func (s *Space) cover(centre Vec, radius Metres) {
	const roundingSlack = 1e-3
	g := &s.grid
	reach := float64(radius+s.Drift()-g.driftAtBuild) + roundingSlack
	g.runs = g.runs[:0]
	for row, lastRow := g.row(centre.Y-reach), g.row(centre.Y+reach); row <= lastRow; row++ {
		// Only as much of the row as the circle can cover.
		across := max(0, math.Abs(centre.Y-g.origin.Y-float64((float64(row)+0.5)*g.cellSide))-float64(g.cellSide/2))
		half := math.Sqrt(max(0, float64(reach*reach)-float64(across*across))) + roundingSlack
		first, last := g.column(centre.X-half), g.column(centre.X+half)
		cells := g.cellStart[row*g.columns:]
		g.runs = append(g.runs, s.legs[cells[first]:cells[last+1]])
	}
}

// sight writes every leg at the end of found and keeps those in the radius, which spares a branch
// that could not be predicted.
func sight(legs []placedLeg, now Time, centre Vec, radius Metres, found []Sighting) []Sighting {
	count := len(found)
	found = slices.Grow(found, len(legs))[:count+len(legs)]
	for i := range legs {
		distance, within := legs[i].At(now).Distance(centre), 0
		if distance <= radius {
			within = 1
		}
		found[count] = Sighting{legs[i].entity, distance}
		count += within
	}
	return found[:count]
}

// Near is Survey without the distances.
func (s *Space) Near(centre Vec, radius Metres, found []Entity) []Entity {
	s.sightings = s.Survey(centre, radius, s.sightings[:0])
	for _, sighting := range s.sightings {
		found = append(found, sighting.Entity)
	}
	return found
}

func (g *grid) column(x float64) int { return g.along(x-g.origin.X, g.columns) }
func (g *grid) row(y float64) int    { return g.along(y-g.origin.Y, g.rows) }

func (g *grid) along(offset float64, cells int) int {
	const beyondAnyGrid = 1e9
	switch cell := offset / g.cellSide; {
	case cell <= 0:
		return 0
	case cell < beyondAnyGrid:
		return min(int(cell), cells-1)
	}
	return cells - 1
}

func (s *Space) sortLegs() {
	g, now := &s.grid, s.world.now
	var bounds Rect
	for i := range s.legs {
		at := s.legs[i].At(now)
		if i == 0 {
			bounds = Rect{at, at}
		}
		bounds = bounds.Include(at)
	}
	size, cells := bounds.Size(), float64(len(s.legs)/entitiesPerCell+1)
	// The second term keeps the number of cells in bounds when everyone stands in a line.
	g.cellSide = max(math.Sqrt(size.X*size.Y/cells), max(size.X, size.Y)/cells, 1)
	g.origin, g.columns, g.rows = bounds.Min, int(size.X/g.cellSide)+1, int(size.Y/g.cellSide)+1
	g.built, g.driftAtBuild = true, s.Drift()
	cellOf := func(leg *placedLeg) *int32 {
		at := leg.At(now)
		return &g.cellStart[g.row(at.Y)*g.columns+g.column(at.X)]
	}

	// A counting sort, filled from the back so that each counter ends at its cell's start.
	g.cellStart = append(g.cellStart[:0], make([]int32, g.columns*g.rows+1)...)
	for i := range s.legs {
		*cellOf(&s.legs[i])++
	}
	for i := 1; i < len(g.cellStart); i++ {
		g.cellStart[i] += g.cellStart[i-1]
	}
	sorted := slices.Grow(g.spare[:0], len(s.legs))[:len(s.legs)]
	for i := len(s.legs) - 1; i >= 0; i-- {
		start := cellOf(&s.legs[i])
		*start--
		sorted[*start], s.place[s.legs[i].entity] = s.legs[i], *start
	}
	s.legs, g.spare = sorted, s.legs
}
