package netstack

import (
	"manetsim/world"
	"manetsim/world/prefetch"
)

// Duplicates remembers flooded messages by their origin and id, so that a router can pass each on
// only once. The zero value is empty.
//
// A duplicate nearly always repeats one of the latest messages, so a list that is searched from its
// end is quicker than a map.
type Duplicates struct {
	latest  floodSeen   // the last to be heard, kept here to spare a trip to memory
	entries []floodSeen // oldest first
}

type floodSeen struct {
	key   uint64
	until world.Time
}

func floodKey(origin NodeID, id uint32) uint64 { return uint64(origin)<<32 | uint64(id) }

// Seen reports whether a message is remembered. If it is not, it is remembered from now for hold,
// which must be the same in every call.
func (d *Duplicates) Seen(origin NodeID, id uint32, now, hold world.Time) bool {
	key := floodKey(origin, id)
	if d.latest.key == key && d.latest.until > now {
		return true
	}
	i := len(d.entries) - 1
	for ; i >= 0 && d.entries[i].until > now; i-- {
		if d.entries[i].key == key {
			d.latest = d.entries[i]
			return true
		}
	}
	if expired := i + 1; 2*expired >= len(d.entries) {
		d.entries = d.entries[:copy(d.entries, d.entries[expired:])]
	}
	d.latest = floodSeen{key, now + hold}
	d.entries = append(d.entries, d.latest)
	return false
}

// Prefetch is for a Prefetcher to call in each of its steps. It reports whether the message may be
// new, and so whether more is worth fetching. It is not for new code; see Prefetcher.
func (d *Duplicates) Prefetch(step int, origin NodeID, id uint32) (mayBeNew bool) {
	mayBeNew = d.latest.key != floodKey(origin, id)
	if mayBeNew && step > 0 {
		prefetch.All(d.entries)
	}
	return mayBeNew
}
