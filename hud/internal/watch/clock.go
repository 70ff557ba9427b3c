package watch

import (
	"context"
	"fmt"
	"math"
	"time"

	"manetsim/world"
)

// speeds are in simulated seconds a second. The last is as fast as possible.
var speeds = [...]float64{0.001, 0.003, 0.01, 0.03, 0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 100, math.Inf(1)}

const (
	normalSpeed, followingSpeed = 7, 1 // in speeds
	// fastestPace is the speed above which single packets are not shown.
	fastestPace Pace = 10
	// steppingPace makes pulses so short that only the latest frames are shown.
	steppingPace Pace = 0.005

	// How long the simulation may take out of one screen frame.
	playBudget = 20 * time.Millisecond
	seekBudget = 50 * time.Millisecond
	// shapeBudget limits how many routers are asked for their shapes in one screen frame. It counts
	// the rows of their tables, because a router describes its tables and its shapes together.
	shapeBudget = 300
)

// clock is how a session moves through time.
type clock struct {
	playing  bool
	speed    int  // in speeds
	ownSpeed bool // the user has chosen it, so a caption leaves it alone
	stepped  bool
	// Filming makes every frame cover its whole time, however long that takes.
	Filming bool
	lagging float64 // the speed that is really reached, smoothed; 0 until it has been measured

	seeking bool
	goal    world.Time
	looking bool
	found   *Entry
}

// Playing reports whether time runs.
func (c *clock) Playing() bool { return c.playing }

// Play lets time run or stops it. Playing at the end starts again.
func (s *Session) Play(on bool) {
	s.stopLooking()
	s.waiting = s.waiting && !on
	s.playing, s.stepped, s.lagging = on, s.stepped && !on, 0
	if on && s.Done() && !s.seeking {
		s.Seek(0)
	}
}

// Replay plays from a time again, slowly enough to follow one packet.
func (s *Session) Replay(from world.Time) {
	s.Seek(from - world.Millisecond)
	s.playing, s.stepped, s.speed, s.lagging = true, false, followingSpeed, 0
}

// ChangeSpeed goes some steps faster or, if negative, slower.
func (c *clock) ChangeSpeed(steps int) {
	c.speed, c.lagging, c.ownSpeed = min(max(c.speed+steps, 0), len(speeds)-1), 0, true
}

// SetSpeed picks the speed that is nearest to one.
func (c *clock) SetSpeed(wanted float64) {
	c.speed, c.lagging, c.ownSpeed = nearestSpeed(wanted), 0, true
}

func nearestSpeed(wanted float64) (nearest int) {
	off := func(speed float64) float64 { return math.Abs(math.Log(speed / wanted)) }
	for i, speed := range speeds {
		if off(speed) < off(speeds[nearest]) {
			nearest = i
		}
	}
	return nearest
}

// Speed names the speed asked for.
func (c *clock) Speed() string {
	switch speed := speeds[c.speed]; {
	case math.IsInf(speed, 1):
		return "max"
	case speed < 1:
		return fmt.Sprintf("1/%.0f×", 1/speed)
	default:
		return fmt.Sprintf("%g×", speed)
	}
}

// Achieved returns the real speed, if it is less than the one asked for.
func (c *clock) Achieved() (speed float64, lagging bool) {
	return c.lagging, c.playing && c.lagging > 0 && c.lagging < 0.9*speeds[c.speed]
}

// Pace returns the speed by which the lengths of pulses are worked out.
func (c *clock) Pace() Pace {
	switch speed, lagging := c.Achieved(); {
	case c.stepped:
		return steppingPace
	case lagging:
		return min(Pace(speed), fastestPace)
	}
	return min(Pace(speeds[c.speed]), fastestPace)
}

// HidesPackets reports whether time runs too fast for packets to be shown.
func (c *clock) HidesPackets() bool {
	return c.playing && Pace(speeds[c.speed]) > fastestPace || c.seeking && c.playing
}

// shownSpan is how far back the oldest pulse on the screen can be.
func (c *clock) shownSpan() world.Time {
	return max(longestHops*c.Pace().Span(HopShown), 4*world.Second)
}

// StepTick pauses, and goes to the next end of a tick or to the last one.
func (s *Session) StepTick(forward bool) {
	tick, at := s.levels[0].Tick, s.Heading()
	if forward {
		s.Seek((at/tick + 1) * tick)
	} else {
		s.Seek((at - 1) / tick * tick)
	}
	s.playing, s.stepped = false, true
}

// StepTo pauses at a time, and shows only the frames around that time.
func (s *Session) StepTo(at world.Time) {
	s.Seek(at)
	s.playing, s.stepped = false, true
}

// PlayingTime returns how long a stretch of the run takes at the speed asked for.
func (c *clock) PlayingTime(span world.Time) time.Duration {
	return time.Duration(min(span.Seconds()/speeds[c.speed], 1e9) * float64(time.Second))
}

// StepEvent pauses, and goes to the next event that is wanted in the track in focus.
func (s *Session) StepEvent(wanted func(*Entry) bool) {
	s.WhenRunnable(func() { s.lookFor(wanted) })
}

func (s *Session) lookFor(wanted func(*Entry) bool) {
	if s.seeking {
		return
	}
	s.stopLooking()
	s.playing, s.stepped, s.looking, s.recount = false, true, true, true
	t := s.Track()
	t.wanted, t.stepper.mayPause = wanted, true
}

// Found returns the event that StepEvent stopped at, until time moves on.
func (c *clock) Found() *Entry { return c.found }

func (s *Session) stopLooking() {
	s.looking, s.found = false, nil
	for _, t := range s.Tracks {
		t.wanted, t.found, t.stepper.mayPause = nil, nil, false
	}
}

// Update moves the session on by one screen frame, which comes some time after the last.
// An error is about a recording, and leaves the session usable.
func (s *Session) Update(elapsed time.Duration) error {
	err, wasDone := s.collect(), s.Done()
	s.updateRewind(elapsed)
	switch {
	case s.rewinding:
		return err
	case s.seeking:
		s.advance(s.goal, s.goal-s.shownSpan(), seekBudget)
		s.seeking = s.Now() < s.goal && !s.Done()
	case s.looking:
		s.look()
	case s.playing:
		s.play(elapsed)
	}
	if !s.seeking && !s.looking {
		s.readNotes()
		s.runDeferred()
	}
	for _, t := range s.Tracks {
		t.pollShapes(shapeBudget)
	}
	s.furthest = max(s.furthest, s.Now())
	if s.Done() {
		s.playing = false
		if !wasDone && err == nil {
			err = s.Tracks[0].Finish(context.Background()) // says so if a recorded command stopped the run
		}
	}
	return err
}

func (s *Session) play(elapsed time.Duration) {
	const longestFrame = 250 * time.Millisecond // after a stall, do not rush
	if elapsed <= 0 {
		return
	}
	from, budget, showFrom := s.Now(), playBudget, world.Time(0)
	if s.HidesPackets() {
		budget, showFrom = seekBudget, world.Never
	}
	if s.Filming {
		budget = math.MaxInt64
	}
	goal := from + world.Seconds(min(elapsed, longestFrame).Seconds()*speeds[s.speed])
	s.advance(goal, showFrom, budget)
	if s.nextCue() <= s.Now() {
		return
	}
	achieved := (s.Now() - from).Seconds() / elapsed.Seconds()
	if s.lagging == 0 {
		s.lagging = min(speeds[s.speed], max(achieved, 1))
	}
	s.lagging += (achieved - s.lagging) * min(elapsed.Seconds()/2, 1)
}

// advance keeps the tracks together, and stops short of the goal when its time is up.
func (s *Session) advance(goal, showFrom world.Time, budget time.Duration) {
	first := s.Tracks[0]
	for _, t := range s.Tracks {
		t.showFrom = showFrom
		switch {
		case s.seeking && s.recording():
			t.recordUpTo(goal, s.selection)
		case !s.seeking && !s.ForwardOnly && !s.HidesPackets() && t.worthRecordingInPlay():
			t.recordLastTick(goal, s.selection)
		default:
			t.recordUpTo(world.Never, NoSelection)
		}
	}
	stop := func() world.Time {
		if s.seeking {
			return goal
		}
		return min(goal, s.nextCue())
	}
	first.stepper.mayPause = !s.seeking && len(s.Cues()) < len(s.Notes())
	for began := time.Now(); first.Now() < stop() && !first.Done() && time.Since(began) < budget; {
		first.step(stop())
		s.catchUpWith(first)
	}
}

func (s *Session) catchUpWith(leader *Track) {
	for _, t := range s.Tracks {
		t.playTo(leader.Now())
	}
}

func (s *Session) look() {
	leader := s.Track()
	for _, t := range s.Tracks {
		t.showFrom = 0
		t.recordUpTo(world.Never, NoSelection)
	}
	for began := time.Now(); leader.found == nil && !leader.Done() && time.Since(began) < seekBudget; {
		leader.step(world.Never)
		s.catchUpWith(leader)
	}
	if found := leader.found; found != nil || leader.Done() || leader.wanted == nil {
		s.stopLooking()
		s.found = found
	}
}

// Settle waits until all work that affects the picture is done, so that the picture is the same every time.
func (s *Session) Settle(ctx context.Context) error {
	for s.seeking || s.looking || s.snapshots != nil && s.needsTracks() || s.lookAhead != nil || s.verification != nil {
		if s.rewinding || !s.seeking && !s.looking {
			time.Sleep(time.Millisecond)
		}
		if err := s.Update(0); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	for _, t := range s.Tracks {
		t.pollShapes(1000 * shapeBudget)
	}
	return nil
}
