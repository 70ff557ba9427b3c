package olsr

import "manetsim/world"

// linkQuality is the state of link hysteresis (14). Without hysteresis it stays as it began.
type linkQuality struct {
	value   float64 // from 0 to 1
	pending bool    // the link is not good enough to use

	lastPacket Sequence
	missed     int        // packets since then that silence has already counted as lost
	maxSilence world.Time // a silence this long counts as one lost packet
	nextDue    world.Time
}

func (r *router) firstQuality(packet Sequence) linkQuality {
	if !r.params.Hysteresis {
		return linkQuality{nextDue: world.Never}
	}
	first := r.params.HystScaling
	return linkQuality{value: first, pending: first <= r.params.HystThresholdHigh, lastPacket: packet}
}

// expectPackets allows the neighbour's HELLO interval between two packets, and a quarter more for
// the time that one may spend in its MAC.
func (r *router) expectPackets(l *link, helloInterval world.Time) {
	l.quality.maxSilence = helloInterval + helloInterval/4
	l.quality.nextDue = r.node.Now() + l.quality.maxSilence
}

// ratePacket counts a packet that has arrived, after those that its sequence number shows to be lost.
func (r *router) ratePacket(l *link, packet Sequence) {
	q := &l.quality
	for lost := int(int16(packet-q.lastPacket)) - 1 - q.missed; lost > 0; lost-- {
		r.rate(l, false)
	}
	q.lastPacket, q.missed, q.nextDue = packet, 0, r.node.Now()+q.maxSilence
	r.rate(l, true)
	r.updateStatus(l)
}

func (r *router) rateSilence(l *link) {
	l.quality.missed++
	l.quality.nextDue += l.quality.maxSilence
	r.rate(l, false)
}

// rate applies the stability or the instability rule, and then the two thresholds (14.3).
func (r *router) rate(l *link, arrived bool) {
	q, scaling := &l.quality, r.params.HystScaling
	q.value = float64((1 - scaling) * q.value)
	if arrived {
		q.value += scaling
	}
	switch {
	case q.value > r.params.HystThresholdHigh:
		q.pending, l.lostUntil = false, 0
	case q.value < r.params.HystThresholdLow && !q.pending:
		q.pending, l.lostUntil = true, min(l.keepUntil, r.node.Now()+r.params.neighbourHoldTime())
	}
}
