package mdvzrp

import "manetsim/netstack"

// longestRoute is one below the length that marks a route as broken on the air.
const longestRoute = 249

// link is directed: from has heard to.
type link struct{ from, to netstack.NodeID }

// entry is all that a node knows of one route: how it begins, how it ends and how long it is.
type entry struct {
	first, second netstack.NodeID // second is NoNode in a direct route
	last          link
	hops          uint8
	broken        bool
}

func directEntry(from, to netstack.NodeID) entry {
	return entry{first: to, second: netstack.NoNode, last: link{from, to}, hops: 1}
}

// before orders the routes to one destination: the shortest first, then by first hop.
func (e *entry) before(other *entry) bool {
	return e.hops < other.hops || e.hops == other.hops && e.first < other.first
}

func (e *entry) destination() netstack.NodeID { return e.last.to }

func (e *entry) direct() bool { return e.first == e.destination() }

func (e *entry) beginsWith(node netstack.NodeID) bool { return e.first == node || e.second == node }

// through returns a neighbour's route as seen from one hop before it.
func (e *entry) through(neighbour netstack.NodeID) entry {
	return entry{first: neighbour, second: e.first, last: e.last, hops: e.hops + 1}
}

// relays are the nodes that another route to the same destination must avoid to be disjoint from a
// route: its first two relays, and the relay at which its last link begins.
type relays struct{ first, second, last netstack.NodeID }

// nobody is an id that matches no hop of any route. NoNode would match the second hop of a direct one.
const nobody = netstack.NoNode - 1

// noRelays describes a direct route, which clashes with no other.
var noRelays = relays{nobody, nobody, nobody}

// relaysThrough returns the relays of a neighbour's route, as seen from one hop before it.
func (e *entry) relaysThrough(neighbour netstack.NodeID, withLastLink bool) relays {
	route := relays{neighbour, e.first, e.last.from}
	if e.direct() {
		route.second = nobody
	}
	if !withLastLink {
		route.last = nobody
	}
	return route
}
