package dsdv

import "manetsim/world/prefetch"

// prefetchEntries starts to load the entries that some offers will be compared with, because the
// tables of a large network do not fit in the CPU's caches. It changes nothing.
func (t *table) prefetchEntries(offers []entry) {
	const largeTable = 200
	if len(t.entries) >= largeTable {
		start, _ := t.search(offers[0].destination)
		end, _ := t.search(offers[len(offers)-1].destination)
		prefetch.All(t.entries[start:end])
	}
}
