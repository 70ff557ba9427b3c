package field

import (
	"math"

	"manetsim/entities"
	"manetsim/hud/internal/paint"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// wallPen returns a stronger pen for a wall with a higher loss.
func (v *View) wallPen(loss *radio.Decibels) paint.Pen {
	width := min(max(v.radius/3, 1.5), 4)
	if loss == nil {
		return paint.Pen{Width: width, Colour: v.Theme.Wall}
	}
	return paint.Pen{Width: 0.75 * width, Colour: v.Theme.Wall.Mix(v.Theme.Ground, 0.6*(1-min(float64(*loss)/20, 1)))}
}

func (v *View) drawBuildings() {
	for _, b := range v.State.Buildings() {
		if outline, seen := v.outline(b.Corners); seen {
			pen := v.wallPen(b.Loss)
			pen.Width = 1.5
			v.canvas.Polygon(outline, v.Theme.Ground.Mix(v.Theme.Wall, 0.22))
			v.canvas.Path(outline, pen)
		}
	}
}

// outline returns a closed path in the window, and whether any of it may be in view.
func (v *View) outline(corners []world.Vec) (_ []paint.Point, seen bool) {
	v.path = v.path[:0]
	low, high := paint.Pt(math.Inf(1), math.Inf(1)), paint.Pt(math.Inf(-1), math.Inf(-1))
	for _, corner := range corners {
		p := v.toWindow(corner)
		low, high = paint.Pt(min(low.X, p.X), min(low.Y, p.Y)), paint.Pt(max(high.X, p.X), max(high.Y, p.Y))
		v.path = append(v.path, p)
	}
	v.path = append(v.path, v.path[0])
	return v.path, paint.Box(low.X, low.Y, high.X-low.X, high.Y-low.Y).Overlaps(v.Area)
}

func (v *View) drawWalls() {
	for _, wall := range v.State.Walls() {
		v.canvas.Line(v.toWindow(wall.From), v.toWindow(wall.To), v.wallPen(wall.Loss))
	}
}

// WallAt returns the wall that the last scene has at a point.
func (v *View) WallAt(p paint.Point) (found entities.WallID, there bool) {
	nearest := 7.0
	for id, wall := range v.State.Walls() {
		if d := p.DistanceToSegment(v.toWindow(wall.From), v.toWindow(wall.To)); d < nearest {
			found, there, nearest = id, true, d
		}
	}
	return found, there
}

// MarkWall adds to the last scene that a click would remove a wall.
func (v *View) MarkWall(wanted entities.WallID) {
	defer v.canvas.Clip(v.Area)()
	for id, wall := range v.State.Walls() {
		if id == wanted {
			v.canvas.Line(v.toWindow(wall.From), v.toWindow(wall.To), paint.Pen{Width: 5, Colour: v.Theme.Danger})
		}
	}
}

// DrawNewWall adds to the last scene a wall that is being drawn.
func (v *View) DrawNewWall(from, to paint.Point) {
	defer v.canvas.Clip(v.Area)()
	v.canvas.Line(from, to, paint.Pen{Width: 4, Colour: v.Theme.Accent})
}

// drawCoverage shows where the selected node's frames can be decoded.
func (v *View) drawCoverage() {
	if v.Selected.Kind != Node {
		return
	}
	id, accent := v.Selected.Node, v.Theme.Accent
	receive, sense := v.State.Ranges(id)
	if v.State.Open() {
		v.drawRange(v.places[id], receive)
		v.circle(v.places[id], float64(sense)*v.Camera.zoom, paint.Pen{Width: 1, Colour: accent.Fade(0.25), Dash: 4})
		return
	}
	contours := v.State.Coverage(id)
	for _, contour := range contours {
		outline, _ := v.outline(contour.Points)
		v.canvas.Polygon(outline, accent.Fade(0.16/float64(len(contours)+1)))
		v.canvas.Path(outline, paint.Pen{Width: 1.25, Colour: accent.Fade(0.25 + 0.6*contour.Chance)})
		v.label(label{rank: rankShape, at: v.placeOn(outline, contour.Label), text: contour.Label, colour: accent})
	}
}
