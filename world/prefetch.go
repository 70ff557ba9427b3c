package world

import "manetsim/world/prefetch"

// Needs names the memory that the timer's function reads, for a large world to fetch beforehand in five steps.
// It is not for new code: the stack does this for the timers of a Node.
func (t *Timer) Needs(memory prefetch.Chain) { t.needs = memory }

const chainSteps = 5

// prefetchUpcoming fetches what the next few timers will need, one step for each place that they move up.
func prefetchUpcoming(upcoming []entry) {
	const timerAhead = chainSteps + 2
	if len(upcoming) <= timerAhead {
		return
	}
	prefetch.First(upcoming[timerAhead].timer)
	for step := range chainSteps {
		e := &upcoming[chainSteps-step]
		if e.timer.order != e.order {
			continue
		}
		if step == 0 {
			prefetch.Behind(e.timer.fire, 1)
		}
		if e.timer.needs != nil {
			e.timer.needs.Prefetch(step)
		}
	}
}

// Prefetch fetches the positions of some entities into the CPU's cache. It is not for new code,
// because it changes only the speed of very large worlds.
func (s *Space) Prefetch(entities ...Entity) {
	for _, e := range entities {
		prefetch.Whole(&s.legs[e])
	}
}
