package watch

import (
	"context"
	"time"

	"manetsim/netstack"
	"manetsim/replay"
)

// lookAheadTime limits the look ahead for marks, which would never end on a large level.
const lookAheadTime = 2 * time.Second

// beginLookAhead runs ahead in the background, so that the timeline shows what is to come.
func (s *Session) beginLookAhead() {
	s.lookAhead.Cancel()
	scripts := s.scripts()
	s.marksAhead = nil
	s.lookAhead = Begin(func(ctx context.Context) ([]Marks, error) {
		marksAhead := make([]Marks, len(scripts))
		for i, script := range scripts {
			marksAhead[i] = lookAhead(ctx, script)
		}
		return marksAhead, nil
	})
}

func lookAhead(ctx context.Context, script replay.Script) Marks {
	ctx, cancel := context.WithTimeout(ctx, lookAheadTime)
	defer cancel()
	marks, p := Marks{duration: script.Level.Duration}, replay.NewPlayer(script)
	p.Network().Observe(func(e *netstack.Event) { marks.add(e, p) }, netstack.LinkBroken, netstack.NodeDied)
	_ = p.Finish(yielding(ctx)) // as far as it got is all that is wanted
	marks.Until = p.Now()
	return marks
}

// Marks returns the breaks and deaths of the track in focus, as far ahead as they are known.
func (s *Session) Marks() *Marks {
	t := s.Track()
	t.marks.Until = t.Now()
	if s.Focus >= len(s.marksAhead) {
		return &t.marks
	}
	if known := &s.marksAhead[s.Focus]; known.Until < t.Now() && !s.outdated {
		*known = t.marks
	}
	return &s.marksAhead[s.Focus]
}
