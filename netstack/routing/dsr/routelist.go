package dsr

import "manetsim/world"

// routeList has a fixed number of places, which new routes take in turn when none is free.
type routeList struct {
	entries       []cachedRoute
	limit         int
	nextToReplace int

	// These spare reading most entries.
	filters      []nodeFilter // for each entry; 0 for a free place
	prefixes     []prefix     // for each entry; empty for a free place
	allLiveUntil world.Time   // no entry expires before this
}

type cachedRoute struct {
	nodes   path
	expires world.Time
}

// firstExpired returns the first place that an expired route gives up to a new one, or else the
// place after the last. That happens only if one of the two may have all the nodes of the other.
func (l *routeList) firstExpired(route path, now world.Time) (index int) {
	index = len(l.entries)
	if now < l.allLiveUntil {
		return index
	}
	filter := filterOf(route)
	l.allLiveUntil = world.Never
	for i, other := range l.filters {
		if other == 0 {
			continue
		}
		expires := l.entries[i].expires
		l.allLiveUntil = min(l.allLiveUntil, expires)
		if expires <= now && (filter.mayHaveAll(other) || other.mayHaveAll(filter)) {
			index = min(index, i)
		}
	}
	return index
}

// set copies a route into a place, which may be the one after the last.
func (l *routeList) set(index int, route path, expires world.Time) {
	if index == len(l.entries) {
		l.entries, l.filters, l.prefixes = append(l.entries, cachedRoute{}), append(l.filters, 0), append(l.prefixes, prefix{})
	}
	e := &l.entries[index]
	e.nodes, e.expires = append(e.nodes[:0], route...), expires
	l.filters[index], l.prefixes[index] = filterOf(route), prefixOf(route)
	l.allLiveUntil = min(l.allLiveUntil, expires)
}

// cut keeps only the first hops of an entry.
func (l *routeList) cut(index, hops int) {
	e := &l.entries[index]
	if hops == 0 {
		e.nodes, l.filters[index], l.prefixes[index] = e.nodes[:0], 0, prefix{}
		return
	}
	e.nodes = e.nodes[:hops+1]
	l.filters[index], l.prefixes[index] = filterOf(e.nodes), prefixOf(e.nodes)
}
