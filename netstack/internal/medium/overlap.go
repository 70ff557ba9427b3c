package medium

import "manetsim/world"

// overlap decides what becomes of a frame at the nodes that it reaches while another is on the air
// there. best is the state that it would have had at them by itself.
func (m *Medium) overlap(nodes []world.Entity, from world.Entity, best lock) {
	if m.summed {
		m.overlapSummed(nodes, from, best)
		return
	}
	later := &m.senders[from]
	nodes = stillOpen(m.receivers, nodes, later.end)
	m.prefetchPositions(nodes)
	for _, node := range nodes {
		r := &m.receivers[node]
		alone := min(r.best, best)
		if r.heldUntil == later.start && r.lock.state() != clean {
			r.hold(from, later.end, alone) // the two only touch
			continue
		}
		first, at := &m.senders[r.lock.sender()], m.space.Position(node)
		firstLoss, laterLoss := 1.0, 1.0
		if m.law.Fades() {
			firstLoss, laterLoss = m.law.Loss(squaredDistance(first.from, at)), m.law.Loss(squaredDistance(later.from, at))
		}
		if together(first, later) && r.lock.state() != spoiled && firstLoss >= m.captureRatio*laterLoss {
			r.hold(from, later.end, alone)
		} else {
			r.collideIf(oneIf(laterLoss < m.captureRatio*firstLoss), from, later.end)
		}
	}
}

func squaredDistance(from, to world.Vec) float64 {
	offset := to.Sub(from)
	return offset.Dot(offset)
}

// stillOpen leaves out, in place, the nodes where both frames are lost already and the later one
// would not hold the receiver any longer.
func stillOpen(receivers []receiver, nodes []world.Entity, end world.Time) []world.Entity {
	count := 0
	for _, node := range nodes {
		r := &receivers[node]
		nodes[count] = node
		count += int(oneIf(r.lock.state() != spoiled) | oneIf(end > r.heldUntil))
	}
	return nodes[:count]
}

// together reports whether two frames began so nearly at once that the nearer one arrives first.
func together(first, later *sender) bool { return later.start-first.start <= world.Microsecond }
