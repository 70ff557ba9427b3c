package watch

import (
	"runtime"

	"manetsim/replay"
	"manetsim/world"
)

// stepper advances a player to any nanosecond, although a player only steps by whole ticks. At a
// thousandth of real time a tick lasts ten seconds, and tables must not run that far ahead of the
// frames on the screen.
//
// The tick runs on a goroutine that a timer parks. The timer touches nothing in the world and falls
// between two others, so the run is unchanged and can be read meanwhile. Only one side runs at a time.
type stepper struct {
	player     *replay.Player
	pauseTimer *world.Timer
	tickEnd    world.Time
	inTick     bool
	mayPause   bool // an observer may call stopSoon
	parked     chan bool
	resume     chan struct{}
}

func newStepper(player *replay.Player) *stepper {
	s := &stepper{player: player, parked: make(chan bool), resume: make(chan struct{})}
	s.pauseTimer = player.Network().World().NewTimer(func() {
		s.parked <- true
		if _, wanted := <-s.resume; !wanted {
			runtime.Goexit()
		}
	})
	return s
}

// step advances to the end of the tick, or to limit if that is sooner.
func (s *stepper) step(limit world.Time) {
	s.pauseTimer.Stop() // a command between two ticks may have called stopSoon
	if !s.inTick {
		s.tickEnd = min(s.player.Now()+s.player.Level.Tick, s.player.Level.Duration)
		if limit >= s.tickEnd && !s.mayPause {
			s.player.Step()
			return
		}
	}
	if limit < s.tickEnd {
		s.pauseTimer.At(limit)
	}
	if s.inTick {
		s.resume <- struct{}{}
	} else {
		go func() {
			s.player.Step()
			s.parked <- false
		}()
	}
	s.inTick = <-s.parked
}

// stopSoon ends the present step before time moves on.
func (s *stepper) stopSoon() { s.pauseTimer.After(0) }

// close ends the goroutine of an unfinished tick.
func (s *stepper) close() { close(s.resume) }
