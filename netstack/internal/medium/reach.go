package medium

import "manetsim/world"

// arrival is a frame that begins, as some of its hearers meet it.
type arrival struct {
	start, end   world.Time
	garbledUntil world.Time
	idleSince    world.Time // a watched hearer that has sensed nothing since then is listed
	lock         lock       // what a free receiver gets
	decodable    lock       // intact if the hearers are in range, and otherwise 0
}

// reached is what a frame has found at its hearers. Both lists must have room for all of them.
type reached struct {
	held        []world.Entity // their receivers were not free
	idlePeriods []IdlePeriod
}

// reachPortably brings a frame to some of its hearers. The free ones lock on to it.
//
// It is the hottest code of a run. Which hearers are held or idle cannot be predicted, so it does not branch
// on that: it writes every hearer at the end of a list, and lengthens the list only for those that belong.
func reachPortably(receivers []receiver, hearers []world.Entity, frame *arrival, found *reached) {
	idle, count := found.idlePeriods[:cap(found.idlePeriods)], len(found.idlePeriods)
	for _, id := range hearers {
		r, period := &receivers[id], &idle[count]
		period.Node, period.Before = id, r.Carrier
		count += int(oneIf(r.BusyUntil <= frame.idleSince)) & int(r.watched)
	}
	found.idlePeriods = idle[:count]

	held, count := found.held[:cap(found.held)], len(found.held)
	for _, id := range hearers {
		r := &receivers[id]
		r.sense(frame.start, frame.end)
		r.GarbledUntil = max(r.GarbledUntil, frame.garbledUntil)
		held[count] = id
		count += r.offer(frame.lock|r.best&frame.decodable, frame.start, frame.end)
	}
	found.held = held[:count]
}

// offer locks a free receiver on to a frame and returns 0, or returns 1.
func (r *receiver) offer(offered lock, start, end world.Time) int {
	locked, until := r.lock, r.heldUntil
	taken := int(oneIf(until >= start))
	if until < start {
		locked, until = offered, end
	}
	r.lock, r.heldUntil = locked, until
	return taken
}
