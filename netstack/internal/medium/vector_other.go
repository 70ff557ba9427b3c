//go:build !amd64

package medium

import "manetsim/world"

func (m *Medium) reach(hearers []world.Entity, frame *arrival, found *reached) {
	reachPortably(m.receivers, hearers, frame, found)
}

func (*Medium) settleByDistance(nodes []world.Entity, _ *sender) []world.Entity { return nodes }
