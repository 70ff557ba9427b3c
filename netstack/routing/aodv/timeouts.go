package aodv

import "manetsim/world"

// A route has up to three deadlines: its expiry or deletion (6.11), the end of the wait for a reply
// (6.3), and the next hello of its destination (6.9). One timer serves all the deadlines of a node.
// It may fire early, because the timer is not moved when a deadline is postponed.

// checkRouteBy makes sure that checkTimeouts looks at a route when a deadline passes.
func (e *Engine) checkRouteBy(r *Route, deadline world.Time) {
	if due := &e.table.due[r.index]; deadline < *due {
		*due = deadline
		e.setTimerBy(deadline)
	}
}

func (e *Engine) setTimerBy(deadline world.Time) {
	if deadline < e.timer.Due() {
		e.timer.NoLaterThan(e.params.ns2RoundUpToSweep(deadline))
	}
}

// checkTimeouts acts on every deadline that has passed. Its loops go by index, because a hook may add routes.
func (e *Engine) checkTimeouts() {
	now, t := e.clock.Now(), &e.table
	// Silent neighbours come first, so that the routes through them get a route error before they expire.
	for i := 0; i < len(t.due) && e.params.Hello != HelloOff; i++ {
		if t.due[i] <= now && e.silentAt(t.routes[i]) <= now {
			e.neighbourSilent(t.routes[i])
		}
	}
	for i := 0; i < len(t.due); i++ {
		if t.due[i] > now {
			continue
		}
		r := t.routes[i]
		if r.Valid && r.Expires <= now {
			e.expire(r)
		}
		if r.retryAt() <= now {
			e.searchTimedOut(r)
		}
	}
	e.setTimerBy(e.updateDeadlines())
}

// updateDeadlines deletes the routes whose time is over, and returns the earliest deadline of the rest.
func (e *Engine) updateDeadlines() world.Time {
	t := &e.table
	earliest, anyDeleted, horizon := world.Never, false, e.updateHorizon()
	for i, due := range t.due {
		if due <= horizon {
			due = e.nextDeadline(t.routes[i])
			t.due[i] = due
		}
		if due == deleted {
			anyDeleted = true
		} else {
			earliest = min(earliest, due)
		}
	}
	if anyDeleted {
		t.removeDeleted()
	}
	return earliest
}

// expire invalidates a route whose lifetime is over. No route error is sent (6.11).
func (e *Engine) expire(r *Route) {
	e.Invalidate(r)
	if r.use != nil {
		r.use.expiredAt = e.clock.Now()
	}
}

// updateHorizon returns the time up to which updateDeadlines works the deadlines out again. Most
// deadlines in the near future have been postponed, and finding that now saves a timer event for each.
func (e *Engine) updateHorizon() world.Time {
	if e.params.Sweep > 0 { // the timer fires rarely in any case
		return e.clock.Now()
	}
	return e.clock.Now() + e.helloLifetime/2
}

// nextDeadline returns a route's earliest deadline, or deleted if the route is no longer needed.
func (e *Engine) nextDeadline(r *Route) world.Time {
	other := min(e.silentAt(r), r.retryAt())
	switch {
	case r.Valid || r.Expires > e.clock.Now():
		return min(other, r.Expires)
	case other == world.Never:
		return deleted
	}
	return other
}

// silentAt returns when the link to a neighbour is lost, unless the neighbour is heard again.
func (e *Engine) silentAt(r *Route) world.Time {
	if r.lastHeard == 0 {
		return world.Never
	}
	return r.lastHeard + e.helloLifetime
}

func (r *Route) retryAt() world.Time {
	if r.search() == nil || r.search().deadline == 0 {
		return world.Never
	}
	return r.search().deadline
}
