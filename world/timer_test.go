package world_test

import (
	"slices"
	"testing"

	"manetsim/world"
)

// Timers are set, moved and stopped at random, and must fire as a plain list of deadlines says,
// whatever the length of the tick, the scale of the delays and the size of the world.
func TestTimersFireInOrderOfTimeAndThenOfSetting(t *testing.T) {
	const ms = world.Millisecond
	for _, c := range []struct {
		tick, unit world.Time
		entities   int
	}{{7, 1, 0}, {100, 1, 0}, {10_000, 1, 0}, {7 * ms / 10, ms / 10, 5000}, {10 * ms, ms, 0}, {100 * ms, 20 * ms, 0}, {1e7 * ms, 1000 * ms, 0}} {
		type setting struct {
			timer int
			at    world.Time
		}
		var pending []setting // in the order they were made
		w, random := world.New(1, c.tick), world.NewStream(1, "test", 0)
		for range c.entities {
			w.Spawn()
		}
		timers, fired := make([]*world.Timer, 30), 0
		meddle := func() {
			i := random.Int(len(timers))
			pending = slices.DeleteFunc(pending, func(s setting) bool { return s.timer == i })
			if random.Int(5) == 0 {
				timers[i].Stop()
				return
			}
			timers[i].After(10 * c.unit * random.Time(30))
			pending = append(pending, setting{i, timers[i].Due()})
		}
		for i := range timers {
			timers[i] = w.NewTimer(func() {
				first := slices.MinFunc(pending, func(a, b setting) int { return int(a.at - b.at) })
				if first != (setting{i, w.Now()}) {
					t.Fatalf("timer %d fired at %d, but %+v was due", i, w.Now(), first)
				}
				pending = slices.DeleteFunc(pending, func(s setting) bool { return s == first })
				fired++
				for range 4 {
					meddle()
				}
			})
		}
		for range 40 {
			meddle()
		}
		for w.Now() < 50_000*c.unit {
			w.Step(world.Never)
		}
		if fired < 2000 || slices.ContainsFunc(pending, func(s setting) bool { return s.at < w.Now() }) {
			t.Errorf("%+v: %d timers fired, and %v wait at %d", c, fired, pending, w.Now())
		}
	}
}

func TestSystemsRunAfterTheTicksTimers(t *testing.T) {
	w := world.New(1, 10)
	var order []world.Time
	w.AddSystem(func() { order = append(order, -w.Now()) })
	for _, at := range []world.Time{10, 9, 24, 25} {
		w.NewTimer(func() { order = append(order, w.Now()) }).At(at)
	}
	for range 3 {
		w.Step(25)
	}
	if want := []world.Time{9, -10, 10, -20, 24, -25}; !slices.Equal(order, want) {
		t.Errorf("got %v, want %v (systems negative)", order, want)
	}
}
