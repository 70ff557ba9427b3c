package ui

import (
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/world"
)

// skip is how far the arrow keys go.
const skip = 5 * world.Second

func (tb *timeBar) playPause() action {
	return action{"Play or pause", keys(" "), func() { tb.session.Play(!tb.session.Playing()) }}
}

func (tb *timeBar) stepTick(forward bool) action {
	step := func() { tb.session.StepTick(forward) }
	if forward {
		return action{"One tick on", keys("."), step}
	}
	return action{"One tick back", keys(","), step}
}

func (tb *timeBar) skipTime(forward bool) action {
	if forward {
		return action{"Five seconds on", keys(widget.Right), func() { tb.session.Seek(tb.session.Heading() + skip) }}
	}
	return action{"Five seconds back", keys(widget.Left), func() { tb.session.Seek(tb.session.Heading() - skip) }}
}

func (tb *timeBar) toStart() action {
	return action{"To the start", keys(widget.Home), func() { tb.session.Seek(0) }}
}

func (tb *timeBar) toEnd() action {
	return action{"To the end", keys(widget.End), func() { tb.session.Seek(world.Never) }}
}

func (tb *timeBar) nextEvent() action {
	return action{"Next event of the selection", keys("n"), func() {
		selected := tb.selection()
		tb.session.StepEvent(func(e *watch.Entry) bool {
			switch selected.Kind {
			case field.Node:
				return e.Node == selected.Node
			case field.Flow:
				return e.Flow == selected.Flow
			case field.Packet:
				return e.Packet == selected.Packet || e.Flow == selected.Flow && tb.journeyOver(selected.Packet)
			}
			return true
		})
	}}
}

func (tb *timeBar) journeyOver(id watch.PacketID) bool {
	j := tb.session.State().Journey(id)
	return j == nil || j.End() != nil
}

func (tb *timeBar) nextMark() action {
	return action{"Next break or death", keys("b"), func() {
		const lead = world.Second / 2 // to see it happen
		if at, known := tb.session.Marks().After(tb.session.Heading() + lead); known {
			tb.session.Seek(at - lead)
		} else {
			tb.say("No later break or death is known")
		}
	}}
}

func (tb *timeBar) changeSpeed(faster bool) action {
	if faster {
		return action{"Faster", keys("]", widget.Up), func() { tb.session.ChangeSpeed(1) }}
	}
	return action{"Slower", keys("[", widget.Down), func() { tb.session.ChangeSpeed(-1) }}
}
