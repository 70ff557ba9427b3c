package mdvzrp

import (
	"slices"
	"testing"

	"manetsim/netstack"
	"manetsim/world"
)

// shareARelay is the thesis's test of two routes, written plainly.
func shareARelay(a, b entry) bool {
	second := a.second != a.destination() && b.beginsWith(a.second)
	return b.beginsWith(a.first) || second || a.last == b.last
}

func TestTheFilterAgreesWithAPlainList(t *testing.T) {
	random := world.NewStream(1, "test", 0)
	const to = 100
	for round := range 200 {
		// In two rounds of three there are large ids, whose low bytes are those of small ones.
		id := func() netstack.NodeID { return netstack.NodeID((200+random.Int(60))%254 + 256*random.Int(1+round%3)) }
		d := new(table).to(to)
		var want []entry
		for range 150 {
			candidate := route(id(), id(), id(), to, uint8(2+random.Int(4)*80))
			clashes := func(e entry) bool { return shareARelay(candidate, e) }
			accepted := !slices.ContainsFunc(want, func(e entry) bool { return clashes(e) && e.hops <= candidate.hops })
			if accepted {
				want = append(slices.DeleteFunc(want, clashes), candidate)
				slices.SortFunc(want, compareRoutes)
			}
			if offer(d, candidate, true) != accepted || !slices.Equal(d.routes.sorted(), want) {
				t.Fatalf("round %d: after %v the routes are %v, want %v", round, candidate, d.routes.sorted(), want)
			}
		}
	}
}

func TestAColumnComparesEveryPairOfBytes(t *testing.T) {
	for own := range 256 {
		c := byteColumn{0, 255, 0, byte(own), 128, 127, 1, 255}
		for other := range 256 {
			var equal, atMost rowSet
			for row, b := range c {
				if b == byte(other) {
					equal |= only(row)
				}
				if b <= byte(other) {
					atMost |= only(row)
				}
			}
			if c.equal(byte(other)) != equal || c.atMost(byte(other)) != atMost {
				t.Fatalf("%v is compared wrongly with %d", c, other)
			}
		}
	}
}
