package mobility

import (
	"slices"

	"manetsim/world"
)

// Origin is where a node was placed, with the random numbers that decide how it moves from there.
// It is not for new code, like NewMovers, which takes it.
type Origin struct {
	At     world.Vec
	Random world.Stream
}

// NewMovers returns a mover for each of some nodes that start together, or nil for a node that stays.
// A model may start a node away from its origin, for example on a street or with its group.
// It is not for new code. Give a node group a Config, and package entities calls it.
func (c *Config) NewMovers(site Site, nodes []Origin) []world.Mover {
	if site.Buildings == nil {
		site.Buildings = noBuildings{}
	}
	movers := make([]world.Mover, 0, len(nodes))
	switch {
	case len(nodes) == 0:
	case c.Model == Manhattan:
		return newManhattanMovers(c, site, nodes)
	case c.Model == Group:
		size := c.GroupSize
		if size == 0 {
			size = len(nodes)
		}
		for members := range slices.Chunk(nodes, size) {
			movers = append(movers, newGroup(c, site, members)...)
		}
	default:
		for _, node := range nodes {
			movers = append(movers, c.newIndependentMover(site, node))
		}
	}
	return movers
}

// NewMover is NewMovers for one node that stands at a point of an open area.
func (c *Config) NewMover(at world.Vec, area world.Rect, random world.Stream) world.Mover {
	return c.NewMovers(Site{Area: area, Placed: true}, []Origin{{at, random}})[0]
}

func (c *Config) newIndependentMover(site Site, node Origin) world.Mover {
	area := site.Area
	if c.Local != nil {
		half := c.Local.Scale(0.5)
		area = world.Rect{Min: area.Clamp(node.At.Sub(half)), Max: area.Clamp(node.At.Add(half))}
	}
	r := randomMover{c, terrain{area, site.Buildings}, node.Random}
	switch c.Model {
	case Waypoints:
		return &script{orders: c.Waypoints}
	case RandomWaypoint:
		return &randomWaypoint{randomMover: r, resting: c.Start == Paused, needsSteadyStart: c.Start == Steady}
	case RandomWalk:
		return &randomWalk{randomMover: r}
	case GaussMarkov:
		return newGaussMarkov(r)
	}
	return nil
}

// randomMover is what the random models share.
type randomMover struct {
	config *Config
	terrain
	random world.Stream
}

// shortestCycle keeps a node that is very fast, or has no room, from turning endlessly at one instant.
const shortestCycle = world.Millisecond

// maxTries limits how often a random choice that does not fit is drawn again.
const maxTries = 100
