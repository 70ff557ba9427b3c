package dsdv

import (
	"math"
	"slices"
	"testing"
)

func TestAPackedUpdateHasTheSameEntries(t *testing.T) {
	var p packer
	for _, entries := range [][]entry{
		{{0, 0, 0}},
		{{3, 1, 40}, {4, infinity, 7}, {7, 2, 7}, {11, 31, 0}, {900, 300, math.MaxUint32}, {1_999_999, infinity - 1, 1 << 31}},
	} {
		if got := p.entriesOf(&update{packed: p.pack(entries)}); !slices.Equal(got, entries) {
			t.Errorf("got %v, want %v", got, entries)
		}
	}
}
