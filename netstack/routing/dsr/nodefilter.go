package dsr

import "manetsim/netstack"

// nodeFilter is only for speed. It has a bit for each node of a route. Many nodes share a bit, so it
// can only show that a node is absent. That spares reading most routes of the cache.
type nodeFilter uint64

func bitOf(id netstack.NodeID) nodeFilter { return 1 << (uint(id) % 64) }

func filterOf(route path) (filter nodeFilter) {
	for _, id := range route {
		filter |= bitOf(id)
	}
	return filter
}

// mayHaveAll reports whether a route may have all the nodes of another.
func (f nodeFilter) mayHaveAll(other nodeFilter) bool { return f&other == other }
