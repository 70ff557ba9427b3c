package medium

import (
	"slices"
	"testing"

	"manetsim/world"
)

// The times are drawn from a small range, so that many of them are equal. The test in
// netstack/general_test.go holds both loops of assembly to the Go code in whole runs.
func TestAssemblyReachesHearersAsGoDoes(t *testing.T) {
	if !useAVX2 {
		t.Skip("this CPU has no AVX2")
	}
	random := world.NewStream(1, "test", 0)
	time := func() world.Time { return []world.Time{longAgo, 0, 1, 2, 3, 4, 5}[random.Int(7)] }
	for range 2000 {
		receivers, hearers := make([]receiver, 20), []world.Entity{}
		for id := range world.Entity(len(receivers)) {
			receivers[id] = receiver{
				Carrier: Carrier{time(), time()}, heldUntil: time(), lock: lock(random.Int(200)),
				idle: random.Time(9), receiving: random.Time(9), watched: int64(random.Int(2)), best: intact * lock(random.Int(2)),
			}
			if random.Int(2) == 0 {
				hearers = slices.Insert(hearers, random.Int(len(hearers)+1), id)
			}
		}
		frame := arrival{
			start: 2, end: 3 + random.Time(3), garbledUntil: time(), idleSince: time(),
			lock: newLock(7, lock(random.Int(2))), decodable: intact * lock(random.Int(2)),
		}
		earlier := random.Int(3)
		lists := func() *reached {
			return &reached{make([]world.Entity, earlier, earlier+len(hearers)), make([]IdlePeriod, earlier, earlier+len(hearers))}
		}
		inAssembly, want, got := slices.Clone(receivers), lists(), lists()
		reachPortably(receivers, hearers, &frame, want)
		reachWithAVX2(inAssembly, hearers, &frame, got)
		if !slices.Equal(inAssembly, receivers) || !slices.Equal(got.held, want.held) || !slices.Equal(got.idlePeriods, want.idlePeriods) {
			t.Fatalf("%+v at %v:\nassembly gives %v and %v\nGo gives %v and %v", frame, hearers, inAssembly, got, receivers, want)
		}
	}
}
