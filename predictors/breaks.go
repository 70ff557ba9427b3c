package predictors

import (
	"math"

	"manetsim/world"
)

// Breaks predicts when links end. It stands for a location service that costs no airtime: every
// node can ask it about any other.
type Breaks interface {
	// Follow begins to track a node. If it was tracked before, the tracking starts again.
	Follow(node world.Entity)
	// Moved says that a node's future path has been replaced, or that its ranges have changed.
	Moved(node world.Entity)
	// Break returns when two followed nodes will next be out of reach of each other: world.Never if
	// they will not, and no later than now if they are already.
	Break(a, b world.Entity) world.Time
	// Path returns where a followed node is expected to go within some time from now.
	Path(node world.Entity, span world.Time) []world.Vec
}

// Ranges gives the distance up to which two nodes have a link. It is the same both ways.
type Ranges func(a, b world.Entity) world.Metres

func sameRange(reach world.Metres) Ranges {
	return func(_, _ world.Entity) world.Metres { return reach }
}

// LinkExpiration is the Link Expiration Time of Su, Lee and Gerla (2001): how long two nodes stay
// within reach if both keep their velocity. It is at most 0 if they are out of reach.
func LinkExpiration(a, b Motion, reach world.Metres) world.Time {
	offset := b.Position.Sub(a.Position)
	exit := exitAfter(offset, b.Velocity.Sub(a.Velocity), reach)
	if beyond(offset, reach) {
		return min(exit, 0)
	}
	return exit
}

func beyond(offset world.Vec, reach world.Metres) bool {
	return offset.Dot(offset) > float64(reach*reach)
}

// exitAfter returns when a moving offset leaves the circle of reach, or world.Never if it does not cross it.
func exitAfter(offset, velocity world.Vec, reach world.Metres) world.Time {
	speedSquared, miss := velocity.Dot(velocity), velocity.Cross(offset)
	discriminant := float64(speedSquared*float64(reach*reach)) - float64(miss*miss)
	if speedSquared == 0 || discriminant < 0 {
		return world.Never
	}
	return world.Seconds((math.Sqrt(discriminant) - velocity.Dot(offset)) / speedSquared)
}

// later adds a span that may be world.Never.
func later(at, span world.Time) world.Time { return min(at+span, world.Never) }
