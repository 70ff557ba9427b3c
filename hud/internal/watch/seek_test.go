package watch

import (
	"testing"

	"manetsim/levels"
	"manetsim/world"
)

// BenchmarkWorstSeek goes back one second from the end of 300 s of 50 nodes and 10 flows.
func BenchmarkWorstSeek(b *testing.B) {
	const scenario = "../../../internal/crosscheck/reference/scenarios/rwp50-p0-f10/"
	source, err := levels.Empty("seek").Set("movement="+scenario+"movement.tcl", "traffic="+scenario+"traffic.tcl", "duration=300s")
	must(b, err)
	s := begin(b, NewSetup("", source))
	s.Seek(world.Never)
	must(b, s.Settle(b.Context()))
	for b.Loop() {
		s.Seek(s.Now() - world.Second)
		must(b, s.Settle(b.Context()))
	}
}
