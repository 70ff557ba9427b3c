package aodv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// table finds routes by key, and lists them in the order in which they were added.
type table struct {
	index  hashIndex
	routes []*Route
	due    []world.Time // for each of routes, a time no later than its next deadline
}

func (t *table) find(key Key) *Route { return t.index.find(key, t.routes) }

func (t *table) add(key Key) *Route {
	r := &Route{Key: key, NextHop: netstack.NoNode, index: int32(len(t.routes))}
	if len(t.routes) == cap(t.routes) { // append would double them, and there are many tables
		room := len(t.routes) + max(16, len(t.routes)/4)
		t.routes, t.due = append(make([]*Route, 0, room), t.routes...), append(make([]world.Time, 0, room), t.due...)
	}
	t.routes, t.due = append(t.routes, r), append(t.due, world.Never)
	t.index.addLast(t.routes)
	return r
}

// deleted is the value in due that marks a route for removeDeleted.
const deleted world.Time = -1

func (t *table) removeDeleted() {
	kept := 0
	for i, r := range t.routes {
		if t.due[i] != deleted {
			t.routes[kept], t.due[kept], r.index = r, t.due[i], int32(kept)
			kept++
		}
	}
	clear(t.routes[kept:])
	t.routes, t.due = t.routes[:kept], t.due[:kept]
	t.index.rebuild(t.routes)
}
