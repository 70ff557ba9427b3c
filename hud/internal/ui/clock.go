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
		return action{"Step one tick forward", keys("."), step}
	}
	return action{"Step one tick back", keys(","), step}
}

func (tb *timeBar) skipTime(forward bool) action {
	if forward {
		return action{"Go five seconds forward", keys(widget.Right), func() { tb.session.Seek(tb.session.Heading() + skip) }}
	}
	return action{"Go five seconds back", keys(widget.Left), func() { tb.session.Seek(tb.session.Heading() - skip) }}
}

func (tb *timeBar) toStart() action {
	return action{"Go to the start", keys(widget.Home), func() { tb.session.Seek(0) }}
}

func (tb *timeBar) toEnd() action {
	return action{"Go to the end", keys(widget.End), func() { tb.session.Seek(world.Never) }}
}

func (tb *timeBar) nextEvent() action {
	return action{"Go to the selection's next event", keys("n"), func() {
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
	return action{"Go to the next link break or death", keys("b"), func() {
		const lead = world.Second / 2 // to see it happen
		if at, known := tb.session.Marks().After(tb.session.Heading() + lead); known {
			tb.session.Seek(at - lead)
		} else {
			tb.say("The app knows of no later link break or node death")
		}
	}}
}

func (tb *timeBar) changeSpeed(faster bool) action {
	if faster {
		return action{"Play faster", keys("]", widget.Up), func() { tb.session.ChangeSpeed(1) }}
	}
	return action{"Play slower", keys("[", widget.Down), func() { tb.session.ChangeSpeed(-1) }}
}
