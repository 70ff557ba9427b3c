package mdvzrp

import (
	"slices"

	"manetsim/netstack"
)

// routeList holds the routes to one destination, at most one for each first hop, in no order.
// In a dense network there are dozens, and every entry of every update is compared with them.
// So they are stored in groups of eight, and a search compares a whole group at once.
type routeList struct {
	groups []rowGroup
	to     netstack.NodeID
	inline [3]rowGroup // where groups lies while it is short, which saves a wait for memory
}

func (l *routeList) init(to netstack.NodeID) { l.to, l.groups = to, l.inline[:0] }

// empty reports whether no route has ever been stored. A route is only removed to make way for another.
func (l *routeList) empty() bool { return len(l.groups) == 0 }

// add stores a live route in the first free row.
func (l *routeList) add(e *entry, flagged bool) {
	g := 0
	for g < len(l.groups) && l.groups[g].used == allRows {
		g++
	}
	if g == len(l.groups) {
		l.groups = append(l.groups, rowGroup{})
	}
	l.groups[g].add(e, flagged)
}

// best returns the best live route whose first two hops avoid two nodes, or an entry of 0 hops.
func (l *routeList) best(avoid, alsoAvoid netstack.NodeID) entry {
	best := entry{first: netstack.NoNode}
	for i := range l.groups {
		g := &l.groups[i]
		for rows := g.live &^ g.beginningWith(avoid) &^ g.beginningWith(alsoAvoid); rows != 0; rows = rows.rest() {
			if e := g.entryAt(rows.lowest(), l.to); best.hops == 0 || e.before(&best) {
				best = e
			}
		}
	}
	return best
}

// takeFlagged appends the flagged routes to a list, the best first, and clears their flags.
func (l *routeList) takeFlagged(entries []entry) []entry {
	start := len(entries)
	for i := range l.groups {
		g := &l.groups[i]
		for ; g.flagged != 0; g.flagged = g.flagged.rest() {
			entries = append(entries, g.entryAt(g.flagged.lowest(), l.to))
		}
	}
	slices.SortFunc(entries[start:], compareRoutes)
	return entries
}

// sorted returns all the routes, the best first.
func (l *routeList) sorted() (entries []entry) {
	for i := range l.groups {
		g := &l.groups[i]
		for rows := g.used; rows != 0; rows = rows.rest() {
			entries = append(entries, g.entryAt(rows.lowest(), l.to))
		}
	}
	slices.SortFunc(entries, compareRoutes)
	return entries
}

func compareRoutes(a, b entry) int {
	switch {
	case a.before(&b):
		return -1
	case b.before(&a):
		return 1
	}
	return 0
}
