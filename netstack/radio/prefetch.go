package radio

import (
	"manetsim/world"
	"manetsim/world/prefetch"
)

// radiosInCache is about how many radios stay in a CPU's nearer caches.
const radiosInCache = 4000

func (m *Medium) large() bool { return len(m.receivers) > radiosInCache }

// Prefetch takes a step towards what Begin will need for a node's frame; see prefetch.Chain.
func (m *Medium) Prefetch(step int, node world.Entity) {
	e := &m.earshots[node]
	switch step {
	case 0:
		prefetch.Whole(e)
		prefetch.Whole(&m.senders[node])
		prefetch.First(&m.receivers[node])
	case 3:
		prefetch.All(e.hearers)
	}
	m.space.PrefetchSurvey(step, node, m.senseRange)
}

func (m *Medium) prefetchHearers(hearers []world.Entity) {
	if m.large() {
		prefetch.Each(m.receivers, hearers)
		if m.meters != nil {
			prefetch.Each(m.meters, hearers)
		}
	}
}

func (m *Medium) prefetchPositions(nodes []world.Entity) {
	if m.large() {
		m.space.PrefetchPositions(nodes)
	}
}
