package mdvzrp

import (
	"cmp"
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/routing/internal/nodemap"
	"manetsim/world"
)

// destination is what a node keeps for one other node.
type destination struct {
	routes routeList

	number     int32            // its place in the secondHopIndex
	anyFlagged bool             // false only if no route is flagged
	inUse      entry            // the best route, with 0 hops if there is none
	waiting    *netstack.Buffer // made on first use
	askAgain   world.Time       // no request before this
	lastUsed   world.Time       // 0 if no packet has been sent its way

	// Of its requests: the highest id seen, and a bit for each of the ids before it.
	requestID    uint32
	requestsSeen uint64
}

func (d *destination) id() netstack.NodeID { return d.routes.to }

// reachable reports whether there is a live route.
func (d *destination) reachable() bool { return d.inUse.hops > 0 }

// accepts is the disjoint-route filter: a route must be shorter than every live one that it clashes with.
func (d *destination) accepts(routeRelays relays, hops uint8) bool {
	for i := range d.routes.groups {
		if g := &d.routes.groups[i]; g.clashing(routeRelays)&g.live&g.within(hops) != 0 {
			return false
		}
	}
	return true
}

// insert stores a route in place of those that it clashes with. Broken routes that have been
// reported go too, or a table would in time hold one for every pair of nodes.
func (d *destination) insert(e *entry, routeRelays relays, flagged bool) {
	for i := range d.routes.groups {
		g := &d.routes.groups[i]
		reported := g.used &^ g.live &^ g.flagged
		g.remove(g.via(e.first) | (reported|g.clashing(routeRelays))&^g.direct())
	}
	d.routes.add(e, flagged)
	d.anyFlagged = d.anyFlagged || flagged
}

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

// table holds the destinations that a node has heard of.
type table struct {
	all        []*destination // in order of id
	byID       nodemap.Map[destination]
	secondHops secondHopIndex
}

// find returns a destination, or nil.
func (t *table) find(id netstack.NodeID) *destination { return t.byID.Get(id) }

// to returns a destination, adding it if it is new.
func (t *table) to(id netstack.NodeID) *destination {
	if d := t.find(id); d != nil {
		return d
	}
	return t.add(id)
}

func (t *table) add(id netstack.NodeID) *destination {
	d := &destination{}
	d.routes.init(id)
	t.secondHops.add(d)
	place, _ := slices.BinarySearchFunc(t.all, id, func(d *destination, id netstack.NodeID) int { return cmp.Compare(d.id(), id) })
	t.all = slices.Insert(t.all, place, d)
	t.byID.Add(id, d)
	return d
}
