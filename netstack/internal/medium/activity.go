package medium

import (
	"manetsim/netstack/radio"
	"manetsim/world"
)

// meter adds up a radio's time. Sending and busy time are counted when a frame begins, up to its end.
type meter struct {
	busyUntil, sendingUntil  world.Time
	busy, sending, receiving world.Time
}

// Activity returns a node's totals. They count from the first call, for any node, so that a run
// with no batteries does not pay for them.
func (m *Medium) Activity(node world.Entity) radio.Activity {
	if m.meters == nil {
		m.meters = make([]meter, len(m.receivers))
	}
	now, t := m.space.Now(), &m.meters[node]
	busy, sending := t.busy-max(0, t.busyUntil-now), t.sending-max(0, t.sendingUntil-now)
	// Lossless frames can be received all at once, but a radio is not on for longer than it is busy.
	receiving := min(t.receiving, busy-sending)
	return radio.Activity{Sending: sending, Receiving: receiving, Overhearing: busy - sending - receiving}
}

// CountReceived moves the time of a frame that has just ended from overhearing to receiving.
func (m *Medium) CountReceived(nodes []world.Entity, airtime world.Time) {
	if m.meters == nil {
		return
	}
	for _, node := range nodes {
		m.meters[node].receiving += airtime
	}
}

// meter counts some nodes as busy from now until end.
func (m *Medium) meter(nodes []world.Entity, end world.Time) {
	if m.meters == nil {
		return
	}
	now := m.space.Now()
	for _, node := range nodes {
		t := &m.meters[node]
		until := max(t.busyUntil, end)
		t.busy += until - max(t.busyUntil, now)
		t.busyUntil = until
	}
}

func (m *Medium) meterSending(node world.Entity, end world.Time) {
	if m.meters == nil {
		return
	}
	m.meter([]world.Entity{node}, end)
	t := &m.meters[node]
	t.sending += max(0, end-max(t.sendingUntil, m.space.Now()))
	t.sendingUntil = max(t.sendingUntil, end)
}
