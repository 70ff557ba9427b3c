package dsdv

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// update is a full dump or an incremental update.
type update struct {
	full    bool
	entries []entry // by destination; nil if they are packed

	packed      []byte
	packedCount int
}

// Type implements netstack.Message.
func (u *update) Type() string {
	if u.full {
		return "full-dump"
	}
	return "incremental"
}

// Bytes implements netstack.Message: an address, a sequence number and a length for each entry.
func (u *update) Bytes() int { return 12 * (len(u.entries) + u.packedCount) }

func (r *router) advertiseNow(rt route) {
	rt.advertise = atOnce
	rt.changes |= newLength
	r.triggerFor(rt)
}

// triggerFor asks for an update as soon as a route may be advertised.
func (r *router) triggerFor(rt route) {
	rt.triggerAt = rt.advertiseFrom(r.node.Now())
	r.trigger.NoLaterThan(rt.triggerAt)
}

// triggered sends one update for all the routes that have asked by now.
func (r *router) triggered() {
	now := r.node.Now()
	if allowed := r.lastUpdate + r.params.TriggerGap; now < allowed {
		r.trigger.At(allowed)
		return
	}
	asked, changed, next := false, 0, world.Never
	for rt := range r.table.all {
		if rt.triggerAt <= now {
			asked, rt.triggerAt = true, world.Never
		}
		next = min(next, rt.triggerAt)
		if rt.changed() && rt.mayAdvertise(now) {
			changed++
		}
	}
	r.trigger.NoLaterThan(next)
	switch {
	case !asked || changed == 0:
	case 3*changed > len(r.table.entries) && changed > 3: // so much has changed that a dump costs little more
		r.sendFullDump()
	default:
		r.send(false)
	}
}

func (r *router) sendFullDump() {
	r.routeTo(r.node.ID()).sequence += 2
	r.send(true)
	r.periodic.After(r.params.Period - r.node.Random().Time(r.params.Period/4))
}

// send advertises the routes that have settled: all, or those changed since the last full dump.
func (r *router) send(full bool) {
	now := r.node.Now()
	reported := newSequence
	if full {
		reported |= newLength
	}
	entries := r.shared.outgoing[:0]
	for rt := range r.table.all {
		if (rt.mayAdvertise(now) || r.node.Misbehaves(netstack.BlackHole)) && (full || rt.changed()) {
			entries = append(entries, *rt.entry)
			rt.advertisedHops = rt.shortHops()
			rt.changes &^= reported
		}
	}
	r.lastUpdate, r.shared.outgoing = now, entries
	delay := r.node.Random().Time(r.params.Jitter)
	for part := range slices.Chunk(r.falsify(entries), r.params.UpdateEntries) {
		r.node.Send(r.newUpdate(full, part), netstack.Broadcast, 1, delay)
	}
}

func (r *router) newUpdate(full bool, entries []entry) *update {
	if r.node.Queued() > packAfter {
		return &update{full: full, packed: r.shared.pack(entries), packedCount: len(entries)}
	}
	return &update{full: full, entries: slices.Clone(entries)}
}
