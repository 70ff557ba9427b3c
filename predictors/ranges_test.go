package predictors

import (
	"slices"
	"testing"

	"manetsim/world"
)

func TestEachLinkOfAGraphHasItsOwnRange(t *testing.T) {
	positions := []nodePosition{{0, world.Vec{}}, {1, world.Vec{X: 200}}, {2, world.Vec{X: 400}}}
	weakTwo := func(a, b world.Entity) world.Metres {
		if max(a, b) == 2 {
			return 150
		}
		return 250
	}
	if got := graphWith(positions, weakTwo); !slices.Equal(got, graph{linkOf(0, 1)}) {
		t.Errorf("the links are %x, want only that of 0 and 1", got)
	}
}
