package entities

import (
	"slices"

	"manetsim/internal/segments"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Building is a closed outline of walls.
type Building struct {
	Corners []world.Vec     `toml:"corners" required:"true" unit:"m" min:"-1e8" max:"1e8" doc:"[x, y] of each corner, in order round the outline"`
	Loss    *radio.Decibels `toml:"loss_db" min:"0" max:"300" doc:"The loss for each side that a frame crosses. If you leave it out, no frame passes"`
}

// mostCorners limits one building.
const mostCorners = 1000

// sides returns the outline, anticlockwise. A corner that repeats the one before it adds no side.
func (b *Building) sides() (sides []segments.Segment) {
	var twiceArea float64
	for i, from := range b.Corners {
		if to := b.Corners[(i+1)%len(b.Corners)]; to != from {
			sides = append(sides, segments.Segment{From: from, To: to})
			twiceArea += from.Sub(b.Corners[0]).Cross(to.Sub(b.Corners[0]))
		}
	}
	if twiceArea < 0 {
		slices.Reverse(sides)
		for i, side := range sides {
			sides[i] = segments.Segment{From: side.To, To: side.From}
		}
	}
	return sides
}

func (b *Building) check() *world.SettingError {
	if len(b.Corners) > mostCorners {
		return fault("corners", "%d are more than the limit of %d for one building", len(b.Corners), mostCorners)
	}
	sides := b.sides()
	if len(sides) < 3 {
		return fault("corners", "a building needs at least three different corners")
	}
	for i, a := range sides {
		for j, b := range sides[:i] {
			meet := a.Touches(b)
			if j == i-1 || j == 0 && i == len(sides)-1 { // neighbours share a corner, and are wrong only if one doubles back
				meet = a.Along().Cross(b.Along()) == 0 && a.Along().Dot(b.Along()) < 0
			}
			if meet {
				return fault("corners", "the outline crosses itself: the side between [%g, %g] and [%g, %g] meets the side between [%g, %g] and [%g, %g]",
					b.From.X, b.From.Y, b.To.X, b.To.Y, a.From.X, a.From.Y, a.To.X, a.To.Y)
			}
		}
	}
	return nil
}

// outlines is the sides of all the buildings. It implements mobility.Buildings.
type outlines struct {
	sides []segments.Segment
	index *segments.Index
}

// Inside counts the outlines that a ray leaves and enters on its way past all the buildings.
func (o *outlines) Inside(p world.Vec) bool {
	bounds := o.index.Bounds()
	if !bounds.Contains(p) {
		return false
	}
	ray, depth := segments.Segment{From: p, To: world.Vec{X: bounds.Max.X + 1, Y: p.Y}}, 0
	o.index.Crossed(ray, func(i int) bool {
		if o.sides[i].Along().Y > 0 {
			depth++
		} else {
			depth--
		}
		return true
	})
	return depth != 0
}

func (o *outlines) Crossing(from, to world.Vec) (share float64, wall world.Vec, crosses bool) {
	o.index.Crossed(segments.Segment{From: from, To: to}, func(i int) bool {
		side := o.sides[i]
		if at := side.Side(from) / (side.Side(from) - side.Side(to)); !crosses || at < share {
			share, wall, crosses = at, side.Along(), true
		}
		return true
	})
	return share, wall, crosses
}
