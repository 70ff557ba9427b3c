// Package field draws a run's field in a pane, and says what is under the pointer.
package field

import (
	"fmt"
	"math"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/netstack"
	"manetsim/world"
)

// Kind is what a Thing is.
type Kind uint8

// The kinds of thing.
const (
	Nothing Kind = iota
	Node
	Flow
	Packet
)

// Thing is what can be pointed at and selected.
type Thing struct {
	Kind   Kind
	Node   netstack.NodeID
	Flow   netstack.FlowID // of a packet too
	Packet watch.PacketID
}

// NodeThing returns a node as a Thing.
func NodeThing(id netstack.NodeID) Thing { return Thing{Kind: Node, Node: id} }

// FlowThing returns a flow as a Thing.
func FlowThing(id netstack.FlowID) Thing { return Thing{Kind: Flow, Flow: id} }

// PacketThing returns a flow's packet as a Thing.
func PacketThing(id watch.PacketID, flow netstack.FlowID) Thing {
	return Thing{Kind: Packet, Packet: id, Flow: flow}
}

// In returns the thing, or nothing if a run does not have it by now.
func (th Thing) In(state watch.State) Thing {
	if th.Kind == Node && !state.Has(th.Node) || th.Kind > Node && int(th.Flow) >= state.FlowCount() {
		return Thing{}
	}
	return th
}

// Scene is what one pane shows.
type Scene struct {
	State  watch.State
	Area   paint.Rect
	Camera *Camera
	Theme  *assets.Theme
	Layers Layer
	Pace   watch.Pace

	Selected, Pointed Thing
	Shapes            []netstack.Shape    // of the selected node
	Row               *netstack.Row       // of the selected node, if one is pointed at
	Event             *watch.Entry        // to single out
	Frame             *watch.Transmission // likewise
	Pointer           *world.Vec          // what a lesson points at
}

// View draws scenes. It keeps its buffers from frame to frame.
type View struct {
	Scene
	canvas   paint.Surface
	places   []paint.Point // by node
	visible  []netstack.NodeID
	radius   float64 // of a node
	reach    float64 // of the level's radio
	circular bool    // every link follows from that
	links    links
	labels   labels
	pulses   []shownPulse
	targets  []target
	path     []paint.Point
}

// target is a line, or a point, that stands for a thing.
type target struct {
	from, to paint.Point
	thing    Thing
}

// Draw draws a scene.
func (v *View) Draw(c paint.Surface, scene Scene) {
	defer c.Clip(scene.Area)()
	v.Scene, v.canvas, v.targets = scene, c, v.targets[:0]
	v.locate()
	v.gatherPulses()
	v.drawGround()
	v.drawBuildings()
	v.drawCoverage()
	v.drawLinks()
	v.drawWalls()
	v.drawShapes()
	v.drawPulses(underRoutes)
	v.drawRoutes()
	v.drawJourney()
	v.drawRow()
	v.drawPulses(underNodes)
	v.drawNodes()
	v.drawPulses(onTop)
	v.drawEvent()
	v.drawFrame()
	v.drawPointer()
	v.drawLabels()
}

func (v *View) shows(l Layer) bool { return v.Layers&l != 0 }

func (v *View) toWindow(p world.Vec) paint.Point { return v.Camera.ToWindow(v.Area, p) }

// locate puts the nodes in the window, and makes them as large as their spacing allows.
func (v *View) locate() {
	v.places, v.visible = v.places[:0], v.visible[:0]
	for id := range netstack.NodeID(v.State.NodeCount()) {
		v.places = append(v.places, v.toWindow(v.State.Position(id)))
	}
	for _, id := range v.State.Present() {
		if v.inView(id) {
			v.visible = append(v.visible, id)
		}
	}
	v.circular = v.State.Circular()
	size, count := v.State.Level.Field.Rect().Size(), float64(max(len(v.State.Present()), 1))
	spacing := max(math.Sqrt(size.X*size.Y/count), max(size.X, size.Y)/count) * v.Camera.zoom
	v.reach, v.radius = float64(v.State.Range())*v.Camera.zoom, math.Round(min(max(spacing/5.3, 2), 13))
}

func (v *View) inView(id netstack.NodeID) bool { return v.Area.Inset(-20, -20).Contains(v.places[id]) }

// reachOf returns how far a node's own radio reaches in the window.
func (v *View) reachOf(id netstack.NodeID) float64 {
	receive, _ := v.State.Ranges(id)
	return float64(receive) * v.Camera.zoom
}

func (v *View) drawGround() {
	c, bounds := v.canvas, v.State.Level.Field.Rect()
	low, high := v.toWindow(bounds.Min), v.toWindow(bounds.Max)
	ground := paint.Box(low.X, high.Y, high.X-low.X, low.Y-high.Y)
	seen, step := ground.Intersect(v.Area), v.gridStep()*v.Camera.zoom
	void := v.Area // in four strips, so that no pixel is filled twice
	c.Fill(void.CutTop(seen.Y-void.Y), v.Theme.Void)
	c.Fill(void.CutBottom(void.Bottom()-seen.Bottom()), v.Theme.Void)
	c.Fill(void.CutLeft(seen.X-void.X), v.Theme.Void)
	c.Fill(void.CutRight(void.Right()-seen.Right()), v.Theme.Void)
	c.Fill(seen, v.Theme.Ground)
	for x := low.X + step*math.Ceil((seen.X-low.X)/step); x < seen.Right(); x += step {
		c.Fill(paint.Box(x, seen.Y, 1, seen.H), v.Theme.Grid)
	}
	for y := low.Y - step*math.Ceil((low.Y-seen.Bottom())/step); y > seen.Y; y -= step {
		c.Fill(paint.Box(seen.X, y, seen.W, 1), v.Theme.Grid)
	}
	c.Outline(ground.Inset(-1, -1).Intersect(v.Area.Inset(-2, -2)), 0, 1, v.Theme.Edge)
}

func (v *View) gridStep() float64 { return RoundStep(45 / v.Camera.zoom) }

// DrawScale draws a bar as long as a square of the grid, in the corner of the last scene.
func (v *View) DrawScale() {
	c, metres := v.canvas, v.gridStep()
	bar, text := paint.Box(v.Area.X+14, v.Area.Bottom()-12, metres*v.Camera.zoom, 2), fmt.Sprintf("%g m", metres)
	if metres >= 1000 {
		text = fmt.Sprintf("%g km", metres/1000)
	}
	c.Rounded(paint.Box(bar.X-6, bar.Y-10, bar.W+c.Width(text, labelFont)+20, 19), 4, v.Theme.Void.Fade(0.8))
	c.Fill(bar, v.Theme.Muted)
	c.Fill(paint.Box(bar.X, bar.Y-5, 2, 5), v.Theme.Muted)
	c.Fill(paint.Box(bar.Right()-2, bar.Y-5, 2, 5), v.Theme.Muted)
	c.Text(paint.Box(bar.Right()+8, bar.Y-8, 80, 14), text, labelFont, v.Theme.Muted, paint.Left)
}

// Place returns where a node is in the last scene.
func (v *View) Place(id netstack.NodeID) paint.Point { return v.places[id] }

// At returns what the last scene has at a point: a node before a packet, and a packet before a flow.
func (v *View) At(p paint.Point) (found Thing) {
	nearest := max(v.radius+2, 7)
	for _, id := range v.visible {
		if d := v.places[id].Distance(p); d < nearest {
			found, nearest = NodeThing(id), d
		}
	}
	for _, kind := range []Kind{Packet, Flow} {
		if found.Kind != Nothing {
			break
		}
		nearest = 10
		for _, t := range v.targets {
			if d := p.DistanceToSegment(t.from, t.to); t.thing.Kind == kind && d < nearest {
				found, nearest = t.thing, d
			}
		}
	}
	return found
}

func (v *View) circle(centre paint.Point, radius float64, pen paint.Pen) {
	if radius < 20 && pen.Dash == 0 { // one quad in place of many, when there are hundreds
		v.canvas.Ring(centre, radius+pen.Width/2, pen.Width, pen.Colour)
		return
	}
	v.path = paint.Circle(v.path[:0], centre, radius)
	v.canvas.Hoop(centre, v.path, pen)
}

// between returns the ends of a line from the rim of one node to the rim of another.
func (v *View) between(from, to netstack.NodeID) (paint.Point, paint.Point) {
	a, b := v.places[from], v.places[to]
	if v.radius < batteryBarRadius {
		return a, b
	}
	rim := min((v.radius+2)/max(a.Distance(b), 1e-9), 0.5)
	return a.Towards(b, rim), b.Towards(a, rim)
}

func (v *View) arrow(a, b paint.Point, pen paint.Pen) {
	bearing, head := a.Bearing(b), 10+2*pen.Width
	v.canvas.Line(a, b.Out(bearing, -head/2), pen)
	v.canvas.Sprite(assets.Chevron, b.Out(bearing, -head/3), head, bearing, pen.Colour)
}
