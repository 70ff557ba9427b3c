package medium

import (
	"math/bits"

	"manetsim/world"
)

// idSorter sorts ids by way of a set of bits, which is empty between calls. A comparing sort is
// slower, because its branches cannot be predicted.
type idSorter struct {
	words []uint64 // a bit for each id
	used  []uint64 // a bit for each word
}

// admit makes room for the ids up to one.
func (s *idSorter) admit(id world.Entity) {
	for len(s.words) <= int(id)/64 {
		s.words = append(s.words, 0)
	}
	for len(s.used) <= int(id)/64/64 {
		s.used = append(s.used, 0)
	}
}

// sort puts distinct ids in order.
func (s *idSorter) sort(ids []world.Entity) {
	words, used := s.words, s.used
	for _, id := range ids {
		word := uint(id) / 64
		words[word] |= 1 << (id & 63)
		used[word/64] |= 1 << (word % 64)
	}
	next := 0
	for i, left := range used {
		for used[i] = 0; left != 0; left &= left - 1 {
			at := 64*i + bits.TrailingZeros64(left)
			word := words[at]
			for words[at] = 0; word != 0; word &= word - 1 {
				ids[next] = world.Entity(64*at + bits.TrailingZeros64(word))
				next++
			}
		}
	}
}
