package access

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"manetsim/netstack/internal/medium"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// contender is a station's backoff. Nothing ticks: the end of a backoff follows from the carrier
// and the NAV, and slots are subtracted only when a frame interrupts the countdown.
type contender struct {
	deferUntil world.Time // the end of its NAV or, if later, when it last drew a backoff or left an exchange
	remaining  world.Time // a whole number of slots
}

// contentionGroup shares one timer among 64 stations. A busy medium only ever delays a backoff, so
// the timer is left to fire early and look again, which spares every frame a timer per listener.
type contentionGroup struct {
	timer    *world.Timer
	counting []uint8 // the free stations with a backoff, by id within the group, in no order
}

const groupSize = medium.BlockSize

func (d *dcf) addGroup() {
	group := len(d.groups)
	d.groups = append(d.groups, contentionGroup{timer: d.world.NewTimer(func() { d.checkBackoffs(group) })})
	for range groupSize {
		d.contenders = append(d.contenders, contender{deferUntil: -world.Never})
	}
}

// countFrom returns when a node's first backoff slot begins, if nothing more is sensed.
func (d *dcf) countFrom(node world.Entity, carrier medium.Carrier) world.Time {
	return d.contenders[node].idleFrom(carrier, d.garbledExtra) + d.difs
}

// idleFrom returns when the DIFS before a backoff begins.
func (c *contender) idleFrom(carrier medium.Carrier, garbledExtra world.Time) world.Time {
	return max(carrier.BusyUntil, c.deferUntil, carrier.GarbledUntil+garbledExtra)
}

func (d *dcf) backoffEnd(node world.Entity) world.Time {
	return d.countFrom(node, d.medium.Carrier(node)) + d.contenders[node].remaining
}

// noticedCarrier is a node's carrier without the frames that it has had no time to sense.
func (d *dcf) noticedCarrier(node world.Entity) medium.Carrier {
	carrier := d.medium.Carrier(node)
	carrier.BusyUntil = d.medium.BusyUntilBefore(node, d.world.Now()-d.SenseTime)
	return carrier
}

// sendWhenIdle is basic access (802.11-2016, 10.3.4.2): a frame that is queued on an idle medium
// needs no backoff if the medium stays idle for DIFS, or EIFS, from the end of its last busy time.
func (d *dcf) sendWhenIdle(s *station) {
	now, carrier := d.world.Now(), d.noticedCarrier(s.id)
	due := d.countFrom(s.id, carrier)
	if due <= now {
		d.access(s)
		return
	}
	idle := max(carrier.BusyUntil, d.contenders[s.id].deferUntil) <= now
	d.backOff(s) // it cannot end before due, and takes over if the medium turns busy
	if idle {
		s.queuedAt = now
		s.timer.At(due)
	}
}

func (d *dcf) sendIfStillIdle(s *station) {
	if d.noticedCarrier(s.id).BusyUntil <= s.queuedAt {
		d.suspendBackoff(s.id)
		d.access(s)
	}
}

// backOff draws a backoff from the contention window (9.2.4).
func (d *dcf) backOff(s *station) {
	choices := s.window + 1
	if d.BackoffBelowCW {
		choices--
	}
	d.contenders[s.id].remaining, s.backingOff = world.Time(s.random.Int(choices))*d.Slot, true
	if s.phase == free {
		d.leaveExchange(s)
	}
}

// leaveExchange frees a station from an exchange and lets its backoff, if it has one, go on.
func (d *dcf) leaveExchange(s *station) {
	s.phase = free
	c := &d.contenders[s.id]
	c.deferUntil = max(c.deferUntil, d.world.Now())
	if !s.backingOff {
		return
	}
	g := &d.groups[s.id/groupSize]
	g.timer.NoLaterThan(d.backoffEnd(s.id))
	if !d.medium.Watched(s.id) {
		d.medium.Watch(s.id, true)
		g.counting = append(g.counting, uint8(s.id%groupSize))
	}
}

// suspendBackoff holds a station's backoff where it is.
func (d *dcf) suspendBackoff(node world.Entity) {
	if !d.medium.Watched(node) {
		return
	}
	d.medium.Watch(node, false)
	g := &d.groups[node/groupSize]
	last := len(g.counting) - 1
	g.counting[bytes.IndexByte(g.counting, uint8(node%groupSize))] = g.counting[last]
	g.counting = g.counting[:last]
}

// checkBackoffs gives the medium to a station of the group whose backoff has ended. Others that end in the
// same slot go too, by way of freeze or of the next check.
func (d *dcf) checkBackoffs(group int) {
	g, first, now := &d.groups[group], world.Entity(group*groupSize), d.world.Now()
	ended, next := findEnded(g.counting, d.medium.BlockFrom(first), (*[groupSize]contender)(d.contenders[first:]), d.garbledExtra, now-d.difs)
	if several := ended&(ended-1) != 0; several {
		g.timer.At(now)
	} else {
		g.timer.At(next + d.difs)
	}
	if ended != 0 {
		winner := first + world.Entity(bits.TrailingZeros64(ended))
		remaining := d.contenders[winner].remaining
		d.reportBackoff(winner, now-remaining, remaining)
		d.suspendBackoff(winner)
		d.access(d.stations[winner])
	}
}

// findEnded returns a bit for each of a group's backoffs that has ended by now, and when the next will.
// Its times leave out the DIFS that they all share.
//
//go:noinline
func findEnded(counting []uint8, carriers medium.Block, contenders *[groupSize]contender, garbledExtra, now world.Time) (ended uint64, next world.Time) {
	next = world.Never
	for _, member := range counting {
		i := uint(member) % groupSize
		c := &contenders[i]
		if end := c.idleFrom(carriers.Carrier(i), garbledExtra) + c.remaining; end > now {
			next = min(next, end)
		} else {
			ended |= 1 << i
		}
	}
	return ended, next
}

// freeze takes the slots that have passed off the backoffs that a frame has just interrupted.
func (d *dcf) freeze(idlePeriods []medium.IdlePeriod) {
	noticed, late := d.world.Now()+d.SenseTime, idlePeriods[:0]
	for _, idle := range idlePeriods {
		from := d.countFrom(idle.Node, idle.Before)
		if from > noticed {
			continue
		}
		if c := &d.contenders[idle.Node]; from+c.remaining > noticed {
			counted := (noticed - from) / d.Slot * d.Slot
			if d.backoffObservers != nil {
				d.reportBackoff(idle.Node, from, counted)
			}
			c.remaining -= counted
		} else {
			late = append(late, idle)
		}
	}
	if len(late) == 0 {
		return
	}
	// These stations start to send before they notice the frame. The medium lists them in no fixed order.
	slices.SortFunc(late, func(a, b medium.IdlePeriod) int { return cmp.Compare(a.Node, b.Node) })
	for _, idle := range late {
		from, remaining := d.countFrom(idle.Node, idle.Before), d.contenders[idle.Node].remaining
		d.reportBackoff(idle.Node, from, remaining)
		d.suspendBackoff(idle.Node)
		d.stations[idle.Node].enter(starting, from+remaining)
	}
}

func (d *dcf) ObserveBackoff(observer func(mac.Backoff)) {
	d.backoffObservers = append(d.backoffObservers, observer)
}

// reportBackoff tells of a stretch of countdown, before it is taken off what remains.
func (d *dcf) reportBackoff(node world.Entity, from, counted world.Time) {
	for _, observe := range d.backoffObservers {
		left := d.contenders[node].remaining - counted
		observe(mac.Backoff{Node: node, From: from, Slots: int(counted / d.Slot), Left: int(left / d.Slot), Window: d.stations[node].window})
	}
}
