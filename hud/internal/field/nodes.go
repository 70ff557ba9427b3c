package field

import (
	"strconv"
	"strings"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/netstack"
	"manetsim/world"
)

const (
	idRadius         = 8 // a node this large has room for its id
	batteryBarRadius = 5 // and this large, for a battery
)

// end is how a node that is the source or the destination of a flow stands out.
type end struct {
	source, destination assets.Colour // clear if it is not that
}

func (v *View) ends() map[netstack.NodeID]end {
	ends := map[netstack.NodeID]end{}
	for id := range v.flows() {
		from, to := v.State.Ends(id)
		ends[from] = end{v.Theme.Flow(int(id)), ends[from].destination}
		ends[to] = end{ends[to].source, v.Theme.Flow(int(id))}
	}
	return ends
}

func (v *View) drawNodes() {
	ends := v.ends()
	for _, id := range v.visible {
		v.drawNode(id, ends[id])
	}
	for _, thing := range []Thing{v.Pointed, v.Selected} {
		if thing.Kind != Node {
			continue
		}
		at := v.places[thing.Node]
		v.drawNode(thing.Node, ends[thing.Node]) // above any that it overlaps
		if thing == v.Selected {
			v.drawBrackets(at)
		} else {
			v.canvas.Ring(at, v.radius+4, 2, v.Theme.Text)
		}
		if v.radius < idRadius || !v.shows(IDs) || !v.State.Status(thing.Node).Alive {
			v.label(label{rank: rankFocus, at: at, gap: v.radius + 8, text: strconv.Itoa(int(thing.Node)), colour: v.Theme.Text})
		}
	}
}

// drawBrackets marks the selected node in a way that no ring of a flow or a message can be taken for.
func (v *View) drawBrackets(at paint.Point) {
	far, arm := v.radius+9, v.radius/3+4
	for _, x := range [2]float64{-1, 1} {
		for _, y := range [2]float64{-1, 1} {
			corner := at.Plus(x*far, y*far)
			v.canvas.Fill(paint.Around(corner.Plus(-x*(arm/2-1), 0), arm, 2), v.Theme.Text)
			v.canvas.Fill(paint.Around(corner.Plus(0, -y*(arm/2-1)), 2, arm), v.Theme.Text)
		}
	}
}

func (v *View) drawNode(id netstack.NodeID, role end) {
	c, t, at, node := v.canvas, v.Theme, v.places[id], v.State.Status(id)
	if !node.Alive {
		v.drawSwitchedOff(id)
		return
	}
	charge, limited := node.Charge, node.HasBattery && v.shows(Energy)
	body, rim, ink, radius := t.Node, t.NodeEdge, t.Text, v.radius
	if limited && radius < batteryBarRadius {
		rim = t.Energy(charge)
	}
	if radius < batteryBarRadius { // many bright dots would hide the routes
		rim, radius = rim.Mix(t.Ground, 0.4), max(radius-1, 1)
	}
	if role.source.A > 0 {
		body, rim, ink, radius = role.source, role.source, t.OnAccent, max(v.radius, 3)
	}
	if role.destination.A > 0 {
		c.Ring(at, radius+min(4, radius), min(2, radius/2), role.destination)
	}
	if colour, given := namedColour(v.State.Marking(id).Colour); given {
		body, ink = colour, inkOn(colour)
		if radius < batteryBarRadius {
			rim = colour
		}
	}
	switch {
	case node.Misbehaviour != "":
		body, rim, ink, radius = t.Danger, t.Danger, t.OnAccent, max(radius, 3)
	case node.Asleep:
		body, rim, ink = t.Ground, rim.Mix(t.Ground, 0.55), t.Muted
	}
	c.Disc(at, radius, rim)
	if radius >= batteryBarRadius {
		c.Disc(at, radius-min(radius/5, 1.6), body)
	}
	v.drawName(id, ink)
	v.drawStatus(id, node)
	if limited && v.radius >= batteryBarRadius {
		bar := paint.Box(at.X-radius, at.Y+radius+3, 2*radius, max(radius/3, 2))
		c.Fill(bar.Inset(-1, -1), t.Void)
		c.Fill(bar, t.Hover)
		c.Fill(bar.CutLeft(bar.W*charge), t.Energy(charge))
	}
	// Without these bars, a packet that waits in the queue could not be seen.
	if waiting := int(node.Queued); waiting > 0 && v.shows(Data) && radius >= batteryBarRadius && (waiting > 2 || v.Pace < 0.05) {
		for i := range min(waiting, 6) {
			c.Fill(paint.Box(at.X+radius+3, at.Y+5-3*float64(i), 5, 2), t.Warning)
		}
	}
}

// drawStatus marks a node that misbehaves, sleeps or runs a protocol of its own.
func (v *View) drawStatus(id netstack.NodeID, node watch.Status) {
	t, at := v.Theme, v.places[id]
	if v.radius < batteryBarRadius {
		return
	}
	badge := func(sprite assets.Sprite, colour assets.Colour) {
		corner, size := at.Plus(-0.9*v.radius, -0.9*v.radius), max(0.55*v.radius, 5)
		v.canvas.Disc(corner, size+1, t.Ground)
		v.canvas.Disc(corner, size, colour)
		v.canvas.Sprite(sprite, corner, 1.7*size, 0, t.OnAccent)
	}
	note := label{rank: rankShape, at: at, gap: v.radius + 5, colour: t.Muted}
	if protocol := node.Protocol; protocol != v.State.Level.Protocol.Name {
		note.text = protocol
	}
	if kind := node.Misbehaviour; kind != "" {
		badge(assets.Warning, t.Warning)
		note.text, note.colour, note.rank = strings.ReplaceAll(string(kind), "-", " "), t.Danger, rankLoss
	}
	if node.Asleep {
		badge(assets.Sleep, t.Muted)
	}
	if v.shows(IDs) && note.text != "" && !strings.EqualFold(note.text, strings.ReplaceAll(v.State.Name(id), "-", " ")) {
		v.label(note)
	}
}

func (v *View) drawName(id netstack.NodeID, ink assets.Colour) {
	if !v.shows(IDs) {
		return
	}
	if v.radius >= idRadius {
		number := strconv.Itoa(int(id))
		size := min(v.radius+2, 13, float64(int(3.3*v.radius)/len(number)))
		v.canvas.TextAt(v.places[id], number, assets.Font{Bold: true, Size: size}, ink)
	}
	text := v.State.Marking(id).Text
	if g := v.State.Group(id); text == "" && g.Size() == 1 {
		text = g.Name
	}
	if text != "" {
		gap := v.radius + 5
		if v.Selected == NodeThing(id) {
			gap += 6 // outside its brackets
		}
		v.label(label{rank: rankName, at: v.places[id], gap: gap, text: text, colour: v.Theme.Text})
	}
}

func (v *View) drawSwitchedOff(id netstack.NodeID) {
	c, t, at := v.canvas, v.Theme, v.places[id]
	c.Disc(at, v.radius, t.Ground)
	c.Ring(at, v.radius, 1, t.NodeEdge.Fade(0.5))
	if v.State.Status(id).Died {
		c.Sprite(assets.Cross, at, max(2*v.radius, 8), 0, t.Danger.Fade(0.85))
	}
}

func (v *View) drawRange(at paint.Point, reach world.Metres) {
	radius := float64(reach) * v.Camera.zoom
	v.circle(at, radius, paint.Pen{Width: 1.5, Colour: v.Theme.Accent.Fade(0.7)})
	v.canvas.Polygon(paint.Circle(v.path[:0], at, radius), v.Theme.Accent.Fade(0.06))
}

// DrawNodePreview adds to the last scene a node as it would be at a point, with the links that it would
// have. The id is that of the node being moved, or NoNode for a new one.
func (v *View) DrawNodePreview(id netstack.NodeID, at paint.Point) {
	defer v.canvas.Clip(v.Area)()
	at = v.toWindow(v.State.Level.Field.Rect().Clamp(v.Camera.ToField(v.Area, at)))
	reach := v.State.Range()
	if id != netstack.NoNode {
		reach, _ = v.State.Ranges(id)
		v.canvas.Line(v.places[id], at, paint.Pen{Width: 1.5, Colour: v.Theme.Text.Fade(0.6), Dash: 5})
	}
	v.drawRange(at, reach)
	if v.circular {
		v.drawLinksFrom(at, id, paint.Pen{Width: 1.5, Colour: v.Theme.Accent.Fade(0.8)})
	}
	v.canvas.Disc(at, v.radius, v.Theme.Accent)
}

// DrawNewFlow adds to the last scene a flow that is being drawn from a node.
func (v *View) DrawNewFlow(from netstack.NodeID, to paint.Point) {
	defer v.canvas.Clip(v.Area)()
	colour, start := v.Theme.Flow(v.State.FlowCount()), v.places[from]
	v.canvas.Ring(start, v.radius+4, 2, colour)
	if start.Distance(to) > v.radius+12 {
		v.arrow(start.Out(start.Bearing(to), v.radius+4), to, paint.Pen{Width: 3, Colour: colour, Dash: 8})
	}
}
