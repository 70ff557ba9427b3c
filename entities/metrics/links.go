package metrics

import (
	"slices"

	"manetsim/entities"
	"manetsim/netstack"
	"manetsim/world"
)

// linkChanges counts the pairs of live nodes that come into range of each other, both ways, or leave it
// between two samples. A link that works one way only carries no unicast, so it counts as absent.
type linkChanges struct {
	links, spare []uint64 // sorted pairs
	near         []netstack.NodeID
	sampled      bool
	changes      int64
}

func watchLinks(sim *entities.Simulation, config Config) *linkChanges {
	l, next := &linkChanges{}, config.Warmup
	sim.Network().World().AddSystem(func() {
		if now := sim.Now(); now >= next {
			next = min(now+config.LinkChanges, world.Never)
			l.sample(sim.Network())
		}
	})
	return l
}

func (l *linkChanges) sample(n *netstack.Network) {
	links := l.spare[:0]
	for _, node := range n.Nodes() {
		if !node.Alive() {
			continue
		}
		l.near = n.AppendInRange(l.near[:0], node.ID())
		slices.Sort(l.near)
		for _, other := range l.near {
			if other > node.ID() && n.Nodes()[other].Alive() && n.InRange(other, node.ID()) {
				links = append(links, pair(node.ID(), other))
			}
		}
	}
	if l.sampled {
		kept := 0
		for _, link := range links {
			if _, had := slices.BinarySearch(l.links, link); had {
				kept++
			}
		}
		l.changes += int64(len(links) + len(l.links) - 2*kept)
	}
	l.links, l.spare, l.sampled = links, l.links, true
}
