// Package nsscript runs a whole ns-2 script: it gives the objects of package ns2 their Tcl commands.
//
// A script is run more than once. Plan runs it with no network, which gives a level. Follow runs it
// again beside a simulation of that level, where it can read live values and write its files.
package nsscript

import (
	"errors"
	"io"
	"iter"

	"manetsim/levels/document"
	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/nsrandom"
	"manetsim/levels/internal/sandbox"
	"manetsim/levels/internal/tcl"
	"manetsim/world"
)

// Options say what to run, and what it can reach.
type Options struct {
	Path, Text string
	Arguments  []string
	Seed       uint64
	Place      sandbox.Place
	// ForDisk says that the files of the script will be written, in this run of it or in a later one.
	ForDisk bool

	Input io.Reader
	// Setup gets what is printed before the simulation starts, and Running the rest.
	Setup, Running Console
}

// Console is a standard output and a standard error. Nil discards.
type Console struct{ Out, Err io.Writer }

// Session is one run of a script.
type Session struct {
	options Options
	in      *tcl.Interp
	model   *ns2.Model
	files   *sandbox.Files
	report  report

	// The script is a coroutine. It yields the time of its next event, and goes on when that has come.
	resume func() (world.Time, bool)
	stop   func()
	yield  func(world.Time) bool
	wakeAt world.Time

	scheduler scheduler
	objects   map[*tcl.Object]*ns2.Object
	nodes     []*tcl.Object
	stubs     stubs
	config    nodeConfig
	tracing   tracing
	random    *nsrandom.Source
	labels    []*document.Value
	follower  *follower // nil while planning

	firstRead *Reading
	usedGuess bool // a guessed value may have come back through a file, or have caused an error
	finished  bool
	err       error
}

// Reading is a script's first look at the running network.
type Reading struct {
	Origin document.Origin
	At     world.Time
	// Before is all that the script had ordered by then. It is nil if something had been refused.
	Before *Plan
}

// New returns a session that has run nothing. Close it after use.
func New(options Options) *Session {
	s := &Session{options: options, objects: map[*tcl.Object]*ns2.Object{}}
	s.model = ns2.New(s)
	s.model.Live, s.model.RoundsGapsUp = live{s}, true
	s.files = sandbox.New(options.Place, options.ForDisk, s.note)
	s.in = tcl.New(system{s}, options.Seed)
	for _, define := range []func(){s.defineClasses, s.defineStubs, s.defineSimulator, s.defineScheduler, s.defineNodeConfig, s.defineNodes, s.defineTraffic, s.defineTracing, s.defineRandom} {
		define()
	}
	s.resume, s.stop = iter.Pull(func(yield func(world.Time) bool) {
		s.yield = yield
		s.finish(s.evaluate())
	})
	return s
}

func (s *Session) evaluate() error {
	o := s.options
	for _, v := range [][2]string{
		{"argv0", o.Path}, {"argv", tcl.List(o.Arguments...)}, {"argc", formatInt(len(o.Arguments))}, {"tcl_precision", "17"},
	} {
		if err := s.in.SetVariable(v[0], v[1]); err != nil {
			return err
		}
	}
	_, err := s.in.EvalFile(o.Path, o.Text)
	return err
}

func (s *Session) finish(err error) {
	exit, exited := errors.AsType[tcl.Exit](err)
	switch {
	case s.scheduler.abandoned:
		return
	case exited && exit.Status != 0 && s.scheduler.started:
		s.report.warn(document.Origin{Source: s.options.Path}, "the script ends with exit %d", exit.Status)
	case !exited && err != nil && !s.mayComeFromGuess(err):
		s.err = err
	}
	s.finished = true
}

// mayComeFromGuess reports whether an error may be only the result of a value that this run of the script could not know.
func (s *Session) mayComeFromGuess(err error) bool {
	e, ok := errors.AsType[*tcl.Error](err)
	fromGuess := ok && !e.Fatal && (s.tracing.readUnwritten || s.follower == nil && s.firstRead != nil)
	s.usedGuess = s.usedGuess || fromGuess
	return fromGuess
}

// advance runs the script's events up to and at a time.
func (s *Session) advance(until world.Time) {
	for s.wakeAt <= until && s.wakeAt < world.Never {
		s.step()
	}
}

func (s *Session) step() {
	var waiting bool
	s.wakeAt, waiting = s.resume()
	if !waiting {
		s.wakeAt = world.Never
	}
}

// Close ends the script where it stands, and gives up any files that were not committed.
func (s *Session) Close() {
	s.stop()
	s.files.Discard()
}

// Commit puts the files that the script has written in the working folder.
func (s *Session) Commit() error { return s.files.Commit() }

// Skipped says which programs were not run after the simulation had started, and that no nam file is filled.
func (s *Session) Skipped() []string { return s.report.skipped.lines() }

// FirstReading returns nil if nothing that the script has done depends on the running network.
func (s *Session) FirstReading() *Reading { return s.firstRead }

// MayReact reports whether the plan might be another if the script had read true values and not guesses.
func (s *Session) MayReact() bool { return s.firstRead != nil && (s.usedGuess || s.in.TaintEscaped()) }

// Origin implements ns2.Reporter.
func (s *Session) Origin() document.Origin {
	where := s.in.Where()
	return document.Origin{Source: where.File, Line: where.Line}
}

// Warn implements ns2.Reporter.
func (s *Session) Warn(origin document.Origin, format string, args ...any) {
	s.report.warn(origin, format, args...)
}

func (s *Session) note(format string, args ...any) { s.Warn(s.Origin(), format, args...) }
