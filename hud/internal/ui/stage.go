package ui

import (
	"fmt"
	"math"

	"manetsim/entities"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/widget"
	"manetsim/netstack"
	"manetsim/world"
)

// stage is the field, or two of them, and what the pointer is doing there.
type stage struct {
	*shared
	editor  *editor
	lesson  *lesson
	cover   paint.Rect // a control that lies on the field
	camera  field.Camera
	views   [2]field.View
	pointed field.Thing
	tool    tool
	drag    drag
}

type dragKind uint8

const (
	idle dragKind = iota
	panning
	drawingWall
	movingNode
	drawingFlow // a flow's source has been picked; the button may be up
)

// drag is what began with a press on the field.
type drag struct {
	kind         dragKind
	pane         int
	node         netstack.NodeID
	origin, last paint.Point
	moved        bool // further than a click does
	clicks       bool // if it has not moved, it deselects
}

// panes splits an area between the tracks: side by side, unless the field is much too wide for that.
func (st *stage) panes(area paint.Rect) []paint.Rect {
	if len(st.session.Tracks) == 1 {
		return []paint.Rect{area}
	}
	beside, below, bounds := area, area, st.bounds()
	left, top := beside.CutLeft(area.W/2), below.CutTop(area.H/2)
	if field.FitZoom(bounds, top.Inset(0, paneTitleHeight/2)) > 1.4*field.FitZoom(bounds, left) {
		return []paint.Rect{top, below}
	}
	return []paint.Rect{left, beside}
}

// bounds holds the fields of both sides, so that they are drawn to one scale.
func (st *stage) bounds() world.Rect {
	all := st.session.Tracks[0].Level.Field.Rect()
	for _, t := range st.session.Tracks[1:] {
		r := t.Level.Field.Rect()
		all.Min = world.Vec{X: min(all.Min.X, r.Min.X), Y: min(all.Min.Y, r.Min.Y)}
		all.Max = world.Vec{X: max(all.Max.X, r.Max.X), Y: max(all.Max.Y, r.Max.Y)}
	}
	return all
}

func (st *stage) sideName(track int) string {
	names := st.session.SideNames()
	return names[min(track, len(names)-1)]
}

// svg returns the picture of the side in focus, cut to the part of the pane that the field covers.
func (st *stage) svg() []byte {
	const margin = 28 // for the nodes on the edge, and the scale
	track := min(st.session.Focus, len(st.session.Tracks)-1)
	scene, bounds := st.scene(track, st.views[track].Area), st.bounds()
	low, high := st.camera.ToWindow(scene.Area, bounds.Min), st.camera.ToWindow(scene.Area, bounds.Max)
	seen := paint.Box(low.X, high.Y, high.X-low.X, low.Y-high.Y).Inset(-margin, -margin).Intersect(scene.Area)
	paper := *scene.Theme
	paper.Void = paper.Ground
	scene.Camera, scene.Area, scene.Pointed, scene.Theme = new(st.camera.Cropped(scene.Area, seen)), seen, field.Thing{}, &paper
	picture := paint.NewSVG(seen)
	var view field.View
	view.Draw(picture, scene)
	view.DrawScale()
	return picture.File()
}

const paneTitleHeight = 30

func (st *stage) draw(area paint.Rect) {
	pointed := field.Thing{}
	panes := st.panes(area)
	for i, pane := range panes {
		if len(panes) > 1 {
			st.drawPaneTitle(pane.CutTop(paneTitleHeight), i)
		}
		st.camera.Frame(st.bounds(), pane)
		view := &st.views[i]
		view.Draw(&st.Canvas, st.scene(i, pane))
		view.DrawScale()
		if i > 0 && pane.X > area.X {
			st.Canvas.Fill(paint.Box(pane.X, area.Y, 1, area.H), st.Theme.Edge)
		}
		if st.Over(pane) || !st.Blocked && pane.Contains(st.In.Cursor) && (st.drag.kind == drawingFlow || st.In.Touch && st.In.Panning) {
			pointed = view.At(st.In.Cursor)
			st.point(i, pointed)
		}
	}
	st.pointed = pointed
	if st.drag.pane >= len(panes) {
		st.drag = drag{}
	}
	st.continueDrag(&st.views[st.drag.pane])
}

func (st *stage) scene(track int, pane paint.Rect) field.Scene {
	s := st.session
	scene := field.Scene{
		State: s.StateOf(track), Area: pane, Camera: &st.camera, Theme: st.Theme, Layers: st.layers, Pace: s.Pace(),
		Selected: st.selection(), Pointed: st.existing(st.pointed),
	}
	if s.HidesPackets() {
		scene.Layers &^= field.Data | field.Floods | field.Replies | field.Beacons | field.Frames | field.Drops
	}
	if st.highlight.thing.Kind != field.Nothing {
		scene.Pointed = st.highlight.thing
	}
	scene.Pointer = st.lesson.pointer()
	if scene.State != s.State() {
		scene.Selected, scene.Pointed = scene.Selected.In(scene.State), scene.Pointed.In(scene.State)
		if scene.Selected.Kind == field.Packet { // each run numbers its own packets
			scene.Selected = field.FlowThing(scene.Selected.Flow)
		}
		if scene.Selected.Kind == field.Node {
			scene.Shapes = scene.State.Describe(scene.Selected.Node).Shapes
		}
		return scene
	}
	scene.Row, scene.Event, scene.Frame = st.highlight.row, st.highlight.event, st.highlight.frame
	if scene.Event == nil {
		scene.Event = s.Found()
	}
	if scene.Selected.Kind == field.Node {
		scene.Shapes = st.inspection.Shapes
	}
	return scene
}

func (st *stage) drawPaneTitle(r paint.Rect, track int) {
	c, t := &st.Canvas, st.session.StateOf(track)
	if st.Clicked(r) {
		st.focusOn(track)
	}
	c.Fill(r, st.Theme.Panel)
	if track == st.session.Focus {
		c.Fill(paint.Box(r.X, r.Bottom()-2, r.W, 2), st.trackColour(track))
	}
	r = r.Inset(12, 0)
	r.CutLeft(c.Text(r, st.sideName(track), widget.StrongFont, st.trackColour(track), paint.Left) + 12)
	result := st.figures(t)
	text := fmt.Sprintf("%d delivered · %d lost · %d routing", result.Delivered, result.TotalDropped(), result.RoutingTx)
	if c.Width(text, widget.SmallFont) <= r.W {
		c.Text(r, text, widget.SmallFont, st.Theme.Muted, paint.Right)
	}
}

func (st *stage) focusOn(track int) {
	if track >= len(st.session.Protocols()) { // its pane is about to go
		return
	}
	if track != st.session.Focus && st.selected.Kind == field.Packet {
		st.selected = field.FlowThing(st.selected.Flow)
	}
	st.session.Focus = track
}

// point answers the cursor being in a pane, over a thing or over nothing.
func (st *stage) point(pane int, thing field.Thing) {
	view, in := &st.views[pane], &st.In
	if in.Wheel != 0 {
		st.camera.ZoomAt(view.Area, in.Cursor, math.Pow(widget.NotchZoom, in.Wheel))
	}
	st.Pointing = thing.Kind == field.Node || thing.Kind != field.Nothing && st.tool == selectTool
	if st.tool == addTool && thing.Kind != field.Node && !st.Captured {
		view.DrawNodePreview(netstack.NoNode, in.Cursor)
	}
	if st.tool == wallTool {
		var id entities.WallID
		id, st.Pointing = view.WallAt(in.Cursor)
		if st.Pointing {
			view.MarkWall(id)
		}
	}
	switch {
	case in.Pressed && !st.cover.Contains(in.Cursor):
		in.Pressed = false
		st.focusOn(pane)
		st.press(pane, thing)
	case in.Panning && st.drag.kind == idle:
		st.drag = drag{kind: panning, pane: pane, origin: in.Cursor, last: in.Cursor}
	}
}

func (st *stage) continueDrag(view *field.View) {
	const slack = 4 // the pointer may move this far during a click
	d, cursor := &st.drag, st.In.Cursor
	d.moved = d.moved || cursor.Distance(d.origin) > slack
	if st.Blocked || d.kind > panning && st.In.Panning || d.kind > drawingWall && !view.State.Has(d.node) {
		*d = drag{}
	}
	switch d.kind {
	case panning:
		if d.moved {
			st.camera.Pan(cursor.X-d.last.X, cursor.Y-d.last.Y)
			d.last = cursor
		}
		if !st.In.Held && !st.In.Panning {
			if d.clicks && !d.moved {
				st.choose(field.Thing{})
			}
			*d = drag{}
		}
	case drawingWall:
		st.continueWall(view)
	case movingNode:
		if d.moved {
			view.DrawNodePreview(d.node, cursor)
		}
		if !st.In.Held {
			if d.moved {
				st.editor.command(view.State.Move(d.node, st.camera.ToField(view.Area, cursor)))
			}
			st.showPanel = st.showPanel || !d.moved
			*d = drag{}
		}
	case drawingFlow:
		view.DrawNewFlow(d.node, cursor)
		if st.In.Held {
			d.clicks = true
		} else if d.clicks { // let go: over another node, that completes the flow
			d.clicks = false
			st.endFlowDrag(st.pointed)
		}
	}
}

func (st *stage) zoom(in bool) action {
	by := func(factor float64) func() {
		return func() { st.camera.ZoomAt(st.views[0].Area, st.views[0].Area.Centre(), factor) }
	}
	if in {
		return action{"Zoom in", keys("+", "="), by(1.4)}
	}
	return action{"Zoom out", keys("-"), by(1 / 1.4)}
}

func (st *stage) fit() action { return action{"Show the whole field", keys("f"), st.camera.Fit} }

func (st *stage) deselect() action {
	return action{"Clear the selection", keys(widget.Escape), func() {
		if st.tool == selectTool && st.drag.kind == idle {
			st.choose(field.Thing{})
		}
		st.setTool(selectTool)
		st.fieldOnly = false
	}}
}
