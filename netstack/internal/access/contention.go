package access

import (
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
	nav        world.Time
	readyAt    world.Time // when it last drew a backoff or left an exchange
	remaining  world.Time // a whole number of slots
	backingOff bool
}

// contentionGroup shares one timer among 64 stations. A busy medium only ever delays a backoff, so
// the timer is left to fire early and look again, which spares every frame a timer per listener.
type contentionGroup struct {
	counting uint64 // a bit for each free station with a backoff
	timer    *world.Timer
}

const groupSize = 64

func (d *dcf) addContender() {
	if len(d.contenders)%groupSize == 0 {
		group := len(d.groups)
		d.groups = append(d.groups, contentionGroup{timer: d.world.NewTimer(func() { d.review(group) })})
	}
	d.contenders = append(d.contenders, contender{nav: -world.Never, readyAt: -world.Never})
}

// countFrom returns when a node's first backoff slot begins, if nothing more is sensed.
func (d *dcf) countFrom(node world.Entity, carrier medium.Carrier) world.Time {
	c := &d.contenders[node]
	return max(max(carrier.BusyUntil, c.nav, c.readyAt)+d.difs, carrier.GarbledUntil+d.afterGarbled)
}

func (d *dcf) backoffEnd(node world.Entity) world.Time {
	return d.countFrom(node, d.medium.Carrier(node)) + d.contenders[node].remaining
}

// backOff draws a backoff from the contention window (9.2.4).
func (d *dcf) backOff(s *station) {
	choices := s.window + 1
	if d.BackoffBelowCW {
		choices--
	}
	c := &d.contenders[s.id]
	c.remaining, c.backingOff = world.Time(s.random.Int(choices))*d.Slot, true
	if s.phase == free {
		d.release(s)
	}
}

// release frees a station from an exchange and lets its backoff, if it has one, go on.
func (d *dcf) release(s *station) {
	s.phase = free
	c := &d.contenders[s.id]
	c.readyAt = d.world.Now()
	if c.backingOff {
		g := &d.groups[s.id/groupSize]
		g.counting |= 1 << (s.id % groupSize)
		g.timer.NoLaterThan(d.backoffEnd(s.id))
		d.medium.Watch(s.id, true)
	}
}

// withdraw holds a station's backoff where it is.
func (d *dcf) withdraw(node world.Entity) {
	d.groups[node/groupSize].counting &^= 1 << (node % groupSize)
	d.medium.Watch(node, false)
}

// review gives the medium to a station of the group whose backoff has ended. Others that end in the
// same slot go too, by way of freeze or of the next review.
func (d *dcf) review(group int) {
	g, now := &d.groups[group], d.world.Now()
	winner, next := mac.Broadcast, world.Never
	for left := g.counting; left != 0; left &= left - 1 {
		node := world.Entity(group*groupSize + bits.TrailingZeros64(left))
		if end := d.backoffEnd(node); end <= now && winner == mac.Broadcast {
			winner = node
		} else {
			next = min(next, end)
		}
	}
	g.timer.At(next)
	if winner != mac.Broadcast {
		d.withdraw(winner)
		d.access(d.stations[winner])
	}
}

// freeze takes the slots that have passed off the backoffs that a frame has just interrupted.
func (d *dcf) freeze(lulls []medium.Lull) {
	noticed, late := d.world.Now()+d.SenseTime, lulls[:0]
	for _, lull := range lulls {
		from := d.countFrom(lull.Node, lull.Before)
		if from > noticed {
			continue
		}
		if c := &d.contenders[lull.Node]; from+c.remaining > noticed {
			counted := noticed - from
			c.remaining -= counted - counted%d.Slot
		} else {
			late = append(late, lull)
		}
	}
	// The medium's order depends on its caches, which an observer can stir.
	slices.SortFunc(late, func(a, b medium.Lull) int { return cmp.Compare(a.Node, b.Node) })
	for _, lull := range late {
		d.withdraw(lull.Node)
		d.stations[lull.Node].enter(starting, d.countFrom(lull.Node, lull.Before)+d.contenders[lull.Node].remaining)
	}
}

// noteDecoded sets the NAV of those who overheard a frame (9.2.5.4), and ends any EIFS that they
// were waiting out (9.2.3.4).
func (d *dcf) noteDecoded(f *mac.Frame, heard []world.Entity) {
	now := d.world.Now()
	if f.Reserves > 0 {
		// Setting the addressee's too and putting it back is quicker than a test for each.
		contenders, until := d.contenders, now+f.Reserves
		own := contenders[f.To].nav
		for _, node := range heard {
			contenders[node].nav = max(contenders[node].nav, until)
		}
		contenders[f.To].nav = own
	}
	if d.EIFSSetsNAV {
		return
	}
	for _, node := range heard {
		// Unsigned, so that one test also rules out a garbled frame that has yet to end.
		if uint64(now-d.medium.Carrier(node).GarbledUntil) < uint64(d.eifs) {
			d.medium.ForgetGarbled(node)
			if g := &d.groups[node/groupSize]; g.counting&(1<<(node%groupSize)) != 0 {
				g.timer.NoLaterThan(d.backoffEnd(node))
			}
		}
	}
}
