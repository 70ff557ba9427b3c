package dsr

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// cache is a path cache (4.1). Every route begins with this node, and also serves the nodes along it.
// Hints are the routes that the node has only seen in other nodes' packets. They have a list of their
// own, like ns-2's secondary cache, so that they never push out a route that is in use.
type cache struct {
	routes, hints routeList
	timeout       world.Time
}

// add copies a route into one of the cache's lists and reports whether it was new there.
func (c *cache) add(l *routeList, route path, now world.Time) (isNew bool) {
	if len(route) < 2 {
		return false
	}
	expires, start, expired := now+c.timeout, prefixOf(route), l.firstExpired(route, now)
	for i, other := range l.prefixes[:expired] {
		if !start.mayAgreeWith(other) {
			continue
		}
		e := &l.entries[i]
		if n := min(len(e.nodes), len(route)); slices.Equal(e.nodes[:n], route[:n]) { // one continues the other, or the place is free
			if n == len(route) {
				e.expires = expires
				return false
			}
			l.set(i, route, expires)
			return true
		}
	}
	if expired < l.limit {
		l.set(expired, route, expires)
	} else {
		l.set(l.nextToReplace, route, expires)
		l.nextToReplace = (l.nextToReplace + 1) % l.limit
	}
	return true
}

// removeLink cuts every route short of a link (8.3.5).
func (c *cache) removeLink(from, to netstack.NodeID) {
	ends := bitOf(from) | bitOf(to)
	for _, l := range [...]*routeList{&c.routes, &c.hints} {
		for i, filter := range l.filters {
			if !filter.mayHaveAll(ends) {
				continue
			}
			if hops := linkIndex(l.entries[i].nodes, from, to); hops >= 0 {
				l.cut(i, hops)
			}
		}
	}
}

// search returns the first of the shortest routes to a destination, and the entry that it is part of.
func (c *cache) search(destination netstack.NodeID, now world.Time) (route path, list *routeList, index int) {
	wanted := bitOf(destination)
	for _, l := range [...]*routeList{&c.routes, &c.hints} {
		for i, filter := range l.filters {
			if !filter.mayHaveAll(wanted) {
				continue
			}
			e := &l.entries[i]
			if hops := slices.Index(e.nodes, destination); hops > 0 && e.expires > now && (route == nil || hops < len(route)-1) {
				route, list, index = e.nodes[:hops+1], l, i
			}
		}
	}
	return route, list, index
}

// find returns the shortest route to a destination, or nil. It is valid until the cache next changes.
func (c *cache) find(destination netstack.NodeID, now world.Time) path {
	route, _, _ := c.search(destination, now)
	return route
}

// use is find for a route that this node will send by. If the route is a hint, it moves to the main list.
func (c *cache) use(destination netstack.NodeID, now world.Time) path {
	route, list, index := c.search(destination, now)
	switch list {
	case &c.routes:
		list.entries[index].expires = now + c.timeout
	case &c.hints:
		c.add(&c.routes, list.entries[index].nodes, now)
		list.cut(index, 0)
	}
	return route
}
