package nsscript

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"manetsim/levels/document"
	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/tcl"
	"manetsim/netstack"
	"manetsim/world"
)

// Plan is what a script has ordered.
type Plan struct {
	// End is when the script stops the run, or failing that the time of its last event.
	End world.Time
	// Endless says that the script has nothing more to do, and yet has not stopped the run.
	Endless bool
	// Fault is the script's own error, if that is what stops it. CutShort says that it had more to do.
	Fault    error
	CutShort bool
	// Notes say where ns-2 does something that the author may not expect.
	Notes []string

	name     string
	origin   document.Origin
	entries  []ns2.Entry
	labels   []*document.Value
	flowIDs  []netstack.FlowID
	fineTick bool
}

// fineTick is the step of a level whose commands do not all fall on the usual one.
const (
	usualTick = 10 * world.Millisecond
	fineTick  = world.Millisecond
)

// Plan runs the script with no network, up to a time.
func (s *Session) Plan(until world.Time) (*Plan, error) {
	s.advance(until)
	return s.Ordered()
}

// Ordered returns what the script has ordered so far, or why that cannot be simulated.
func (s *Session) Ordered() (*Plan, error) {
	for _, r := range s.model.Refusals() {
		s.report.refuse(r.Origin, r.Cause)
	}
	s.model.WarnOfLateDefaults()
	s.warnOfEarlyReset()
	file := document.Origin{Source: s.options.Path}
	fault, _ := errors.AsType[*tcl.Error](s.err)
	var err error
	switch {
	case len(s.report.refusals) > 0:
		return nil, errors.New(strings.Join(s.report.refusals.lines(), "\n"))
	case s.err != nil && (s.model.Now == 0 || fault == nil || fault.Fatal):
		err = s.explain(s.err)
	case !s.scheduler.started:
		err = fmt.Errorf("%v: the script ends without starting the simulation with $ns run%s", file, s.report.lastOutput())
	case s.model.Nodes() == 0:
		err = fmt.Errorf("%v: the script makes no node", file)
	case s.finished && s.model.Now == 0:
		err = fmt.Errorf("%v: the script stops the simulation at time 0", file)
	default:
		return s.snapshot(), nil
	}
	return nil, err
}

// explain adds what may have caused an error.
func (s *Session) explain(err error) error {
	isPart := !strings.Contains(s.options.Text, "Simulator") && !strings.Contains(s.options.Text, "source ")
	if isPart && strings.Contains(s.options.Text, " set X_ ") {
		return fmt.Errorf("%w\nthis looks like a movement file and not a whole script; give it with --movement", err)
	}
	if isPart && strings.Contains(s.options.Text, "attach-") {
		return fmt.Errorf("%w\nthis looks like a traffic file and not a whole script; give it with --traffic", err)
	}
	for _, note := range append(s.report.warnings.lines(), s.Skipped()...) {
		if strings.Contains(note, skippedProgram) {
			err = fmt.Errorf("%w\n%s", err, note)
		}
	}
	return err
}

func (s *Session) snapshot() *Plan {
	p := &Plan{
		End: s.model.Now, Endless: !s.finished && !s.Waiting(), Notes: s.report.warnings.lines(),
		name: filepath.Base(s.options.Path), origin: document.Origin{Source: s.options.Path},
		entries: s.model.Level(s.config.area), labels: slices.Clip(s.labels), flowIDs: s.model.FlowIDs(), fineTick: s.model.Reacting,
	}
	if s.err != nil {
		p.CutShort = slices.ContainsFunc(s.scheduler.events, func(e *event) bool { return e.at > s.model.Now+world.Second })
		p.Fault = fmt.Errorf("%w\n    at %v of simulated time", s.explain(s.err), s.model.Now)
	}
	for _, c := range s.model.Commands {
		p.fineTick = p.fineTick || commandTime(c)%usualTick != 0
	}
	return p
}

func commandTime(command *document.Value) (at world.Time) {
	_ = at.UnmarshalText([]byte(command.Child("at").Text)) // the model wrote it
	return at
}

// Level returns the plan as the keys of a level, all but its format.
func (p *Plan) Level(duration world.Time) *document.Value {
	return ns2.Locate(ns2.Table(append(p.network(duration), ns2.Entry{Key: "labels", Value: ns2.List(p.labels...)})...), p.origin)
}

func (p *Plan) network(duration world.Time) []ns2.Entry {
	entries := []ns2.Entry{{Key: "name", Value: ns2.Text(p.name)}, {Key: "preset", Value: ns2.Text(string(netstack.NS2))}, {Key: "duration", Value: ns2.Time(duration)}}
	if p.fineTick {
		entries = append(entries, ns2.Entry{Key: "tick", Value: ns2.Time(fineTick)})
	}
	return append(entries, p.entries...)
}

// SameRun reports whether two plans give the network the same orders.
func (p *Plan) SameRun(other *Plan) bool {
	return p.End == other.End && ns2.Table(p.network(0)...).String() == ns2.Table(other.network(0)...).String()
}
