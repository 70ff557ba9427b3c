package medium

import (
	"slices"
	"testing"

	"manetsim/world"
)

func TestSortingIDsAgreesWithTheLibrary(t *testing.T) {
	random := world.NewStream(1, "test", 0)
	for _, limit := range []int{1, 64, 65, 4096, 4097, 1_000_000} {
		var sorter idSorter
		sorter.admit(world.Entity(limit - 1))
		for count := range min(limit+1, 50) {
			var ids []world.Entity
			for id := world.Entity(limit - 1); len(ids) < count; id = world.Entity(random.Int(limit)) {
				if !slices.Contains(ids, id) {
					ids = append(ids, id)
				}
			}
			got := slices.Clone(ids)
			sorter.sort(got)
			if !slices.Equal(got, slices.Sorted(slices.Values(ids))) {
				t.Fatalf("%v below %d sorted to %v", ids, limit, got)
			}
		}
	}
}
