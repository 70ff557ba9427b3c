package field

import (
	"math"
	"slices"

	"manetsim/hud/internal/paint"
	"manetsim/netstack"
)

// maxShapes bounds what unselected routers can ask for, and maxFills how many areas are tinted.
const maxShapes, maxFills = 100, 4

func (v *View) drawShapes() {
	if !v.shows(Shapes) {
		return
	}
	drawn := 0
	draw := func(shape netstack.Shape, strength float64) {
		v.drawShape(shape, strength, drawn < maxFills)
		drawn++
	}
	for _, shape := range v.Shapes {
		draw(shape, 1)
	}
	for s, strength := range v.State.Shapes(v.Pace) {
		for _, shape := range s.Shapes {
			same := func(own netstack.Shape) bool { return own.Kind == shape.Kind && own.Label == shape.Label }
			if drawn < maxShapes && (v.Selected != NodeThing(s.Node) || !slices.ContainsFunc(v.Shapes, same)) {
				draw(shape, strength)
			}
		}
	}
}

func (v *View) drawShape(shape netstack.Shape, strength float64, tinted bool) {
	points := make([]paint.Point, 0, len(shape.Points)+1)
	for _, p := range shape.Points {
		if math.IsNaN(p.X+p.Y) || math.IsInf(p.X+p.Y, 0) {
			return
		}
		points = append(points, v.toWindow(p))
	}
	if len(points) == 0 {
		return
	}
	pen, anchor, gap := paint.Pen{Width: 2, Colour: v.Theme.Shape.Fade(0.9 * strength)}, points[len(points)-1], 4.0
	switch shape.Kind {
	case netstack.Marker:
		anchor, gap = points[0], v.radius+8
		v.canvas.Ring(anchor, v.radius+6, 2, pen.Colour)
	case netstack.Links:
		pen.Width = 1.5
		anchor = paint.Pt(0, math.Inf(1))
		for i := 1; i < len(points); i += 2 {
			v.canvas.Line(points[i-1], points[i], pen)
			if middle := points[i-1].Towards(points[i], 0.5); middle.Y < anchor.Y && v.Area.Inset(20, 24).Contains(middle) {
				anchor = middle
			}
		}
	case netstack.Path:
		pen.Dash = 6
		v.canvas.Path(points, pen)
		v.canvas.Disc(anchor, 3, pen.Colour)
		if len(points) > 1 {
			anchor = v.placeOn(points, shape.Label)
		}
	default:
		if shape.Kind != netstack.Circle {
			points = append(points, points[0])
		} else if radius := float64(shape.Radius) * v.Camera.zoom; radius >= 0 && radius < 1e12 {
			points = paint.Circle(nil, points[0], radius)
		}
		if tinted {
			v.canvas.Polygon(points, v.Theme.Shape.Fade(0.07*strength))
		}
		v.canvas.Path(points, pen)
		anchor = v.placeOn(points, shape.Label)
	}
	v.label(label{rank: rankShape, at: anchor, gap: gap, text: shape.Label, colour: v.Theme.Shape.Fade(strength)})
}

// placeOn returns a point of an outline to hang its label on: a high one, where it hides no node.
func (v *View) placeOn(outline []paint.Point, text string) (best paint.Point) {
	const hiding = 1e6
	width, least := v.canvas.Width(text, labelFont)+10, math.Inf(1)
	best, pieces := paint.Pt(0, least), max(24/len(outline), 1)
	for i := 1; i < len(outline); i++ {
		for piece := range pieces {
			at := outline[i-1].Towards(outline[i], (float64(piece)+0.5)/float64(pieces))
			if !v.Area.Inset(20, 24).Contains(at) || at.Y >= least {
				continue
			}
			cost := at.Y
			if v.coversNode(paint.Around(at.Plus(0, -13), width, labelHeight)) {
				cost += hiding
			}
			if cost < least {
				best, least = at, cost
			}
		}
	}
	return best
}
