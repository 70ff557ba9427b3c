package mdvzrp

import (
	"bytes"
	"cmp"
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/routing/internal/nodemap"
)

// secondHopIndex finds the routes which use a link of a neighbour's. Without it, every
// report of a lost link would have the whole table read.
type secondHopIndex struct {
	byNumber []*destination
	// For each first hop and each destination, the low byte of the second hop that was stored last.
	byFirstHop nodemap.Map[[]byte]
	found      []*destination
}

func (s *secondHopIndex) add(d *destination) {
	d.number = int32(len(s.byNumber))
	s.byNumber = append(s.byNumber, d)
}

func (s *secondHopIndex) note(d *destination, e *entry) {
	seconds := s.byFirstHop.Get(e.first)
	if seconds == nil {
		seconds = new([]byte)
		s.byFirstHop.Add(e.first, seconds)
	}
	for len(*seconds) <= int(d.number) {
		*seconds = append(*seconds, noSecondHop)
	}
	(*seconds)[d.number] = byte(e.second)
}

const noSecondHop = byte(netstack.NoNode & 0xff)

// find returns, in order of id, the destinations that may have a route with a first hop and
// one of some second hops. The list may hold too many, but never too few. It is valid until the next call.
func (s *secondHopIndex) find(first netstack.NodeID, seconds []netstack.NodeID) []*destination {
	stored := s.byFirstHop.Get(first)
	if stored == nil {
		return nil
	}
	s.found = s.found[:0]
	for _, second := range seconds {
		for number := 0; ; number++ {
			skipped := bytes.IndexByte((*stored)[number:], byte(second))
			if skipped < 0 {
				break
			}
			number += skipped
			s.found = append(s.found, s.byNumber[number])
		}
	}
	slices.SortFunc(s.found, func(a, b *destination) int { return cmp.Compare(a.id(), b.id()) })
	return s.found
}
