package world

import (
	"cmp"
	"slices"

	"manetsim/world/prefetch"
)

// timerQueue is a calendar queue: it puts timers in buckets of about 8 ms, and sorts a bucket only when
// its time has come. So the many short timers of the radios pass only a few others, however many wait.
type timerQueue struct {
	horizon Time      // where the open bucket ends
	sorted  []entry   // in order: the timers set before the bucket was opened, and later ones near the front
	taken   int       // how many of sorted have been taken; their places are free
	recent  entryHeap // the rest of the open bucket

	buckets [bucketCount][]entry // a ring of the next buckets, each in no order
	waiting int                  // how many entries are in buckets
	spare   [][]entry            // emptied buckets
	distant entryHeap            // the timers beyond the ring

	lastOrder uint64
	large     bool // the world does not fit in the CPU's caches
}

const (
	bucketLength Time = 1 << 23
	bucketCount       = 256
	nearFront         = 16
)

func (q *timerQueue) insert(t *Timer) {
	t.queuedAt, t.queuedOrder = t.at, t.order
	switch e := (entry{t.at, t.order, t}); {
	case t.at < q.horizon:
		if !q.insertNearFront(e) {
			q.recent.push(e)
		}
		if q.large {
			prefetch.Behind(t.fire, 1)
		}
	case t.at < q.horizon+bucketCount*bucketLength:
		bucket := q.bucketAt(t.at)
		if last := len(q.spare) - 1; *bucket == nil && last >= 0 {
			*bucket, q.spare = q.spare[last], q.spare[:last]
		}
		*bucket = append(*bucket, e)
		q.waiting++
	default:
		q.distant.push(e)
	}
}

// insertNearFront puts an entry among the sorted ones if it belongs near their front, which is quicker than the heap.
func (q *timerQueue) insertNearFront(e entry) bool {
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

func (q *timerQueue) bucketAt(at Time) *[]entry {
	return &q.buckets[uint64(at)/uint64(bucketLength)%bucketCount]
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
			e = q.sorted[q.taken]
			if e.at >= end {
				return nil
			}
			q.taken++
			if q.large {
				prefetchUpcoming(q.sorted[q.taken:])
			}
		case q.horizon < end:
			q.openBucket(end)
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
			q.insert(t)
		}
	}
}

// openBucket moves the horizon on, skipping empty time before end.
func (q *timerQueue) openBucket(end Time) {
	if q.waiting == 0 {
		if len(q.distant) > 0 {
			end = min(end, q.distant[0].at)
		}
		q.horizon = max(q.horizon, end-end%bucketLength)
	}
	bucket := q.bucketAt(q.horizon)
	q.horizon += bucketLength
	q.waiting -= len(*bucket)
	q.sorted, q.taken = slices.Grow(q.sorted[:0], nearFront)[:nearFront], nearFront // room for insertNearFront
	q.sorted = append(q.sorted, *bucket...)
	// Room that one burst of timers needed is let go, or in time every bucket would have as much.
	if room := cap(*bucket); room > 0 && room <= max(256, 4*len(*bucket)) {
		q.spare = append(q.spare, (*bucket)[:0])
	}
	*bucket = nil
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
