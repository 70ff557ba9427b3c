// Package world is the entity-component-system core and its clock. It knows nothing of networks.
//
// A World advances in fixed ticks. Each tick runs its timers, which are stamped in nanoseconds, and
// then its systems in the order they were added. A seed decides everything: nothing here reads the
// wall clock, ranges over a map or starts a goroutine.
package world

import (
	"cmp"

	"manetsim/world/prefetch"
)

// Entity identifies a thing in the world. Ids count from 0 and are never reused.
type Entity int32

// System is work done once a tick, after the tick's timers.
type System func()

// World holds the entities, the clock and the systems of one run.
type World struct {
	end      Time // 0 until it is set
	seed     uint64
	tick     Time
	now      Time
	entities Entity
	systems  []System
	stores   []anyStore
	timers   timerQueue
	halted   bool
}

// New returns an empty world at time 0.
func New(seed uint64, tick Time) *World { return &World{seed: seed, tick: tick} }

// Now returns the current time.
func (w *World) Now() Time { return w.now }

// End returns when the run is due to end, or Never if that has not been set.
func (w *World) End() Time { return cmp.Or(w.end, Never) }

// SetEnd says when the run is due to end. It is not for new code, because entities.New calls it.
func (w *World) SetEnd(end Time) { w.end = end }

// Tick returns the length of a tick.
func (w *World) Tick() Time { return w.tick }

// Stream returns the random stream of one purpose and one index, from its beginning.
func (w *World) Stream(purpose string, index int) Stream { return NewStream(w.seed, purpose, index) }

// Spawn makes a new entity.
func (w *World) Spawn() Entity {
	w.entities++
	w.timers.large = prefetch.Pays(int(w.entities))
	return w.entities - 1
}

// Entities returns how many entities there are.
func (w *World) Entities() int { return int(w.entities) }

// AddSystem runs a system every tick, after those added before it.
func (w *World) AddSystem(s System) { w.systems = append(w.systems, s) }

// Step advances one tick, or to limit if that comes first. A timer set for the very end of the
// tick belongs to the next one.
func (w *World) Step(limit Time) {
	end := min(w.now+w.tick, limit)
	for !w.halted {
		t := w.timers.next(end)
		if t == nil {
			w.now = end
			for _, system := range w.systems {
				system()
			}
			return
		}
		w.now = t.at
		t.fire()
	}
}

// Halt stops the world for good as soon as the running timer returns.
func (w *World) Halt() { w.halted = true }

// Halted reports whether Halt was called.
func (w *World) Halted() bool { return w.halted }
