package replay

import (
	"context"
	"iter"
	"slices"

	"manetsim/levels/document"
	"manetsim/levels/files"
	"manetsim/netstack"
)

// Verify runs a replay again, and returns how the new run differs from the recording, or nil if it does not.
func (r *Replay) Verify(ctx context.Context, protocols netstack.Protocols) (*Difference, error) {
	script, err := r.Script(protocols)
	if err != nil {
		return nil, err
	}
	p := NewPlayer(script)
	d, err := compareEvents(r.Events(), r.rerun(ctx, p))
	if err == nil {
		err = p.PlayTo(ctx, r.End) // go on after the difference, to see how the results changed
	}
	if err != nil {
		return nil, files.Describe(r.Path, err)
	}
	// A figure that was added to the program after the recording does not count as a difference.
	d.Figures = compareFigures(r.figures, figuresOf(p.Result()), d.eventsOrFramesDiffer())
	return d.orNil(), nil
}

// Update records a replay's level and commands again if a new run differs from it, and returns the difference.
func (r *Replay) Update(ctx context.Context, protocols netstack.Protocols) (*Difference, error) {
	d, err := r.Verify(ctx, protocols)
	if d == nil {
		return nil, err
	}
	script, err := r.Script(protocols)
	if err != nil {
		return nil, err
	}
	return d, Save(ctx, r.Path, script, r.End)
}

// Diff compares two recordings without running either. It returns nil if they are the same.
func Diff(a, b *Replay) (*Difference, error) {
	d, err := compareEvents(a.Events(), b.Events())
	if err != nil {
		return nil, err
	}
	d.Figures = compareFigures(a.figures, b.figures, true)
	d.Settings = compareSettings("", a.level, b.level)
	commands := func(r *Replay) *document.Value { return document.Encode(commandList{r.Commands}).Child("commands") }
	d.Settings = append(d.Settings, compareSettings("user_commands", commands(a), commands(b))...)
	return d.orNil(), nil
}

// rerun gives the events of a new run, one tick at a time.
func (r *Replay) rerun(ctx context.Context, p *Player) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		var tick []Event
		wanted := true
		defer func() { wanted = false }()
		observe(p, func(e *Event) {
			if wanted {
				tick = append(tick, *e)
			}
		})
		p.Start()
		for ; ; p.Step() {
			over := p.Now() >= r.End || p.Done()
			if over {
				tick = append(tick, checkpoint(p))
			}
			for _, e := range tick {
				if !yield(e, nil) {
					return
				}
			}
			tick = tick[:0]
			if over || ctx.Err() != nil {
				return
			}
		}
	}
}

const eventsOfContext = 5

func compareEvents(expected, got iter.Seq2[Event, error]) (*Difference, error) {
	nextExpected, stopExpected := iter.Pull2(expected)
	defer stopExpected()
	nextGot, stopGot := iter.Pull2(got)
	defer stopGot()
	d := &Difference{}
	var before [eventsOfContext]Event // a ring buffer
	for count := 0; ; {
		a, errA, moreA := nextExpected()
		b, errB, moreB := nextGot()
		switch {
		case errA != nil:
			return nil, errA
		case errB != nil:
			return nil, errB
		case !moreA && !moreB:
			return d, nil
		case moreA && moreB && a.Kind == Checkpoint && b.Kind == Checkpoint && a.At == b.At:
			if a != b && d.FramesDifferBy == nil {
				d.FramesDifferBy = new(a.At)
			}
		case moreA == moreB && a == b:
			before[count%eventsOfContext] = a
			count++
		default:
			for i := max(count-eventsOfContext, 0); i < count; i++ {
				d.Before = append(d.Before, before[i%eventsOfContext])
			}
			d.Expected, d.Got = skipCheckpoints(a, moreA, nextExpected), skipCheckpoints(b, moreB, nextGot)
			if d.Expected == nil && d.Got == nil {
				d.FramesDifferBy = new(max(a.At, b.At)) // one run is longer than the other
			}
			return d, nil
		}
	}
}

// skipCheckpoints returns the first real event from e on, or nil if the stream ends first.
func skipCheckpoints(e Event, more bool, next func() (Event, error, bool)) *Event {
	for more && e.Kind == Checkpoint {
		e, _, more = next() // Open has already checked the whole file
	}
	if !more {
		return nil
	}
	return &e
}

func compareFigures(expected, got []Figure, listNew bool) (changes []Change) {
	find := func(figures []Figure, name string) (string, bool) {
		i := slices.IndexFunc(figures, func(f Figure) bool { return f.Name == name })
		if i < 0 {
			return absent, false
		}
		return figures[i].text(), true
	}
	for _, f := range expected {
		if now, _ := find(got, f.Name); now != f.text() {
			changes = append(changes, Change{f.Name, f.text(), now})
		}
	}
	for _, f := range got {
		if _, had := find(expected, f.Name); !had && listNew {
			changes = append(changes, Change{f.Name, absent, f.text()})
		}
	}
	return changes
}
