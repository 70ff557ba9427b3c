package nsscript

import (
	"cmp"
	"container/heap"
	"errors"

	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/tcl"
	"manetsim/world"
)

// maxLaterEvents limits the events that other events make. A procedure that runs each millisecond for 2,000 s stays within it.
const maxLaterEvents = 2_000_000

// eventBytes is about what an event takes besides its text.
const eventBytes = 96

// scheduler holds the script's events. Those of the network are in the world's timers.
type scheduler struct {
	simulator   *tcl.Object
	events      eventQueue
	cancelled   map[int]bool
	made, later int
	started     bool
	running     bool
	halted      bool
	abandoned   bool // the run has ended before the script
}

type event struct {
	at     world.Time
	serial int
	text   string
	where  tcl.Location
	action func() error // in place of text
}

type eventQueue []*event

func (q eventQueue) Len() int      { return len(q) }
func (q eventQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *eventQueue) Push(e any)   { *q = append(*q, e.(*event)) }

func (q eventQueue) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(q[i].at, q[j].at), cmp.Compare(q[i].serial, q[j].serial)) < 0
}

func (q *eventQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

func (s *Session) defineScheduler() {
	simulator := s.in.Object("Simulator")
	s.define(simulator, "at", "time command", func(_ *tcl.Object, args []string) (string, error) {
		return s.schedule(&event{at: world.Seconds(s.real(args[0])), text: args[1]})
	})
	s.define(simulator, "after", "delay command", func(_ *tcl.Object, args []string) (string, error) {
		return s.schedule(&event{at: s.model.Now + world.Seconds(s.real(args[0])), text: args[1]})
	})
	s.define(simulator, "at-now", "command", func(_ *tcl.Object, args []string) (string, error) {
		return s.schedule(&event{at: s.model.Now, text: args[0]})
	})
	s.define(simulator, "cancel", "id", func(_ *tcl.Object, args []string) (string, error) {
		if serial := int(s.real(args[0])); serial <= s.scheduler.made {
			s.scheduler.cancelled[serial] = true
		}
		return "", nil
	})
	s.define(simulator, "now", "", func(*tcl.Object, []string) (string, error) { return formatReal(s.model.Now.Seconds()), nil })
	s.define(simulator, "is-started", "", func(*tcl.Object, []string) (string, error) { return formatBool(s.scheduler.started), nil })
	s.define(simulator, "halt", "", func(*tcl.Object, []string) (string, error) {
		s.scheduler.halted = true
		return "", nil
	})
	simulator.Define("run", "", func(*tcl.Object, []string) (string, error) { return "", s.runEvents() })
	s.scheduler.cancelled = map[int]bool{}
}

// real reads a number as ns-2's commands do: it stops at the first character that cannot be part of one.
func (s *Session) real(text string) float64 {
	x, rest := ns2.ReadReal(text)
	if rest != "" && rest != "s" {
		s.note("as in ns-2, %.40q counts as %g", text, x)
	}
	return x
}

func (s *Session) schedule(e *event) (string, error) {
	q := &s.scheduler
	// A script reads the present time as a float, so a time that it computes can be a nanosecond too early.
	if e.at < s.model.Now-world.Nanosecond && q.started {
		return "", errors.New("can't schedule command in past")
	}
	if q.started {
		q.later++
	}
	if q.later > maxLaterEvents {
		return "", tcl.Fatalf("the script's events have made more than the limit of %d others by %v; does it ever call halt or exit?", maxLaterEvents, s.model.Now)
	}
	q.made++
	e.serial, e.where = q.made, s.in.Where()
	heap.Push(&q.events, e)
	return formatInt(e.serial), s.in.Hold(eventBytes + len(e.text))
}

// waitUntil hands control back to whoever runs the session, until a time has come.
func (s *Session) waitUntil(at world.Time) error {
	if !s.yield(at) {
		s.scheduler.abandoned = true
		return tcl.Exit{}
	}
	if at > s.model.Now {
		s.model.Now = at
		s.in.Progress()
	}
	return nil
}

func (s *Session) runEvents() error {
	q := &s.scheduler
	if q.running {
		return tcl.Fatalf("the simulation is running already")
	}
	q.started, q.running, q.halted = true, true, false
	defer func() { q.running = false }()
	err := s.waitUntil(s.model.Now)
	for err == nil && !q.halted {
		if len(q.events) == 0 {
			return s.waitUntil(world.Never) // in ns-2 the routers' timers would go on for ever
		}
		e := heap.Pop(&q.events).(*event)
		_ = s.in.Hold(-eventBytes - len(e.text)) // giving back cannot fail
		if q.cancelled[e.serial] {
			continue
		}
		if e.at > s.model.Now {
			err = s.waitUntil(e.at)
		}
		if err == nil {
			err = s.runEvent(e)
		}
	}
	return err
}

func (s *Session) runEvent(e *event) (err error) {
	if e.action != nil {
		return e.action()
	}
	_, err = s.in.EvalGlobal(e.text, e.where)
	fault, isFault := errors.AsType[*tcl.Error](err)
	switch {
	case !isFault || fault.Fatal || s.tracing.readUnwritten:
		return err
	case s.mayComeFromGuess(err), len(s.report.refusals) > 0: // it may follow from a refusal, and there may be more of those to list
		return nil
	}
	s.err = fault
	return tcl.Exit{} // ns-2 ends at an error in an event, even inside a catch round run
}
