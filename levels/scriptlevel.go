package levels

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"manetsim/entities"
	"manetsim/levels/document"
	"manetsim/levels/internal/nsscript"
	"manetsim/netstack"
	"manetsim/world"
)

// scriptedRun turns a script into a level, and keeps what is needed to run the script again beside that level.
type scriptedRun struct {
	*script
	protocols netstack.Protocols
	options   nsscript.Options
	duration  world.Time // that the user has given, or Never

	plan     *nsscript.Plan
	reaction *nsscript.Reading // the first reading of a script that acts on what it reads
}

// longestReaction is the longest run of a script that reacts. With ticks of 1 ms it is a level's limit of ticks.
const longestReaction = 1_000_000 * world.Second

func (s Source) runScript(protocols netstack.Protocols) (*scriptedRun, error) {
	given := struct {
		Seed      uint64            `toml:"seed"`
		Duration  world.Time        `toml:"duration" above:"0s"`
		Arguments []*document.Value `toml:"arguments"`
	}{Seed: entities.Defaults(netstack.NS2).Seed, Duration: world.Never}
	if err := document.Decode(s.root, "", &given); err != nil {
		return nil, err
	}
	r := &scriptedRun{script: s.script, protocols: protocols, duration: given.Duration}
	r.options = nsscript.Options{Path: r.path, Text: r.text, Place: r.place, Seed: given.Seed, ForDisk: r.terminal != nil}
	for i, argument := range given.Arguments {
		if argument.Kind == document.Table || argument.Kind == document.List {
			return nil, argument.Errorf(argumentsKey+"."+strconv.Itoa(i), "must be a text or a number, not %v", argument.Kind)
		}
		r.options.Arguments = append(r.options.Arguments, argument.Text)
	}
	err := r.findPlan()
	switch {
	case err != nil:
		return nil, err
	case r.plan.Fault != nil && r.plan.CutShort && r.terminal == nil:
		return nil, r.plan.Fault
	case r.plan.End == 0 && r.duration == world.Never:
		return nil, fmt.Errorf("%s: the script schedules nothing after time 0, and never calls halt or exit; use --duration to say how long the run lasts", r.path)
	}
	return r, nil
}

func (r *scriptedRun) newSession(running nsscript.Console) *nsscript.Session {
	options := r.options
	options.Running = running
	if r.terminal != nil {
		r.terminal.connect(&options)
	}
	return nsscript.New(options)
}

// findPlan finds out what the script orders, in up to three steps.
//
//  1. It runs the script with no network, and gives it guesses for any live values that it reads.
//     That is enough for most scripts, also for those that only print such values.
//  2. If a guess may have decided something, it runs the script beside a simulation of that first plan.
//  3. If the script then orders something else, it reacts to the network. It is run once more, and
//     all orders after its first reading become commands.
func (r *scriptedRun) findPlan() (err error) {
	session := r.newSession(nsscript.Console{})
	defer session.Close()
	r.plan, err = session.Plan(r.duration)
	reading := session.FirstReading()
	if !session.MayReact() || reading.Before == nil {
		return err
	}
	if err == nil {
		if actual, err := r.trialRun(r.plan, r.plan.End); err == nil && actual.SameRun(r.plan) {
			r.plan = actual
			return nil
		}
	}
	r.reaction = reading
	r.plan, err = r.trialRun(reading.Before, longestReaction)
	return err
}

// trialRun runs the script beside a simulation, with no output, and returns what it ordered.
func (r *scriptedRun) trialRun(plan *nsscript.Plan, end world.Time) (*nsscript.Plan, error) {
	source, err := r.source(plan, end)
	if err != nil {
		return nil, err
	}
	level, err := source.Resolve(r.protocols)
	if err != nil {
		return nil, err
	}
	sim, session := entities.New(&level.Scenario, level.Parameters), r.newSession(nsscript.Console{})
	defer session.Close()
	err = session.Follow(sim, nsscript.Following{Plan: plan, Protocol: level.Protocol.Name, Reacts: r.reaction != nil})
	for err == nil && !sim.Done() && session.Waiting() {
		sim.Step()
		err = session.ApplyCommands()
	}
	if err != nil {
		return nil, err
	}
	return session.Ordered()
}

// source returns the level of a plan, with the user's changes.
func (r *scriptedRun) source(plan *nsscript.Plan, end world.Time) (_ Source, err error) {
	source, keys := Empty(r.path), plan.Level(end)
	source.root.Keys, source.root.Items = append(source.root.Keys, keys.Keys...), append(source.root.Items, keys.Items...)
	for _, c := range r.changes {
		if source, err = source.With(c.path, c.value); err != nil {
			break
		}
	}
	return source, err
}

func (r *scriptedRun) level() (*Level, Source, error) {
	source, err := r.source(r.plan, r.plan.End)
	if err != nil {
		return nil, source, err
	}
	level, err := source.Resolve(r.protocols)
	if err != nil {
		return nil, source, err
	}
	notes := r.plan.Notes
	if r.plan.Endless && r.duration == world.Never {
		notes = append(notes, fmt.Sprintf("%s: the script never calls halt or exit, so the run ends with its last event, at %v; use --duration for another end", r.path, r.plan.End))
	}
	if r.plan.Fault != nil {
		cause, _, _ := strings.Cut(r.plan.Fault.Error(), "\n")
		notes = append(notes, fmt.Sprintf("%s; as in ns-2, this error ends the run at %v", cause, r.plan.End))
	}
	level.Warnings, level.script = slices.Concat(notes, level.Warnings), r
	return level, source, nil
}

func (s Source) resolveScript(protocols netstack.Protocols) (*Level, error) {
	r, err := s.runScript(protocols)
	if err != nil {
		return nil, err
	}
	level, _, err := r.level()
	return level, err
}

// Convert returns the text of a level file that gives the same run as a script, with its warnings.
func (s Source) Convert(protocols netstack.Protocols) (text []byte, warnings []string, err error) {
	if s.script == nil {
		return nil, nil, s.root.Errorf("", "it is a level already, and not an ns-2 script")
	}
	r, err := s.runScript(protocols)
	switch {
	case err != nil:
		return nil, nil, err
	case r.plan.CutShort:
		return nil, nil, r.plan.Fault
	case r.reaction != nil:
		return nil, nil, fmt.Errorf("%v: at %v the script reads the running network, and what it does afterwards depends on that. "+
			"A level cannot react, so it would be wrong for any other seed or protocol. To keep one run of the script, use manetsim run --record", r.reaction.Origin, r.reaction.At)
	}
	level, source, err := r.level()
	if err != nil {
		return nil, nil, err
	}
	return source.root.Format(), level.Warnings, nil
}

// ScriptRun is a script that runs beside its simulation, so that it can print and write its files.
type ScriptRun struct {
	session *nsscript.Session
	planned *scriptedRun
}

// FollowScript starts the level's ns-2 script beside the simulation. Call it before the run starts, and
// call Commit or Discard afterwards. It returns nil if the level did not come from a script.
func (r *Run) FollowScript() (*ScriptRun, error) {
	planned := r.Level.script
	if planned == nil {
		return nil, nil
	}
	t := cmp.Or(planned.terminal, &Terminal{})
	withDisk := *planned
	withDisk.options.ForDisk = true
	session := withDisk.newSession(nsscript.Console{Out: t.Out, Err: t.Err})
	how := nsscript.Following{Plan: planned.plan, Protocol: r.Level.Protocol.Name, Reacts: planned.reaction != nil, Writes: true}
	if err := session.Follow(r.Simulation, how); err != nil {
		session.Close()
		return nil, err
	}
	return &ScriptRun{session, planned}, nil
}

// Commit puts the script's files in the working folder.
func (s *ScriptRun) Commit() error { return s.session.Commit() }

// Discard leaves the working folder as it was. It is harmless after Commit.
func (s *ScriptRun) Discard() { s.session.Close() }

// Skipped returns a line for each thing that ns-2 would have gone on to do, such as starting nam.
func (s *ScriptRun) Skipped() []string { return s.session.Skipped() }

// Err returns the script's own error, once the run has ended.
func (s *ScriptRun) Err() error {
	actual, err := s.session.Ordered()
	switch {
	case err != nil:
		return err
	case actual.Fault == nil && !actual.SameRun(s.planned.plan):
		return fmt.Errorf("%s: the script gave other orders during the run than when it was first read, so these results do not match it; a script may not act on its own trace, or on a file that changes", s.planned.path)
	}
	return actual.Fault
}
