package medium

import (
	"manetsim/netstack/mac"
	"manetsim/world"
)

// The medium finds a frame's hearers in one of two ways. Where each radio reaches a plain circle, it
// keeps the lists of cache.go from frame to frame. Otherwise it asks the channel about every node.
// What happens at a receiver is the same code for both, so a run can pass from one to the other.

// UseGeneralPath gives up every short cut, so that a test can hold them to the general path.
func (m *Medium) UseGeneralPath() { m.alwaysGeneral = true }

// hearersOf returns who hears the frame that a sender has just begun.
func (m *Medium) hearersOf(s *sender) *neighbourCache {
	if m.channel.Circular() && s.Boost == 1 && !m.alwaysGeneral {
		return m.cachedHearers(s.Sender)
	}
	e := &m.caches[s.Sender]
	m.invalidate(e)
	m.nearby, m.foundSensers = m.channel.Hearers(&s.Signal, m.nearby[:0], m.foundSensers[:0])
	m.setHearers(e, m.nearby, m.foundSensers)
	return e
}

// invalidate makes the sender's next frame find its hearers anew. The frame on the air keeps its own.
func (m *Medium) invalidate(e *neighbourCache) {
	e.filled, e.validTo = false, -1
	if e.candidates != nil {
		m.spareCandidates.keep(&e.candidates)
	}
}

// uniform reports whether distance alone decides which of two frames is the stronger.
func (m *Medium) uniform() bool {
	return m.channel.Uniform() && !m.channel.Law.IsLogDistance() && m.channel.Law.Fades() && m.channel.Noise == 0 && !m.alwaysGeneral
}

// withNoise adds the noise floor to an interferer.
func (m *Medium) withNoise(loss float64) float64 {
	if m.channel.Noise == 0 {
		return loss
	}
	return 1 / (1/loss + m.channel.Noise)
}

// withoutChannelErrors leaves out, in place, those at which the channel itself spoils a frame, or all if its sender was switched off.
func (m *Medium) withoutChannelErrors(heard []world.Entity, frame *sender, rate mac.Mbps, garbledUntil world.Time) []world.Entity {
	kept := heard[:0]
	for _, id := range heard {
		if r := &m.receivers[id]; !frame.cut && m.channel.Carries(&frame.Signal, id, rate) {
			kept = append(kept, id)
		} else {
			r.GarbledUntil = max(r.GarbledUntil, garbledUntil)
		}
	}
	return kept
}
