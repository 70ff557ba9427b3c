package mobility

import "manetsim/world"

// Buildings are what random movement keeps out of. It never crosses an outline, so a node that is
// put inside one stays inside. It is not for new code. Give the buildings in the level.
type Buildings interface {
	// Inside reports whether a point is in a building.
	Inside(p world.Vec) bool
	// Crossing finds the first outline on the straight way between two points. It returns how far
	// along the way that is, from 0 to 1, and a vector along the wall.
	Crossing(from, to world.Vec) (share float64, wall world.Vec, crosses bool)
}

// Site is where some nodes move. It is not for new code, like NewMovers, which takes it.
type Site struct {
	Area      world.Rect
	Buildings Buildings // nil if there are none
	Placed    bool      // the nodes' origins were chosen by the user, and not at random
}

// Point draws a uniform point of the area that is in no building, and reports whether it found one.
func (s Site) Point(random *world.Stream) (p world.Vec, found bool) {
	for range maxTries * maxTries {
		p = random.Point(s.Area)
		if s.Buildings == nil || !s.Buildings.Inside(p) {
			return p, true
		}
	}
	return p, false
}

type noBuildings struct{}

func (noBuildings) Inside(world.Vec) bool { return false }

func (noBuildings) Crossing(_, _ world.Vec) (float64, world.Vec, bool) { return 0, world.Vec{}, false }

// terrain is the area and the buildings among which one node moves.
type terrain struct {
	area      world.Rect
	buildings Buildings
}

func (g *terrain) inSight(from, to world.Vec) bool {
	_, _, blocked := g.buildings.Crossing(from, to)
	return !blocked
}

// farthestTowards returns the goal, or the point before the first building on the way to it.
func (g *terrain) farthestTowards(from, to world.Vec) world.Vec {
	if share, _, blocked := g.buildings.Crossing(from, to); blocked {
		return pointBefore(from, to, share)
	}
	return to
}

// clearance is how many metres before a wall a node stops. It is far more than any rounding error.
const clearance = 0.01

// pointBefore returns the point just before a share of the way.
func pointBefore(from, to world.Vec, share float64) world.Vec {
	way := to.Sub(from)
	return from.Add(way.Scale(max(0, share-clearance/way.Length())))
}
