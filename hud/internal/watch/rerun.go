package watch

import (
	"context"
	"sync/atomic"

	"manetsim/entities"
	"manetsim/replay"
	"manetsim/world"
)

// rerun runs a session's scripts again from the start, in the background. A run cannot be copied or
// reversed, so this is the only way to get one at an earlier time.
type rerun struct {
	scripts []replay.Script
	given   []entities.Command // by the user since the rerun began

	job    *Job[[]*Track]
	tracks []*Track // they belong to the job while there is one

	order             atomic.Pointer[order]
	reached, earliest atomic.Int64 // the Now and the earliest of the tracks
}

// order is what a rerun should do. It can be replaced while the rerun works, as when a handle is dragged.
type order struct {
	goal      world.Time
	shownSpan world.Time // frames are remembered for this long before the goal
	record    bool       // take snapshots of the ticks before the goal
	selection Selection
	given     []entities.Command
}

// follow gives the rerun a new order, and reports whether it has reached the last whole tick up to the goal.
func (r *rerun) follow(o order) (arrived bool) {
	o.given = r.given
	r.order.Store(&o)
	if r.job.Done() {
		r.tracks, _ = r.job.Wait() // a rerun cannot fail
		r.job = nil
	}
	switch {
	case r.job != nil:
	case r.tracks != nil && !o.prepare(r.tracks):
		return true
	default:
		r.job = Begin(r.run)
	}
	return false
}

func (r *rerun) run(ctx context.Context) ([]*Track, error) {
	tracks := r.tracks
	if tracks == nil {
		tracks = newTracks(r.scripts)
	}
	for ctx.Err() == nil && r.order.Load().prepare(tracks) {
		next := min(tracks[0].Now()+tracks[0].Level.Tick, tracks[0].Level.Duration)
		r.reached.Store(int64(next))
		for _, t := range tracks {
			t.playTo(next)
		}
		r.earliest.Store(int64(tracks[0].earliest()))
	}
	return tracks, nil
}

// prepare hands an order to some tracks, and reports whether they have another tick to run.
func (o *order) prepare(tracks []*Track) (more bool) {
	for _, t := range tracks {
		t.schedule(o.given)
		t.showFrom = o.goal - o.shownSpan
		if o.record {
			t.recordUpTo(o.goal, o.selection)
		} else {
			t.recordUpTo(world.Never, NoSelection)
		}
	}
	first := tracks[0]
	return !first.Done() && first.Now()+first.Level.Tick <= o.goal
}
