package dsdv

import "slices"

// This file is only for speed. Most entries of an update repeat what the receiver knows, so they are
// taken out before the rules in learn.go see them.

// appendNews appends to a list the offers that may change the table. The offers are in order of destination.
func (t *table) appendNews(news, offers []entry) []entry {
	t.prefetchEntries(offers)
	count, known := len(news), t.entries
	news = slices.Grow(news, len(offers))[:count+len(offers)]
	if t.gapless() && int(offers[len(offers)-1].destination) < len(known) {
		for i := range offers {
			news[count] = offers[i]
			count += offers[i].mayChange(&known[offers[i].destination])
		}
		return news[:count]
	}
	at, _ := t.search(offers[0].destination)
	for i, offer := range offers {
		for at < len(known) && known[at].destination < offer.destination {
			at++
		}
		news[count] = offer
		if at < len(known) && known[at].destination == offer.destination {
			count += offers[i].mayChange(&known[at])
		} else {
			count++
		}
	}
	return news[:count]
}

// mayChange returns 1 if a neighbour's entry is fresher than a known one, or as fresh and shorter even
// with the hop to the neighbour, or broken where that is not. Otherwise it returns 0. The CPU cannot
// predict the answer, so it is worked out without a branch.
func (e *entry) mayChange(known *entry) int {
	const top, lowHalf = 1 << 63, 1<<32 - 1
	offer, held := e.word()^lowHalf, known.word()^lowHalf // the shorter is now the greater
	return int((held - offer + 1 | (held&^offer)*(top/infinity)) >> 63)
}

// word is the sequence number and the length side by side.
func (e *entry) word() uint64 { return uint64(e.sequence)<<32 | uint64(uint32(e.hops)) }
