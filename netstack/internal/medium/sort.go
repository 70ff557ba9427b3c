package medium

import (
	"math/bits"
	"slices"

	"manetsim/world"
)

// sortIDs writes distinct ids below a limit into sorted, in order. It avoids comparing sorts where
// it can, because their branches cannot be predicted.
func sortIDs(sorted, ids []world.Entity, limit int) {
	const few = 32
	switch words := (limit + 63) / 64; {
	case words <= min(len(ids), mostWords):
		sortByBits(sorted, ids, words)
	case len(ids) <= few:
		sortByCounting(sorted, ids)
	default:
		slices.Sort(sorted[:copy(sorted, ids)])
	}
}

const mostWords = 16

func sortByBits(sorted, ids []world.Entity, words int) {
	var set [mostWords]uint64
	for _, id := range ids {
		set[uint32(id)/64] |= 1 << (id & 63)
	}
	next := 0
	for i, word := range set[:words] {
		for ; word != 0; word &= word - 1 {
			sorted[next] = world.Entity(64*i + bits.TrailingZeros64(word))
			next++
		}
	}
}

func sortByCounting(sorted, ids []world.Entity) {
	for _, id := range ids {
		var smaller uint32
		for _, other := range ids {
			smaller += uint32(other-id) >> 31
		}
		sorted[smaller] = id
	}
}
