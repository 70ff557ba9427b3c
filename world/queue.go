package world

import (
	"cmp"
	"slices"

	"manetsim/world/prefetch"
)

// timerQueue sorts timers only when their time is near. It cuts time into slices of about 8 ms, so
// that the many microsecond timers of a radio sift through a small heap, however many others wait.
type timerQueue struct {
	horizon Time      // where the open slice ends
	sorted  []entry   // in order: those set before the slice was opened, and later ones near the front
	taken   int       // of sorted; their places are free
	recent  entryHeap // the rest of the open slice

	coming  [comingSlices][]entry // a ring, each in no order
	waiting int                   // in coming
	spare   [][]entry             // emptied ones
	distant entryHeap

	issued uint64
	large  bool // the world does not fit in the CPU's caches
}

const (
	sliceLength  Time = 1 << 23
	comingSlices      = 256
	nearFront         = 16
)

func (q *timerQueue) enter(t *Timer) {
	t.queuedAt, t.queuedOrder = t.at, t.order
	switch e := (entry{t.at, t.order, t}); {
	case t.at < q.horizon:
		if !q.slipIn(e) {
			q.recent.push(e)
		}
		if q.large {
			prefetch.Behind(t.fire, 1)
		}
	case t.at < q.horizon+comingSlices*sliceLength:
		slice := q.sliceAt(t.at)
		if last := len(q.spare) - 1; *slice == nil && last >= 0 {
			*slice, q.spare = q.spare[last], q.spare[:last]
		}
		*slice = append(*slice, e)
		q.waiting++
	default:
		q.distant.push(e)
	}
}

// slipIn puts an entry among the sorted ones if it belongs near their front, which is quicker than the heap.
func (q *timerQueue) slipIn(e entry) bool {
	sorted, i := q.sorted, q.taken
	if far := i + nearFront; i == 0 || far < len(sorted) && sorted[far].at <= e.at {
		return false
	}
	for q.taken--; i < len(sorted) && sorted[i].before(&e); i++ {
		sorted[i-1] = sorted[i]
	}
	sorted[i-1] = e
	return true
}

func (q *timerQueue) sliceAt(at Time) *[]entry {
	return &q.coming[uint64(at)/uint64(sliceLength)%comingSlices]
}

// next stops and returns the earliest timer that is due before end, or nil if there is none.
func (q *timerQueue) next(end Time) *Timer {
	for {
		var e entry
		switch anySorted := q.taken < len(q.sorted); {
		case len(q.recent) > 0 && (!anySorted || q.recent[0].before(&q.sorted[q.taken])):
			if q.recent[0].at >= end {
				return nil
			}
			e = q.recent.pop()
		case anySorted:
			if e = q.sorted[q.taken]; e.at >= end {
				return nil
			}
			if q.taken++; q.large {
				announce(q.sorted[q.taken:])
			}
		case q.horizon < end:
			q.openSlice(end)
			continue
		default:
			return nil
		}
		t := e.timer
		if t.queuedOrder != e.order {
			continue
		}
		t.queuedOrder = 0
		if t.order == e.order {
			t.order = 0
			return t
		}
		if t.order != 0 {
			q.enter(t)
		}
	}
}

// openSlice moves the horizon on, skipping empty time before end.
func (q *timerQueue) openSlice(end Time) {
	if q.waiting == 0 {
		if len(q.distant) > 0 {
			end = min(end, q.distant[0].at)
		}
		q.horizon = max(q.horizon, end-end%sliceLength)
	}
	slice := q.sliceAt(q.horizon)
	q.horizon += sliceLength
	q.waiting -= len(*slice)
	q.sorted, q.taken = slices.Grow(q.sorted[:0], nearFront)[:nearFront], nearFront // room for slipIn
	q.sorted = append(q.sorted, *slice...)
	// Room that one burst of timers needed is let go, or in time every slice would have as much.
	if room := cap(*slice); room > 0 && room <= max(256, 4*len(*slice)) {
		q.spare = append(q.spare, (*slice)[:0])
	}
	*slice = nil
	for len(q.distant) > 0 && q.distant[0].at < q.horizon {
		q.sorted = append(q.sorted, q.distant.pop())
	}
	slices.SortFunc(q.sorted[q.taken:], func(a, b entry) int {
		if a.at != b.at {
			return cmp.Compare(a.at, b.at)
		}
		return cmp.Compare(a.order, b.order)
	})
}
