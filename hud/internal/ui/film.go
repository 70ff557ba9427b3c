package ui

import (
	"context"
	"errors"
	"fmt"
	"time"

	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/widget"
	"manetsim/world"
)

// Still draws the frame at the time being sought as it would look after playing up to there.
func (a *App) Still(ctx context.Context, in widget.Input) error {
	s, at := a.session, a.session.Heading()
	s.ForwardOnly = true
	s.Play(false)
	// The last stretch goes in steps, so that rows that have just changed show it.
	for before := 2 * world.Second; before >= 0; before -= world.Second / 2 {
		if before >= at && before > 0 {
			continue
		}
		s.Seek(at - before)
		if err := a.settle(ctx, in); err != nil {
			return err
		}
	}
	return nil
}

// settle draws a frame in which nothing is under way.
func (a *App) settle(ctx context.Context, in widget.Input) error {
	for seeking := true; seeking; _, seeking = a.session.Seeking() { // a note can begin a comparison
		if err := a.session.Settle(ctx); err != nil {
			return err
		}
		a.Frame(in)
	}
	return nil
}

// SVG returns the field of the last frame as a file.
func (a *App) SVG() []byte { return a.stage.svg() }

const longestFilm = 5 * time.Minute

// Film plays from the time being sought until another, and hands over each frame and how long it
// stays. A lesson's pauses last as long as it takes to read their notes.
func (a *App) Film(ctx context.Context, in widget.Input, until world.Time, take func(*paint.Snapshot, time.Duration)) error {
	s := a.session
	if from, end := s.Heading(), s.Level(0).Duration; until != world.Never && until > end || min(until, end) <= from {
		return fmt.Errorf("the video must end after it begins, at %v, and within the run, which lasts %v", from, end)
	} else if length := s.PlayingTime(min(until, end) - from); length > longestFilm && len(s.Notes()) == 0 {
		return fmt.Errorf("the video would last %.0f s, and the limit is %.0f s; end it sooner or raise the speed", length.Seconds(), longestFilm.Seconds())
	}
	if err := a.Still(ctx, in); err != nil {
		return err
	}
	s.Filming = true
	for length := time.Duration(0); s.Now() < until && !s.Done(); length += FrameTime {
		if length > longestFilm {
			return fmt.Errorf("the video would last more than the limit of %.0f s; end it sooner", longestFilm.Seconds())
		}
		if s.Waiting() {
			take(a.Canvas.Snapshot(), readingTime(a.lesson.notes[a.lesson.index].Text))
		}
		s.Play(true)
		a.Frame(in)
		if _, seeking := s.Seeking(); seeking {
			if err := a.settle(ctx, in); err != nil {
				return err
			}
		}
		take(a.Canvas.Snapshot(), FrameTime)
		if err := errors.Join(s.Update(FrameTime), ctx.Err()); err != nil {
			return err
		}
		if s.Waiting() {
			if err := a.settle(ctx, in); err != nil {
				return err
			}
		}
	}
	return nil
}
