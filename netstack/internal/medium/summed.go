package medium

import (
	"slices"

	"manetsim/world"
)

// signal is one of several frames that overlap at one receiver, under summed interference.
type signal struct {
	since, until world.Time
	gain         float64 // 0 until it is needed, which for most is never
	from         world.Entity

	// A receiver's signals are a chain, from its latest back.
	earlier      uint32
	earlierUntil world.Time // when the last of those before this one ends
}

// signalLog holds the signals of all receivers in one ring, so that adding one writes memory in order.
type signalLog struct {
	ring   []signal // its length is a power of two
	added  uint32
	latest []uint32 // by node, while its lock says overlapped
	onAir  []*signal
}

func (l *signalLog) at(index uint32) *signal { return &l.ring[index&uint32(len(l.ring)-1)] }

// add notes a frame at a node whose earlier ones end by earlierUntil.
func (l *signalLog) add(node, from world.Entity, now, until, earlierUntil world.Time) {
	if len(l.ring) == 0 || l.at(l.added).until >= now {
		l.grow()
	}
	s := l.at(l.added)
	s.since, s.until, s.gain, s.from, s.earlier, s.earlierUntil = now, until, 0, from, l.latest[node], earlierUntil
	l.latest[node] = l.added
	l.added++
}

func (l *signalLog) grow() {
	old := *l
	l.ring = slices.Repeat([]signal{{until: longAgo}}, max(16, 2*len(old.ring)))
	for age := range uint32(len(old.ring)) {
		*l.at(l.added - 1 - age) = *old.at(l.added - 1 - age)
	}
}

// current lists the signals at a node that have not ended before now, latest first.
func (l *signalLog) current(node world.Entity, now world.Time) []*signal {
	l.onAir = l.onAir[:0]
	for s := l.at(l.latest[node]); ; s = l.at(s.earlier) {
		if s.until >= now {
			l.onAir = append(l.onAir, s)
		}
		if s.earlierUntil < now {
			return l.onAir
		}
	}
}

// overlapSummed is overlapPairwise where a frame must be stronger than all the others together.
// best is the state that the new frame would have at the nodes if it were alone.
func (m *Medium) overlapSummed(nodes []world.Entity, from world.Entity, best lock) {
	later := &m.senders[from]
	contested := nodes[:0]
	for _, node := range nodes {
		r := &m.receivers[node]
		alone, decoding := min(r.best, best), r.lock.state() == intact
		if r.heldUntil == later.Start && !decoding {
			r.hold(from, later.end, alone) // the two only touch
			continue
		}
		if r.lock&overlapped == 0 {
			m.signals.add(node, r.lock.sender(), later.Start, r.heldUntil, longAgo)
		}
		m.signals.add(node, from, later.Start, later.end, r.heldUntil)
		r.heldUntil, r.lock = max(r.heldUntil, later.end), r.lock|overlapped
		if decoding || alone == intact {
			contested = append(contested, node)
		} else {
			r.corrupt()
		}
	}
	m.prefetchPositions(contested)
	for _, node := range contested {
		m.resolveCapture(node, from, min(m.receivers[node].best, best))
	}
}

// resolveCapture weighs the latest frame at a node against the others, when it or the held one could be decoded.
func (m *Medium) resolveCapture(node, from world.Entity, alone lock) {
	r, later := &m.receivers[node], &m.senders[from]
	held, decoding := r.lock.sender(), r.lock.state() == intact
	signals := m.signals.current(node, later.Start)
	var heldGain float64
	others, ratio := m.channel.Noise, m.channel.Radio(node).CaptureRatio
	for _, s := range slices.Backward(signals[1:]) {
		if s.from == held && decoding {
			heldGain = m.gainOf(s, node)
		} else if s.until > later.Start {
			others += m.gainOf(s, node)
		}
	}
	gain := m.gainOf(signals[0], node)

	// A receiver that has locked on does not turn to a later frame, however strong.
	free := !decoding || together(&m.senders[held], later)
	switch {
	case free && alone == intact && gain >= ratio*(heldGain+others):
		r.lock = newLock(from, intact) | overlapped
	case heldGain < ratio*(others+gain):
		r.corrupt()
	}
}

func (m *Medium) gainOf(s *signal, node world.Entity) float64 {
	if s.gain == 0 {
		s.gain = 1 / m.channel.Loss(&m.senders[s.from].Signal, node, m.space.RecentPosition(node, s.since))
	}
	return s.gain
}
