package entities

import (
	"math"

	"manetsim/entities/mobility"
	"manetsim/world"
)

// Layout is a way of spreading a group over its area.
type Layout string

// The layouts.
const (
	Random Layout = "random"
	Grid   Layout = "grid"
)

// Placement says where a group's nodes begin.
type Placement struct {
	At        *world.Vec   `toml:"at" excludes:"placement,positions,columns,scatter" unit:"m" doc:"[x, y] of a single node"`
	Positions []world.Vec  `toml:"positions" excludes:"placement,columns,scatter" unit:"m" doc:"[x, y] of each node; count may then be left out"`
	Layout    Layout       `toml:"placement" selects:"true" oneof:"random,grid" doc:"How the nodes are spread. A grid fills the area from corner to corner, row by row"`
	Columns   int          `toml:"columns" for:"grid" min:"0" doc:"The number of columns of the grid. With 0, the cells are as square as possible"`
	Scatter   world.Metres `toml:"scatter" for:"grid" min:"0" doc:"Each node is shifted at random by up to this distance along each axis"`
	Area      *[4]float64  `toml:"area" unit:"m" doc:"The part of the field, as [x0, y0, x1, y1], in which the group is placed. It also moves there, unless its mobility is local"`
}

// Size returns how many nodes the group has.
func (g *NodeGroup) Size() int {
	if len(g.Positions) > 0 {
		return len(g.Positions)
	}
	return g.Count
}

// placed reports whether the positions are given, and not drawn.
func (p *Placement) placed() bool { return p.At != nil || len(p.Positions) > 0 || p.Layout == Grid }

func (p *Placement) area(field world.Rect) world.Rect {
	if a := p.Area; a != nil {
		return world.Rect{Min: world.Vec{X: a[0], Y: a[1]}, Max: world.Vec{X: a[2], Y: a[3]}}
	}
	return field
}

// position returns where the group's node of an index begins.
func (g *NodeGroup) position(index int, field world.Rect, buildings mobility.Buildings, random *world.Stream) world.Vec {
	area := g.area(field)
	switch {
	case g.At != nil:
		return *g.At
	case len(g.Positions) > 0:
		return g.Positions[index]
	case g.Layout == Random:
		at, _ := mobility.Site{Area: area, Buildings: buildings}.Point(random) // the roster has found room
		return at
	}
	size, columns := area.Size(), min(g.Columns, g.Count)
	if columns == 0 {
		ratio := min(size.X/max(size.Y, 1e-9), float64(g.Count))
		columns = max(int(math.Round(math.Sqrt(float64(g.Count)*ratio))), 1)
	}
	rows := (g.Count + columns - 1) / columns
	at := area.Min.Add(world.Vec{X: along(size.X, index%columns, columns), Y: along(size.Y, index/columns, rows)})
	shift := world.Vec{X: float64(g.Scatter), Y: float64(g.Scatter)}
	cell := world.Rect{Min: at.Sub(shift), Max: at.Add(shift)}
	if g.Scatter == 0 || buildings != nil && buildings.Inside(at) {
		buildings = nil // the user has put it there
	}
	scattered, _ := mobility.Site{Area: cell, Buildings: buildings}.Point(random)
	return field.Clamp(scattered)
}

// along spreads count points evenly from 0 to length; a single one stands in the middle.
func along(length float64, index, count int) float64 {
	if count == 1 {
		return float64(length / 2)
	}
	return length * float64(index) / float64(count-1)
}
