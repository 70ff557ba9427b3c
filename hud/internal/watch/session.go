package watch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/levels/document"
	"manetsim/netstack"
	"manetsim/replay"
	"manetsim/world"
)

// Session is one level being watched, under one set of settings or two, on one clock and with one list of
// the user's commands. One goroutine owns it, and calls Update every frame.
type Session struct {
	Setup  Setup
	Tracks []*Track
	Focus  int // the track that is inspected, stepped through and saved
	clock
	lessonProgress
	rewinder

	known    netstack.Protocols
	levels   []*levels.Level
	commands []entities.Command
	edits    int        // counts changes to commands and settings
	saved    int        // edits at the last save
	furthest world.Time // the latest time that has been watched with these commands

	// Made when first asked for.
	settings  []*document.Value
	sideNames []string

	marksAhead   []Marks // by track, from runs that went further than the tracks have
	lookAhead    *Job[[]Marks]
	verification *Job[*replay.Difference]
	// Difference is how today's run differs from the recording, once that is known.
	Difference *replay.Difference
}

// NewSession builds a setup's worlds, paused at their start.
func NewSession(setup Setup, known netstack.Protocols) (*Session, error) {
	list, err := setup.resolve(known)
	if err != nil {
		return nil, err
	}
	if setup.Bookmark != nil { // a link's commands are checked now; a replay reports a bad one when its time comes
		if err := fits(list, setup.Commands); err != nil {
			return nil, err
		}
	}
	s := &Session{Setup: setup, known: known, levels: list, commands: setup.Commands, clock: clock{speed: normalSpeed}}
	s.Tracks, s.selection = newTracks(s.scripts()), NoSelection
	if r := setup.Recording; r != nil {
		s.furthest = r.End
		s.verification = Begin(func(ctx context.Context) (*replay.Difference, error) { return r.Verify(ctx, known) })
	}
	s.beginLookAhead()
	return s, nil
}

func (s *Session) scripts() (scripts []replay.Script) {
	for _, level := range s.levels {
		scripts = append(scripts, replay.Script{Level: level, Commands: s.commands})
	}
	return scripts
}

func newTracks(scripts []replay.Script) (tracks []*Track) {
	for _, script := range scripts {
		tracks = append(tracks, newTrack(script))
	}
	return tracks
}

// Close stops all work in the background.
func (s *Session) Close() {
	s.cancelRerun()
	s.lookAhead.Cancel()
	s.verification.Cancel()
	for _, t := range s.Tracks {
		t.stepper.close()
	}
}

// Track returns the track in focus. After a step back it can be ahead of what is shown, so draw from State.
func (s *Session) Track() *Track { return s.Tracks[min(s.Focus, len(s.Tracks)-1)] }

// Now returns the time that is shown.
func (s *Session) Now() world.Time { return s.StateOf(0).Now() }

// Done reports whether the run is at its end.
func (s *Session) Done() bool { return s.StateOf(0).Done() }

// Protocols names the protocol of each track, including a change that is still being run up to now.
func (s *Session) Protocols() (names []string) {
	for _, level := range s.levels {
		names = append(names, level.Protocol.Name)
	}
	return names
}

// SetProtocols runs the same settings and commands under one protocol or two, up to the same time.
func (s *Session) SetProtocols(names []string) error {
	setup, present := s.Setup, s.Protocols()
	setup.Sides = nil
	for i, name := range names {
		from := min(i, len(present)-1)
		side := s.Setup.Sides[from]
		if name != present[from] {
			side = side.WithProtocol(name)
		}
		setup.Sides = append(setup.Sides, side)
	}
	if err := s.replace(setup, s.commands); err != nil {
		return err
	}
	s.Focus = 0
	return nil
}

// replace runs another setup up to the same time, unless there is something wrong with it.
func (s *Session) replace(setup Setup, commands []entities.Command) error {
	list, err := setup.resolve(s.known)
	if err == nil {
		err = fits(list, commands)
	}
	if err != nil {
		return err
	}
	s.Setup, s.levels, s.commands = setup, list, commands
	s.restart()
	return nil
}

// fits reports a command that makes no sense in one of the levels, or levels that cannot share a clock.
func fits(list []*levels.Level, commands []entities.Command) error {
	for _, level := range list {
		if level.Duration != list[0].Duration || level.Tick != list[0].Tick {
			return errors.New("the two sides must have the same duration and tick")
		}
		if len(commands) == 0 {
			continue
		}
		scenario := level.Scenario
		scenario.Commands = inOrder(level.Commands, commands)
		if fault, ok := errors.AsType[*world.SettingError](scenario.Check()); ok {
			var index int
			if n, _ := fmt.Sscanf(fault.Key, "commands.%d", &index); n == 0 {
				return fault
			}
			c := scenario.Commands[index]
			return fmt.Errorf("the %s at %v does not fit: %s", c.Do, c.At, fault.Cause)
		}
	}
	return nil
}

// needsNodes reports a field that is still empty.
func (s *Session) needsNodes() error {
	for _, level := range s.levels {
		if !slices.ContainsFunc(level.Nodes, func(g entities.NodeGroup) bool { return g.Size() > 0 }) {
			return errors.New("the field has no nodes yet; add a node first")
		}
	}
	return nil
}

// restart runs a changed script up to the present.
func (s *Session) restart() {
	at := min(s.Heading(), s.levels[0].Duration)
	s.cancelRerun()
	s.stopLooking()
	s.settings, s.sideNames = nil, nil
	s.goal, s.seeking, s.rewinding, s.outdated, s.tooLarge = at, true, true, true, false
	s.beginLookAhead()
}

// Commands returns what the user has done, including what lies ahead after a rewind.
func (s *Session) Commands() []entities.Command { return s.commands }

// Ahead returns how many commands a new one would replace.
func (s *Session) Ahead() int {
	if i := slices.IndexFunc(s.commands, func(c entities.Command) bool { return c.At > s.Now() }); i >= 0 {
		return len(s.commands) - i
	}
	return 0
}

// Apply gives a command to every track at the end of the present tick. The run branches there.
// Call it through WhenRunnable, and not while Seeking.
func (s *Session) Apply(c entities.Command) error {
	if s.needsNodes() != nil && c.Do == entities.AddNode { // a level must have a node of its own
		return s.Set(BothSides, WholeLevel, fmt.Sprint("nodes.", len(s.levels[0].Nodes)), document.Encode(c.Nodes).String())
	}
	if s.snapshots != nil {
		return errors.New("the run has not yet reached the time that is shown")
	}
	s.stopLooking()
	for _, t := range s.Tracks {
		t.finishTick()
	}
	if len(s.Tracks) > 1 { // one side may lack the node or the flow
		c.At = s.Now()
		if err := fits(s.levels, append(slices.Clip(s.commands[:len(s.commands)-s.Ahead()]), c)); err != nil {
			return err
		}
	}
	for _, t := range s.Tracks {
		t.playTo(s.Now())
		if err := t.Apply(c); err != nil {
			return err
		}
	}
	s.commands, s.furthest = s.Tracks[0].Script().Commands, s.Now()
	if s.rerun != nil {
		s.rerun.given = append(s.rerun.given, s.commands[len(s.commands)-1])
	}
	s.settings = nil
	s.edits++
	s.beginLookAhead()
	return nil
}

// Undo takes back the last command, if there is one.
func (s *Session) Undo() {
	if len(s.commands) > 0 {
		s.commands = slices.Clip(s.commands[:len(s.commands)-1])
		s.edits++
		s.restart()
	}
}

// Unsaved reports whether there are commands or settings that no file holds.
func (s *Session) Unsaved() bool {
	return s.edits != s.saved && (len(s.commands) > 0 || s.HasChanges())
}

// HasChanges reports whether any setting has been changed.
func (s *Session) HasChanges() bool {
	return slices.ContainsFunc(s.Setup.Sides, func(side Side) bool { return len(side.Changes) > 0 })
}

// Level returns a side's level, including a change that is still being run up to now.
func (s *Session) Level(side int) *levels.Level { return s.levels[min(side, len(s.levels)-1)] }

// FindNode returns the node with an id or a name, among those that there are by a time.
func (s *Session) FindNode(idOrName string, at world.Time) (netstack.NodeID, error) {
	level := s.levels[0]
	groups := slices.Clone(level.Nodes)
	for _, c := range inOrder(level.Commands, s.commands) {
		if c.Do == entities.AddNode && c.At <= at {
			groups = append(groups, *c.Nodes)
		}
	}
	wanted, err := strconv.Atoi(idOrName)
	first := 0
	for _, g := range groups {
		switch {
		case g.Joins >= world.Never || g.Size() == 0:
		case err != nil && strings.EqualFold(g.Name, idOrName):
			return netstack.NodeID(first), nil
		case err == nil && first <= wanted && wanted < first+g.Size():
			return netstack.NodeID(wanted), nil
		}
		first += g.Size()
	}
	return 0, fmt.Errorf("there is no node %q at %v; the ids run from 0 to %d", idOrName, at, first-1)
}

// inOrder merges a level's commands with a user's, as they are carried out.
func inOrder(scripted, given []entities.Command) []entities.Command {
	all := slices.Concat(scripted, given)
	slices.SortStableFunc(all, func(a, b entities.Command) int { return cmp.Compare(a.At, b.At) })
	return all
}

// collect takes the results of work in the background.
func (s *Session) collect() (err error) {
	if s.lookAhead.Done() {
		s.marksAhead, _ = s.lookAhead.Wait() // looking ahead cannot fail
		s.lookAhead = nil
	}
	if s.verification.Done() {
		s.Difference, err = s.verification.Wait()
		s.verification = nil
	}
	return err
}
