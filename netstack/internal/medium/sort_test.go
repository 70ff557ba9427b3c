package medium

import (
	"slices"
	"testing"

	"manetsim/world"
)

func TestEveryWayOfSortingIDsAgreesWithTheLibrary(t *testing.T) {
	random := world.NewStream(1, "test", 0)
	for _, limit := range []int{1, 64, 65, 1024, 1025, 1_000_000} {
		for count := range min(limit+1, 50) {
			var ids []world.Entity
			for id := world.Entity(limit - 1); len(ids) < count; id = world.Entity(random.Int(limit)) {
				if !slices.Contains(ids, id) {
					ids = append(ids, id)
				}
			}
			got := make([]world.Entity, count)
			if sortIDs(got, ids, limit); !slices.Equal(got, slices.Sorted(slices.Values(ids))) {
				t.Fatalf("%v below %d sorted to %v", ids, limit, got)
			}
		}
	}
}
