package dsdv

import (
	"slices"
	"testing"

	"manetsim/netstack"
	"manetsim/world"
)

func TestAppendNewsKeepsExactlyTheOffersThatMayBeNews(t *testing.T) {
	random := world.NewStream(1, "test", 0)
	draw := func(id netstack.NodeID) entry {
		// The sequence numbers straddle the point where they wrap around.
		return entry{destination: id, sequence: sequence(random.Int(4)) - 2, hops: []int32{0, 1, 2, 3, infinity}[random.Int(5)]}
	}
	for round := range 2000 {
		var known table
		var offers []entry
		for id := range netstack.NodeID(1 + random.Int(100)) {
			if round%2 == 0 && id < 90 || random.Int(4) > 0 {
				known.add(draw(id), state{})
			}
			if id == 0 || random.Int(4) > 0 {
				offers = append(offers, draw(id))
			}
		}
		var want []entry
		for _, offer := range offers {
			if rt, found := known.find(offer.destination); !found || offer.broken() && !rt.broken() || offer.sequence.after(rt.sequence) ||
				offer.sequence == rt.sequence && offer.hops+1 < rt.hops {
				want = append(want, offer)
			}
		}
		if got := known.appendNews(nil, offers); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v, for %v against %v", got, want, offers, known.entries)
		}
	}
}
