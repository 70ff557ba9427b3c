package mdvzrp

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
	"manetsim/world/prefetch"
)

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

func (e *entry) destination() netstack.NodeID { return e.last.to }

func (e *entry) direct() bool { return e.first == e.destination() }

func (e *entry) beginsWith(node netstack.NodeID) bool { return e.first == node || e.second == node }

// farThrough reports whether a route goes by a neighbour that is not itself next to the destination.
// The neighbour may since have replaced its own route with one that ends in another link, so a repair
// breaks it on any loss that the neighbour reports for the destination.
func (e *entry) farThrough(neighbour netstack.NodeID) bool { return e.first == neighbour && e.hops > 2 }

// through returns a neighbour's route as seen from one hop before it.
func (e *entry) through(neighbour netstack.NodeID) entry {
	return entry{first: neighbour, second: e.first, last: e.last, hops: e.hops + 1}
}

// footprint is what another route to the same destination must avoid to be disjoint from one: its
// first two relays, and the relay at which its last link begins.
type footprint struct{ first, second, last netstack.NodeID }

// nobody is in no route, not even as the missing second hop of a direct one.
const nobody = netstack.NoNode - 1

func (e *entry) footprint(withLastLink bool) footprint {
	f := footprint{e.first, nobody, nobody}
	if !e.direct() && e.second != e.destination() {
		f.second = e.second
	}
	if withLastLink {
		f.last = e.last.from
	}
	return f
}

func (f footprint) clashes(e *entry) bool {
	return e.first == f.first || e.second == f.first || e.first == f.second || e.second == f.second || e.last.from == f.last
}

// row is an entry in a node's table.
type row struct {
	entry
	flagged bool // it goes out with the next update
}

// destination is what a node keeps for one other node.
type destination struct {
	id   netstack.NodeID
	rows []row // at most one for each first hop; the shortest first, then by first hop
	live summary

	inUse    entry            // the best route, with 0 hops if there is none
	waiting  *netstack.Buffer // made on first use
	askAgain world.Time       // no request before this
	lastUsed world.Time       // 0 if no packet has been sent its way

	// Of its requests: the highest id seen, and a bit for each of the ids before it.
	requestID    uint32
	requestsSeen uint64
}

// reachable reports whether there is a live route.
func (d *destination) reachable() bool { return d.inUse.hops > 0 }

// admit is the disjoint-route filter: a candidate must be shorter than every live route that it
// clashes with, and replaces them. Broken routes that have been reported go too, or a table would
// in time hold one for every pair of nodes.
func (d *destination) admit(candidate *row, byLastLink bool) bool {
	taken := candidate.footprint(byLastLink)
	for i := 0; i < len(d.rows) && d.rows[i].hops <= candidate.hops; i++ {
		if r := &d.rows[i]; !r.broken && taken.clashes(&r.entry) {
			return false
		}
	}
	kept, place := d.rows[:0], 0
	for i := range d.rows {
		r := &d.rows[i]
		if r.first == candidate.first || !r.direct() && (r.broken && !r.flagged || !candidate.direct() && taken.clashes(&r.entry)) {
			continue
		}
		if kept = append(kept, *r); r.hops < candidate.hops || r.hops == candidate.hops && r.first < candidate.first {
			place++
		}
	}
	d.rows = slices.Insert(kept, place, *candidate)
	return true
}

// summary says which nodes stand where in a destination's live routes. Most reports of a loss are
// echoes that touch none, and it turns them away without a look at the routes.
type summary struct{ farFirsts, seconds, lasts nodeSet }

func (s *summary) add(e *entry) {
	if e.farThrough(e.first) {
		s.farFirsts.add(e.first)
	}
	s.seconds.add(e.second)
	s.lasts.add(e.last.from)
}

// nodeSet may claim too many members, but never too few.
type nodeSet uint64

func (s *nodeSet) add(node netstack.NodeID) { *s |= 1 << (node & 63) }

func (s *nodeSet) mayHave(node netstack.NodeID) bool { return *s&(1<<(node&63)) != 0 }

// firstCopy notes one of the destination's own requests and reports whether it is new.
func (d *destination) firstCopy(id uint32) bool {
	if id > d.requestID {
		d.requestsSeen <<= id - d.requestID
		d.requestID = id
	}
	mark := uint64(1) << (d.requestID - id) // 0 for one too old to tell
	isNew := mark&^d.requestsSeen != 0
	d.requestsSeen |= mark
	return isNew
}

// table lists destinations by id.
type table struct {
	all    []*destination
	ids    []netstack.NodeID // the same, to be searched without a visit to each
	latest int               // of the last search: an update is in this order too, so the next is seldom far
}

// find returns a destination, or nil.
func (t *table) find(id netstack.NodeID) *destination {
	if id > 0 && int(id) < len(t.ids) { // with every other node listed, the index is the id, or one less beyond this node
		if i := int(id) + int(id-t.ids[id])>>63; t.ids[i] == id {
			return t.all[i]
		}
	}
	for i := t.latest; i < min(t.latest+8, len(t.ids)) && t.ids[i] <= id; i++ {
		if t.ids[i] == id {
			t.latest = i
			return t.all[i]
		}
	}
	var found bool
	if t.latest, found = slices.BinarySearch(t.ids, id); !found {
		return nil
	}
	return t.all[t.latest]
}

// prefetchRows lets the routes that an update will be compared with wait for memory together.
func (t *table) prefetchRows(entries []entry) {
	const mostlyEnough = 6
	for i := range entries {
		if d := t.find(entries[i].destination()); d != nil {
			prefetch.All(d.rows[:min(len(d.rows), mostlyEnough)])
		}
	}
}

// to returns a destination, adding it if it is new.
func (t *table) to(id netstack.NodeID) *destination {
	d := t.find(id)
	if d == nil {
		d = &destination{id: id}
		t.all, t.ids = slices.Insert(t.all, t.latest, d), slices.Insert(t.ids, t.latest, id)
	}
	return d
}
