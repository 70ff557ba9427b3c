package geo

import (
	"math"

	"manetsim/netstack"
	"manetsim/world"
	"manetsim/world/portable"
)

type degrees float64

const fullCircle degrees = 360

// Unit names the unit in listings.
func (degrees) Unit() string { return "deg" }

func (d degrees) radians() float64 { return float64(float64(d) * (math.Pi / 180)) }

// zone is an area, border included, whose nodes may pass a request on.
type zone interface {
	contains(world.Vec) bool
	outline() netstack.Shape
	String() string
}

// rectangle is LAR's first scheme.
type rectangle world.Rect

// rectangleAround returns the smallest upright rectangle that holds a point and a circle.
func rectangleAround(point, centre world.Vec, radius world.Metres) rectangle {
	corner := world.Vec{X: float64(radius), Y: float64(radius)}
	return rectangle(world.Rect{Min: centre.Sub(corner), Max: centre.Add(corner)}.Include(point))
}

func (r rectangle) contains(p world.Vec) bool { return world.Rect(r).Contains(p) }

func (r rectangle) outline() netstack.Shape {
	return netstack.Shape{Kind: netstack.Area, Points: []world.Vec{r.Min, {X: r.Max.X, Y: r.Min.Y}, r.Max, {X: r.Min.X, Y: r.Max.Y}}}
}

// disc is LAR's second scheme: the points that are near enough to the destination.
type disc struct {
	centre world.Vec
	radius world.Metres
}

func (d disc) contains(p world.Vec) bool { return p.Distance(d.centre) <= d.radius }

func (d disc) outline() netstack.Shape {
	return netstack.Shape{Kind: netstack.Circle, Points: []world.Vec{d.centre}, Radius: max(d.radius, 0)}
}

// cone is GeoAODV's zone. It opens from apex towards target, and goes on past it without end.
type cone struct {
	apex, target world.Vec
	angle        degrees
}

// offAxis returns the angle at the apex between the target and p, which is 0 if either is at the apex.
func (c cone) offAxis(p world.Vec) degrees {
	axis, ray := c.target.Sub(c.apex), p.Sub(c.apex)
	return degrees(float64(portable.Atan2(math.Abs(axis.Cross(ray)), axis.Dot(ray)) * (180 / math.Pi)))
}

func (c cone) contains(p world.Vec) bool {
	const rounding = 1e-9 // so that a node exactly on the border is always inside
	return c.offAxis(p) <= degrees(c.angle/2)+rounding
}

// outline cuts the cone off a little past its target.
func (c cone) outline() netstack.Shape {
	const arcSteps, overshoot = 32, 1.1
	axis := c.target.Sub(c.apex).Scale(overshoot)
	across := world.Vec{X: -axis.Y, Y: axis.X}
	points := []world.Vec{c.apex}
	for step := -arcSteps / 2; step <= arcSteps/2; step++ {
		sin, cos := portable.Sincos((c.angle * degrees(step) / arcSteps).radians())
		points = append(points, c.apex.Add(axis.Scale(cos)).Add(across.Scale(sin)))
	}
	return netstack.Shape{Kind: netstack.Area, Points: points}
}
