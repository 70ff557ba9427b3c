package medium

import (
	"slices"

	"manetsim/world"
)

// overlapPairwise decides what becomes of a new frame at the nodes whose receivers an earlier frame holds.
// It follows ns-2, where a receiver compares the two frames and ignores any others.
func (m *Medium) overlapPairwise(nodes []world.Entity, from world.Entity) {
	later := &m.senders[from]
	m.prefetchPositions(nodes)
	if m.uniform() {
		nodes = m.settleByDistance(nodes, later)
	}
	for _, node := range nodes {
		r := &m.receivers[node]
		first, state := &m.senders[r.lock.sender()], r.lock.state()
		switch {
		case state == corrupted && later.end <= r.heldUntil: // there is nothing more to lose
		case state != intact && r.heldUntil == later.Start, // the two only touch
			state != corrupted && together(first, later) && m.survives(later, first, node):
			r.hold(from, later.end, m.stateAlone(node, from))
		default:
			r.collideIf(!m.survives(first, later, node), from, later.end)
		}
	}
}

// stateAlone returns the state that a sender's frame would have at a node if no other were on the air.
func (m *Medium) stateAlone(node, from world.Entity) lock {
	if _, inRange := slices.BinarySearch(m.caches[from].decoders(), node); inRange {
		return m.receivers[node].best
	}
	return min(m.receivers[node].best, tooWeak)
}

// survives reports whether one frame is strong enough at a node to survive another.
func (m *Medium) survives(wanted, other *sender, node world.Entity) bool {
	at := m.space.Position(node)
	if m.uniform() {
		law := &m.channel.Law
		return law.GroundLoss(squaredDistance(other.From, at), 1) >= m.channel.Level().CaptureRatio*law.GroundLoss(squaredDistance(wanted.From, at), 1)
	}
	otherLoss := m.withNoise(m.channel.Loss(&other.Signal, node, at))
	return otherLoss >= m.channel.Radio(node).CaptureRatio*m.channel.Loss(&wanted.Signal, node, at)
}

func squaredDistance(from, to world.Vec) float64 {
	offset := to.Sub(from)
	return offset.Dot(offset)
}

// togetherWithin is how nearly at once two frames must begin for the nearer one to arrive first.
const togetherWithin = world.Microsecond

func together(first, later *sender) bool { return later.Start-first.Start <= togetherWithin }
