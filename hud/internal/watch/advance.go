package watch

import (
	"slices"

	"manetsim/entities"
	"manetsim/replay"
	"manetsim/world"
)

// step advances to the end of the tick, or to limit if that is sooner.
func (t *Track) step(limit world.Time) {
	if !t.stepper.inTick {
		t.record()
	}
	t.stepper.step(limit)
	t.applyPending()
}

func (t *Track) playTo(at world.Time) {
	for t.Now() < at && !t.Done() {
		t.step(at)
	}
}

// finishTick brings the run to where it takes commands.
func (t *Track) finishTick() {
	for t.stepper.inTick {
		t.step(world.Never)
	}
}

// Apply gives a new command now. The run branches here, so all later commands are forgotten.
func (t *Track) Apply(c entities.Command) error {
	if err := t.Player.Apply(c); err != nil {
		return err
	}
	t.pending = nil
	t.applied++
	return nil
}

// schedule takes those of the user's new commands that the track does not have yet.
func (t *Track) schedule(given []entities.Command) {
	t.pending, t.scheduled = append(t.pending, given[t.scheduled:]...), len(given)
	t.applyPending()
}

func (t *Track) applyPending() {
	for ; len(t.pending) > 0 && !t.stepper.inTick && t.pending[0].At <= t.Now(); t.pending = t.pending[1:] {
		_ = t.Player.Apply(t.pending[0]) // an identical run has accepted it at this same time
		t.applied++
	}
}

// Script returns the level with the commands given so far and those still to come.
func (t *Track) Script() replay.Script {
	script := t.Player.Script()
	if len(t.pending) > 0 {
		dropped := func(c entities.Command) bool { return c.At > t.pending[0].At }
		script.Commands = append(slices.DeleteFunc(slices.Clone(script.Commands), dropped), t.pending...)
	}
	return script
}
