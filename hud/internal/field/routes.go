package field

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/netstack"
)

// maxFlows is how many routes are drawn, besides the one in focus.
const maxFlows = 200

// focus returns the flow that is highlighted while the others are dimmed, or NoFlow.
func (v *View) focus() netstack.FlowID {
	switch {
	case v.Pointed.Kind == Flow:
		return v.Pointed.Flow
	case v.Selected.Kind == Flow || v.Selected.Kind == Packet:
		return v.Selected.Flow
	}
	return netstack.NoFlow
}

// flows visits the running flows that are drawn.
func (v *View) flows() iter.Seq[netstack.FlowID] {
	return func(yield func(netstack.FlowID) bool) {
		count := 0
		for id := range netstack.FlowID(v.State.FlowCount()) {
			if !v.shows(Routes) && id != v.focus() {
				continue
			}
			if id == v.focus() || count < maxFlows && v.State.Running(id) {
				count++
				if !yield(id) {
					return
				}
			}
		}
	}
}

func (v *View) drawRoutes() {
	for id := range v.flows() {
		pen := paint.Pen{Width: min(max(v.radius/4, 2), 3), Colour: v.Theme.Flow(int(id))}
		switch focus := v.focus(); {
		case v.Selected.Kind == Packet || v.Row != nil || focus != netstack.NoFlow && focus != id:
			pen.Colour = pen.Colour.Fade(0.25)
		case focus == id:
			pen.Width++
		}
		from, to := v.State.Ends(id)
		v.drawRoute(v.State.Path(from, to, id), to, id, pen)
	}
}

// lane returns a link's line as a flow draws it: a little to one side, so that flows which share a link all show.
func (v *View) lane(from, to netstack.NodeID, flow netstack.FlowID) (paint.Point, paint.Point) {
	a, b := v.between(from, to)
	if flow == netstack.NoFlow {
		return a, b
	}
	aside, shift := v.places[min(from, to)].Bearing(v.places[max(from, to)])+math.Pi/2, [...]float64{0, 1, -1}[flow%3]*v.radius/3
	return a.Out(aside, shift), b.Out(aside, shift)
}

func (v *View) drawRoute(path []netstack.NodeID, destination netstack.NodeID, flow netstack.FlowID, pen paint.Pen) {
	for i := 1; i < len(path); i++ {
		a, b := v.lane(path[i-1], path[i], flow)
		v.canvas.Line(a, b, pen)
		if a.Distance(b) > 30 {
			v.canvas.Sprite(assets.Chevron, a.Towards(b, 0.55), 6+3*pen.Width, a.Bearing(b), pen.Colour)
		}
		if flow != netstack.NoFlow {
			v.targets = append(v.targets, target{a, b, FlowThing(flow)})
		}
	}
	if last := path[len(path)-1]; last != destination {
		a, b := v.lane(last, destination, flow)
		v.canvas.Line(a, b, paint.Pen{Width: 1.25, Colour: pen.Colour.Fade(0.55), Dash: 5})
		if flow != netstack.NoFlow {
			v.targets = append(v.targets, target{a, b, FlowThing(flow)})
		}
	}
}

// drawJourney numbers the hops of the selected packet, between the nodes as they stand now.
func (v *View) drawJourney() {
	if v.Selected.Kind != Packet {
		return
	}
	j := v.State.Journey(v.Selected.Packet)
	if j == nil {
		return
	}
	colour := v.Theme.Flow(int(j.Flow))
	v.drawHeader(j)
	for _, step := range j.Steps {
		switch {
		case step.Kind == netstack.PacketForwarded && step.Peer >= 0:
			a, b := v.between(step.Node, step.Peer)
			v.arrow(a, b, paint.Pen{Width: 3, Colour: colour})
			v.label(label{rank: rankFocus, at: a.Towards(b, 0.5), gap: 4, text: fmt.Sprint("hop ", step.Hops+1), colour: colour})
		case step.Kind == netstack.LinkBroken:
			a, b := v.between(step.Node, step.Peer)
			v.canvas.Disc(a.Towards(b, 0.5), 10, v.Theme.Danger)
			v.canvas.Sprite(assets.Bolt, a.Towards(b, 0.5), 16, 0, v.Theme.OnAccent)
		case step.Kind == netstack.PacketDropped:
			v.ringAndLabel(step.Node, step.What(), v.Theme.Danger)
		case step.Kind == netstack.PacketDelivered:
			v.ringAndLabel(step.Node, "delivered", v.Theme.Good)
		}
	}
}

func (v *View) ringAndLabel(id netstack.NodeID, text string, colour assets.Colour) {
	v.canvas.Ring(v.places[id], v.radius+8, 2.5, colour)
	v.label(label{rank: rankFocus, at: v.places[id], gap: v.radius + 10, text: text, colour: colour})
}

// drawEvent singles out the event that was stepped to, or is pointed at.
func (v *View) drawEvent() {
	e := v.Event
	if e == nil || !v.State.Has(e.Node) {
		return
	}
	if v.State.Has(e.Peer) && e.Peer != e.Node {
		a, b := v.between(e.Node, e.Peer)
		v.arrow(a, b, paint.Pen{Width: 2, Colour: v.Theme.Text})
	}
	v.ringAndLabel(e.Node, e.What(), v.Theme.Text)
}

// drawRow shows what the row under the pointer says: a route, or where a node is thought to be.
func (v *View) drawRow() {
	if v.Row == nil || v.Selected.Kind != Node {
		return
	}
	if r := v.Row.Route; r != nil && v.State.Has(r.NextHop) && v.State.Has(r.Destination) {
		path := append([]netstack.NodeID{v.Selected.Node}, v.State.Path(r.NextHop, r.Destination, r.Flow)...)
		v.drawRoute(path, r.Destination, netstack.NoFlow, paint.Pen{Width: 4, Colour: v.Theme.Text})
		v.ringAndLabel(r.Destination, fmt.Sprint("to ", r.Destination), v.Theme.Text)
	}
	if p := v.Row.Path; p != nil {
		v.drawPath(p.Nodes, paint.Pen{Width: 4, Colour: v.Theme.Text})
	}
	if b := v.Row.Belief; b != nil && v.State.Has(b.Node) {
		believed, colour := v.toWindow(b.Position), v.Theme.Warning
		v.canvas.Line(believed, v.places[b.Node], paint.Pen{Width: 2, Colour: colour, Dash: 4})
		v.canvas.Disc(believed, v.radius+2, colour.Fade(0.25))
		v.circle(believed, v.radius+3, paint.Pen{Width: 2, Colour: colour, Dash: 3})
		text := fmt.Sprintf("expected here, %.0f m from its real position", b.Position.Distance(v.State.Position(b.Node)))
		v.label(label{rank: rankFocus, at: believed, gap: v.radius + 10, text: text, colour: colour})
		v.ringAndLabel(b.Node, fmt.Sprint(b.Node, " is here"), v.Theme.Text)
	}
}

// drawPath joins nodes with arrows, leaving out any that the run does not have.
func (v *View) drawPath(nodes []netstack.NodeID, pen paint.Pen) {
	for i := 1; i < len(nodes); i++ {
		if v.State.Has(nodes[i-1]) && v.State.Has(nodes[i]) {
			a, b := v.between(nodes[i-1], nodes[i])
			v.arrow(a, b, pen)
		}
	}
}

// drawHeader shows what routing had written into a packet at the hop that is pointed at, or else the
// latest route and shapes.
func (v *View) drawHeader(j *watch.Journey) {
	var d netstack.HeaderDescription
	for i := range j.Steps {
		step := &j.Steps[i]
		if step.Header != nil {
			earlier := d.Shapes
			d = step.Header.DescribeHeader()
			if d.Shapes == nil && v.Event == nil {
				d.Shapes = earlier
			}
		}
		if v.Event == step {
			break
		}
	}
	for i := 1; i < len(d.Route); i++ {
		if v.State.Has(d.Route[i-1]) && v.State.Has(d.Route[i]) {
			v.canvas.Line(v.places[d.Route[i-1]], v.places[d.Route[i]], paint.Pen{Width: 11, Colour: v.Theme.Shape.Fade(0.3)})
		}
	}
	for _, shape := range d.Shapes {
		v.drawShape(shape, 1, true)
	}
}

// drawFrame shows who sent the frame that is pointed at in the sequence chart, and who decoded it.
func (v *View) drawFrame() {
	x := v.Frame
	if x == nil {
		return
	}
	for _, id := range x.Heard {
		v.drawPath([]netstack.NodeID{x.From, id}, paint.Pen{Width: 1.5, Colour: v.Theme.Text.Fade(0.6)})
	}
	colour := v.Theme.Text
	if x.Ended && !slices.Contains(x.Heard, x.To) {
		colour = v.Theme.Danger
	}
	v.drawPath([]netstack.NodeID{x.From, x.To}, paint.Pen{Width: 3, Colour: colour})
	v.ringAndLabel(x.From, x.Label, v.Theme.Text)
}

// drawPointer draws a lesson's arrow, from the side that has room.
func (v *View) drawPointer() {
	if v.Pointer == nil {
		return
	}
	at, bearing := v.toWindow(*v.Pointer), -math.Pi/5
	if !v.Area.Contains(at.Out(bearing, v.radius+70)) {
		bearing = at.Bearing(v.Area.Centre()) + math.Pi/5
	}
	v.arrow(at.Out(bearing, v.radius+66), at.Out(bearing, v.radius+12), paint.Pen{Width: 7, Colour: v.Theme.Accent})
}
