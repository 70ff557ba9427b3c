package mdvzrp

import "manetsim/netstack"

// rowGroup holds eight rows of a routeList, column by column. Its methods return the rows that
// match. Those may include rows that are not in use, so a caller combines them with used or live.
type rowGroup struct {
	first, second, last byteColumn // the low bytes of the ids; last is where the last link begins
	hops                byteColumn
	used, live          rowSet    // a row that is used and not live is a broken route
	flagged             rowSet    // they go out with the next update
	wholeIDs            *wholeIDs // nil while the low bytes tell all the ids apart
}

type wholeIDs struct{ first, second, last [groupSize]netstack.NodeID }

// add stores a live route in a free row.
func (g *rowGroup) add(e *entry, flagged bool) {
	i := (allRows &^ g.used).lowest()
	if g.wholeIDs == nil && !allFitAByte(e.first, e.second, e.last.from) {
		g.wholeIDs = &wholeIDs{g.first.ids(), g.second.ids(), g.last.ids()}
	}
	if w := g.wholeIDs; w != nil {
		w.first[i], w.second[i], w.last[i] = e.first, e.second, e.last.from
	}
	g.first[i], g.second[i], g.last[i], g.hops[i] = byte(e.first), byte(e.second), byte(e.last.from), e.hops
	g.used, g.live = g.used|only(i), g.live|only(i)
	if flagged {
		g.flagged |= only(i)
	}
}

func (g *rowGroup) remove(rows rowSet) {
	g.used, g.live, g.flagged = g.used&^rows, g.live&^rows, g.flagged&^rows
}

func (g *rowGroup) entryAt(i int, to netstack.NodeID) entry {
	e := entry{g.first.id(i), g.second.id(i), link{g.last.id(i), to}, g.hops[i], g.live&only(i) == 0}
	if w := g.wholeIDs; w != nil {
		e.first, e.second, e.last.from = w.first[i], w.second[i], w.last[i]
	}
	return e
}

// via returns the rows with a first hop.
func (g *rowGroup) via(id netstack.NodeID) rowSet {
	if g.wholeIDs != nil {
		return matchWhole(&g.wholeIDs.first, id)
	}
	return g.first.match(id)
}

// then returns the rows with a second hop.
func (g *rowGroup) then(id netstack.NodeID) rowSet {
	if g.wholeIDs != nil {
		return matchWhole(&g.wholeIDs.second, id)
	}
	return g.second.match(id)
}

// lastLinkFrom returns the rows whose last link begins at a node.
func (g *rowGroup) lastLinkFrom(id netstack.NodeID) rowSet {
	if g.wholeIDs != nil {
		return matchWhole(&g.wholeIDs.last, id)
	}
	return g.last.match(id)
}

func (g *rowGroup) beginningWith(id netstack.NodeID) rowSet { return g.via(id) | g.then(id) }

// within returns the rows of at most so many hops.
func (g *rowGroup) within(hops uint8) rowSet { return g.hops.atMost(hops) }

func (g *rowGroup) direct() rowSet { return g.hops.equal(1) }

// clashing returns the rows that are not disjoint from a route.
func (g *rowGroup) clashing(route relays) rowSet {
	if g.wholeIDs == nil && allFitAByte(route.first, route.second, route.last) {
		return g.clashingBytes(byte(route.first), byte(route.second), byte(route.last))
	}
	return g.beginningWith(route.first) | g.beginningWith(route.second) | g.lastLinkFrom(route.last)
}
