package medium

import (
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Activity returns a node's totals since it was added, whether or not its radio was on.
func (m *Medium) Activity(node world.Entity) radio.Activity {
	now, r, s := m.space.Now(), &m.receivers[node], &m.senders[node]
	// A frame is counted when it begins, up to its end.
	yetToSend := max(0, s.sendingUntil-now)
	busy, sending := min(r.BusyUntil, now)-longAgo-r.idle, s.sending-yetToSend
	// Lossless frames can be received all at once, but a radio is not on for longer than it is busy.
	receiving := min(r.receiving, busy-sending)
	return radio.Activity{
		Sending: sending, Receiving: receiving, Overhearing: busy - sending - receiving,
		ExtraRadiated: s.extraRadiated - m.extraPower(s).Over(yetToSend),
	}
}

// CountReceived moves the time of a frame that has just ended from overhearing to receiving.
func (m *Medium) CountReceived(nodes []world.Entity, airtime world.Time) {
	for _, node := range nodes {
		m.receivers[node].receiving += airtime
	}
}

// countSending adds the frame that a sender has just begun to its totals.
func (m *Medium) countSending(s *sender) {
	added := max(0, s.end-max(s.sendingUntil, s.Start))
	s.sending, s.sendingUntil = s.sending+added, max(s.sendingUntil, s.end)
	if extra := m.extraPower(s); extra != 0 {
		s.extraRadiated += extra.Over(added)
	}
}

// extraPower returns by how much a sender's latest frame is stronger than those of the level's radio.
func (m *Medium) extraPower(s *sender) world.Watts {
	if s.Radio == nil {
		return 0
	}
	return s.Power() - m.channel.Level().TxPower
}
