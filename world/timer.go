package world

import "manetsim/world/prefetch"

// Timer calls a function at a set time. Timers due at the same instant fire in the order they were set.
//
// Stopping a timer or moving it later does not touch the queue, and setting one allocates nothing.
type Timer struct {
	world *World
	fire  func()
	needs prefetch.Chain

	at    Time
	order uint64 // 0 while stopped

	// The queue entry that stands for this timer. It may be earlier than at; any other is stale.
	queuedAt    Time
	queuedOrder uint64
}

// NewTimer returns a stopped timer.
func (w *World) NewTimer(fire func()) *Timer { return &Timer{world: w, fire: fire} }

// At sets the timer, replacing any earlier setting. A time in the past means now; Never stops it.
func (t *Timer) At(at Time) {
	if at >= Never {
		t.Stop()
		return
	}
	q := &t.world.timers
	q.lastOrder++
	t.at, t.order = max(at, t.world.now), q.lastOrder
	if t.queuedOrder == 0 || t.at < t.queuedAt {
		q.insert(t)
	}
}

// After sets the timer to fire a delay from now.
func (t *Timer) After(delay Time) { t.At(t.world.now + delay) }

// NoLaterThan sets the timer unless it is already due by then.
func (t *Timer) NoLaterThan(at Time) {
	if at < t.Due() {
		t.At(at)
	}
}

// Stop cancels the timer.
func (t *Timer) Stop() { t.order = 0 }

// Due returns when the timer will fire, or Never if it is stopped.
func (t *Timer) Due() Time {
	if t.order == 0 {
		return Never
	}
	return t.at
}
