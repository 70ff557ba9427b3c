package ui

import (
	"math"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
)

// tool is what a click on the field does.
type tool int

const (
	selectTool tool = iota
	addTool
	flowTool
	killTool
	reviveTool
	drainTool
	wallTool
	toolCount
)

var tools = [toolCount]struct {
	name, about, hint string
	key               widget.Key
	sprite            assets.Sprite
}{
	selectTool: {"Select", "Select things and drag nodes", "", "v", assets.Pointer},
	addTool:    {"Add", "Add nodes", "Click where the new node should be", "a", assets.AddNode},
	flowTool:   {"Flow", "Add flows", "Click the source node, and then the destination node", "w", assets.Route},
	killTool:   {"Kill", "Kill nodes", "Click a node to switch it off", "k", assets.Cross},
	reviveTool: {"Revive", "Revive nodes", "Click a dead node to switch it on", "r", assets.Power},
	drainTool:  {"Drain", "Drain batteries", "Click a node to remove a quarter of its battery's capacity", "d", assets.Battery},
	wallTool:   {"Wall", "Draw and remove walls", "Drag to draw a wall, or click a wall to remove it", "|", assets.Wall},
}

func (st *stage) pickTool(t tool) action {
	return action{tools[t].about, keys(tools[t].key), func() { st.setTool(t) }}
}

func (st *stage) setTool(t tool) { st.tool, st.drag = t, drag{} }

// press uses the tool on a thing, or on the background.
func (st *stage) press(pane int, thing field.Thing) {
	view, onNode := &st.views[pane], thing.Kind == field.Node
	begin := func(kind dragKind) {
		st.drag = drag{kind: kind, pane: pane, node: thing.Node, origin: st.In.Cursor, last: st.In.Cursor}
	}
	switch {
	case st.drag.kind == drawingFlow:
		st.endFlowDrag(thing)
		st.drag = drag{}
	case st.tool == wallTool:
		begin(drawingWall)
	case st.tool == addTool && !onNode:
		st.editor.command(view.State.AddNode(st.camera.ToField(view.Area, st.In.Cursor)))
	case st.tool == selectTool && !onNode && thing.Kind != field.Nothing:
		st.choose(thing)
	case !onNode:
		begin(panning)
		st.drag.clicks = st.tool == selectTool
	case st.tool == flowTool:
		begin(drawingFlow)
	case st.tool == drainTool:
		st.editor.drain(thing)
	case st.tool == killTool || st.tool == reviveTool:
		if on := st.tool == reviveTool; view.State.Status(thing.Node).Alive != on {
			st.editor.command(watch.Switch(thing.Node, on))
		}
	default:
		begin(movingNode)
		// Opening the panel now would slide the field from under the cursor.
		showing := st.showPanel
		st.choose(thing)
		st.showPanel = showing
	}
}

func (st *stage) endFlowDrag(thing field.Thing) {
	if from := st.drag.node; thing.Kind == field.Node && thing.Node != from {
		st.drag = drag{}
		st.editor.command(watch.StartFlow(from, thing.Node))
	}
}

func (st *stage) drawToolRail(rail paint.Rect) {
	c := &st.Canvas
	c.Fill(rail, st.Theme.Panel)
	c.Fill(rail.CutRight(1), st.Theme.Edge)
	rail = rail.Inset(4, 6)
	height := min(math.Floor((rail.H-111)/float64(toolCount+1)), 50)
	tall := func(act action, sprite assets.Sprite, name string, l widget.Look) {
		r := rail.CutTop(height).Inset(0, 1)
		ink := st.Plate(r, l)
		c.Sprite(sprite, r.Centre().Plus(0, -8), 20, 0, ink)
		c.Text(paint.Box(r.X, r.Bottom()-19, r.W, 14), name, assets.Font{Size: 12}, ink, paint.Centre)
		st.offer(r, act, l != widget.Dimmed)
	}
	for t := range toolCount {
		tall(st.pickTool(t), tools[t].sprite, tools[t].name, litIf(st.tool == t, widget.Flat))
	}
	c.Fill(rail.CutTop(9).Inset(8, 4), st.Theme.Edge)
	tall(st.editor.undo(), assets.Undo, "Undo", dimmedUnless(len(st.session.Commands()) > 0))
	st.control(rail.CutBottom(34), st.fit(), icon(assets.Fit), widget.Flat)
	st.control(rail.CutBottom(34), st.zoom(false), icon(assets.Minus), widget.Flat)
	st.control(rail.CutBottom(34), st.zoom(true), icon(assets.Plus), widget.Flat)
}

// continueWall draws a wall while the button is down. A click removes one.
func (st *stage) continueWall(view *field.View) {
	d, cursor := st.drag, st.In.Cursor
	if d.moved {
		view.DrawNewWall(d.origin, cursor)
	}
	if st.In.Held {
		return
	}
	st.drag = drag{}
	if id, there := view.WallAt(cursor); there && !d.moved {
		st.editor.command(watch.RemoveWall(id))
	} else if d.moved {
		st.editor.command(watch.AddWall(st.camera.ToField(view.Area, d.origin), st.camera.ToField(view.Area, cursor)))
	}
}
