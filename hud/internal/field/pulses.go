package field

import (
	"math"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/netstack"
	"manetsim/world"
)

var layerOf = [...]Layer{
	watch.Data: Data, watch.Flood: Floods, watch.Reply: Replies, watch.Beacon: Beacons,
	watch.Frame: Frames, watch.Arrival: Data, watch.Drop: Drops, watch.Break: Drops,
}

// maxOfAKind limits the pulses of each kind, so that a broadcast storm does not slow down or cover the field.
const maxOfAKind = 400

// height is where among the rest a pulse is drawn.
type height int

const (
	underRoutes height = iota
	underNodes
	onTop
)

func heightOf(p *watch.Pulse) height {
	switch {
	case p.Kind >= watch.Arrival:
		return onTop
	case p.To == netstack.Broadcast:
		return underRoutes
	}
	return underNodes
}

type shownPulse struct {
	*watch.Pulse
	progress float64
}

// gatherPulses picks the pulses to draw. Of many alike, one stands for all: the newest mark at a
// node, and on a busy link the first packet of each third of the time that a crossing is shown for.
func (v *View) gatherPulses() {
	type likeness struct {
		kind     watch.PulseKind
		from, to netstack.NodeID
		flow     netstack.FlowID
		slot     world.Time
	}
	var counts [len(layerOf)]int
	seen, near, slot := map[likeness]int{}, v.Area.Inset(-v.reach, -v.reach), v.Pace.Span(watch.HopShown/3)
	v.pulses = v.pulses[:0]
	for p, progress := range v.State.Pulses(v.Pace) {
		if !v.shows(layerOf[p.Kind]) || counts[p.Kind] == maxOfAKind || !near.Contains(v.places[p.From]) || p.Retry && v.Pace > 0.01 {
			continue
		}
		if p.Kind == watch.Beacon && v.radius < 3 { // they cannot be read when the nodes are dots
			continue
		}
		like := likeness{kind: p.Kind, from: p.From}
		if p.Kind == watch.Break {
			like.to = p.To
		} else if heightOf(p) != onTop {
			like.to, like.flow, like.slot = p.To, p.Flow, p.At/slot
		}
		if i, known := seen[like]; !known || p.Packet != 0 && p.Packet == v.Selected.Packet {
			seen[like], counts[p.Kind] = len(v.pulses), counts[p.Kind]+1
			v.pulses = append(v.pulses, shownPulse{p, progress})
		} else if heightOf(p) != onTop && (p.Packet == 0 || v.pulses[i].Packet != v.Selected.Packet) {
			v.pulses[i] = shownPulse{p, progress}
		}
	}
}

func (v *View) drawPulses(h height) {
	for _, p := range v.pulses {
		if heightOf(p.Pulse) == h {
			v.drawPulse(p.Pulse, p.progress)
		}
	}
}

func (v *View) drawPulse(p *watch.Pulse, progress float64) {
	lasting := min(3*(1-progress), 1)
	switch {
	case p.Kind == watch.Arrival:
		v.circle(v.places[p.From], v.radius*(1.3+0.7*progress), paint.Pen{Width: 1.5, Colour: v.Theme.Flow(int(p.Flow)).Fade(0.8 * (1 - progress))})
	case p.Kind == watch.Drop:
		v.drawDrop(p, lasting)
	case p.Kind == watch.Break:
		a, b := v.between(p.From, p.To)
		v.canvas.Line(a, b, paint.Pen{Width: min(v.radius/3+0.5, 2.5), Colour: v.Theme.Danger.Fade(lasting), Dash: 4})
		v.badge(assets.Bolt, a.Towards(b, 0.5), lasting)
	case p.To == netstack.Broadcast:
		v.drawRipple(p, progress)
	default:
		v.drawInFlight(p, progress)
	}
}

func (v *View) badge(sprite assets.Sprite, at paint.Point, strength float64) {
	radius := min(max(v.radius*0.7, 4), 9)
	v.canvas.Disc(at, radius, v.Theme.Danger.Fade(strength))
	v.canvas.Sprite(sprite, at, 1.6*radius, 0, v.Theme.OnAccent.Fade(strength))
}

func (v *View) drawDrop(p *watch.Pulse, strength float64) {
	at, thing := v.places[p.From].Plus(v.radius+3, -v.radius-3), PacketThing(p.Packet, p.Flow)
	v.badge(assets.Cross, at, strength)
	v.targets = append(v.targets, target{at, at, thing})
	v.label(label{rank: rankLoss, at: at, gap: 10, text: watch.Spaced(p.Label), colour: v.Theme.Danger.Fade(strength), thing: thing})
}

// drawRipple spreads a ring from a sender. Only the first of a flood reaches as far as the radio
// does, or a dense field would be nothing but rings.
func (v *View) drawRipple(p *watch.Pulse, progress float64) {
	whole := v.reachOf(p.From)
	at, reach, first := v.places[p.From], min(whole, 3.2*v.radius), p.Parent == netstack.NoNode
	pen := paint.Pen{Width: min(v.radius/3, 2), Colour: v.Theme.Flood}
	switch p.Kind {
	case watch.Beacon, watch.Frame:
		pen, reach = paint.Pen{Width: 1, Colour: v.Theme.Beacon.Fade(0.7)}, min(whole, 2*v.radius+2)
	case watch.Data:
		pen.Colour = v.Theme.Flow(int(p.Flow))
	}
	if first && p.Kind == watch.Flood || v.Pace < 0.02 {
		reach = whole
	}
	named := first && p.Kind == watch.Flood || v.Selected == NodeThing(p.From) || v.Pace < 0.02
	if named && v.radius >= batteryBarRadius {
		v.label(label{rank: rankMessage, at: at, gap: v.radius + 6, text: p.Label, colour: pen.Colour.Fade(3 * (1 - progress))})
	}
	pen.Colour = pen.Colour.Fade(1 - progress)
	v.circle(at, v.radius+2+max(reach-v.radius-2, 0)*math.Sqrt(progress), pen)
	if !first {
		v.canvas.Line(v.places[p.Parent], at, paint.Pen{Width: pen.Width, Colour: pen.Colour.Fade(0.7)})
	}
}

func (v *View) drawInFlight(p *watch.Pulse, progress float64) {
	a, b := v.lane(p.From, p.To, p.Flow)
	at, size := a.Towards(b, progress), min(max(1.5*v.radius, 7), 18)
	sprite, colour, bearing := assets.Dart, v.Theme.Flow(int(p.Flow)), a.Bearing(b)
	switch {
	case p.Kind == watch.Reply:
		sprite, colour, bearing = assets.Diamond, v.Theme.Reply, 0
		v.canvas.Line(a, at, paint.Pen{Width: min(v.radius/3, 2.5), Colour: colour.Fade(0.7)})
	case p.Kind == watch.Frame:
		sprite, colour, size = assets.Bolt, v.Theme.Muted, size*0.8
		bearing = 0
	case p.Ack:
		size *= 0.6
	}
	if p.Kind == watch.Data {
		if focus := v.focus(); focus != netstack.NoFlow && focus != p.Flow {
			colour = colour.Fade(0.3)
		}
		// It is shown late, so its flow's route may have left this link by now.
		v.canvas.Line(a, at, paint.Pen{Width: 1.5, Colour: colour.Fade(0.5)})
		thing := PacketThing(p.Packet, p.Flow)
		v.targets = append(v.targets, target{at, at, thing})
		if v.Selected == thing || v.Pointed == thing {
			v.canvas.Ring(at, size/2+6, 2, v.Theme.Text)
		}
	} else if v.radius >= batteryBarRadius && (p.Kind == watch.Reply || v.Pace < 0.02) {
		v.label(label{rank: rankMessage, at: at, gap: size / 2, text: p.Label, colour: colour})
	}
	v.canvas.Sprite(sprite, at, size+5, bearing, v.Theme.Ground)
	v.canvas.Sprite(sprite, at, size, bearing, colour)
}
