package world

import "testing"

func TestBurstsOfTimersDoNotMakeTheQueueGrowWithTime(t *testing.T) {
	const timers = 2000
	w := New(1, 10*Millisecond)
	random := w.Stream("test", 0)
	for range timers {
		var together, scattered *Timer
		together = w.NewTimer(func() { together.After(500 * Millisecond) })
		scattered = w.NewTimer(func() { scattered.After(random.Time(2 * Second)) })
		together.After(0)
		scattered.After(0)
	}
	for w.Now() < 100*Second {
		w.Step(Never)
	}
	room := 0
	for _, bucket := range append(w.timers.spare, w.timers.buckets[:]...) {
		room += cap(bucket)
	}
	if room > 20*timers {
		t.Errorf("the queue has room for %d entries to hold %d timers", room, 2*timers)
	}
}
