package ui

import (
	"fmt"

	"manetsim/entities"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
)

// editor gives the user's commands to the run.
type editor struct {
	*shared
	files *fileManager
}

func (ed *editor) drain(node field.Thing) {
	if !ed.session.State().Status(node.Node).HasBattery {
		ed.say(fmt.Sprintf("Node %d had no battery, so it gets one of %v J", node.Node, watch.FirstBattery))
	}
	ed.session.WhenRunnable(func() { ed.command(ed.session.Track().DrainBattery(node.Node)) })
}

func (ed *editor) switchSelected() action {
	return action{"Kill or revive a node, or stop a flow", keys(widget.Delete, widget.Backspace), func() {
		switch selected := ed.selection(); selected.Kind {
		case field.Node:
			ed.command(watch.Switch(selected.Node, !ed.session.State().Status(selected.Node).Alive))
		case field.Flow:
			ed.command(watch.StopFlow(selected.Flow))
		}
	}}
}

func (ed *editor) drainSelected() action {
	return action{"Drain the selected node's battery", keys("x"), func() {
		if selected := ed.selection(); selected.Kind == field.Node {
			ed.drain(selected)
		}
	}}
}

func (ed *editor) undo() action {
	return action{"Undo the last change", keys("u", widget.Ctrl+"z"), func() {
		if commands := ed.session.Commands(); len(commands) > 0 {
			last := commands[len(commands)-1]
			ed.session.Undo()
			ed.say("The " + string(last.Do) + " command at " + clockText(last.At) + " was undone")
		}
	}}
}

// command changes the run, and asks first if that would lose changes which no file holds.
func (ed *editor) command(c entities.Command) {
	s := ed.session
	apply := func() {
		if _, seeking := s.Seeking(); seeking {
			ed.say("Wait until the run has reached " + clockText(s.Heading()))
		} else if s.Done() {
			ed.say("The run is over. Go back in time to change it")
		} else if err := s.Apply(c); err != nil {
			ed.say(err.Error())
		}
	}
	if s.Ahead() == 0 || !s.Unsaved() {
		s.WhenRunnable(apply)
		return
	}
	text := fmt.Sprintf("A change at %s starts a new branch of the run. You will lose %s that you made at a later time and have not saved.",
		clockText(s.Now()), watch.Plural(s.Ahead(), "change"))
	ed.files.askToSave("Branch the run here?", text, "Branch", func() { s.WhenRunnable(apply) })
}
