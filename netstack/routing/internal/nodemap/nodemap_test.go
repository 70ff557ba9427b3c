package nodemap

import (
	"testing"

	"manetsim/netstack"
	"manetsim/world"
)

func TestAMapAgreesWithGos(t *testing.T) {
	random := world.NewStream(1, "test", 0)
	var m Map[int]
	want := map[netstack.NodeID]*int{}
	for step := range 20_000 {
		id := netstack.NodeID(random.Int(40)*64 + random.Int(5) - 2) // many share their low bits, and some are negative
		if got := m.Get(id); got != want[id] {
			t.Fatalf("step %d: node %d has %v, want %v", step, id, got, want[id])
		}
		switch {
		case random.Int(500) == 0:
			m.Clear()
			clear(want)
		case want[id] == nil:
			want[id] = new(int)
			m.Add(id, want[id])
		}
	}
}
