package geo

import (
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// version is a sequence number that may be unknown, and is then older than any other.
type version struct {
	sequence aodv.Sequence
	known    bool
}

func (v version) after(other version) bool {
	return v.known && (!other.known || v.sequence.After(other.sequence))
}

// geoTable holds the positions of other nodes that one node has heard. An entry's status follows from its age, so
// no timers are needed.
type geoTable struct {
	now         func() world.Time
	fresh, kept world.Time // how long after an update an entry is fresh, and usable

	nodes     []netstack.NodeID // sorted
	entries   []geoEntry        // in the order of nodes
	nextPurge world.Time
}

type geoEntry struct {
	position world.Vec
	updated  world.Time
	version  version
}

func (t *geoTable) deleted(e *geoEntry) bool { return t.now() >= e.updated+t.kept }

// find returns a node's entry, fresh or stale, or nil. The pointer is valid until the next store.
func (t *geoTable) find(node netstack.NodeID) *geoEntry {
	if i, found := slices.BinarySearch(t.nodes, node); found && !t.deleted(&t.entries[i]) {
		return &t.entries[i]
	}
	return nil
}

func (t *geoTable) Locate(node netstack.NodeID) (netstack.Fix, bool) {
	if e := t.find(node); e != nil {
		return netstack.Fix{Position: e.position, At: e.updated}, true
	}
	return netstack.Fix{}, false
}

func (t *geoTable) store(node netstack.NodeID, position world.Vec, v version) {
	now := t.now()
	if now >= t.nextPurge {
		t.purge()
		t.nextPurge = now + t.fresh
	}
	i, found := slices.BinarySearch(t.nodes, node)
	if !found {
		t.nodes, t.entries = slices.Insert(t.nodes, i, node), slices.Insert(t.entries, i, geoEntry{})
	}
	t.entries[i] = geoEntry{position, now, v}
}

func (t *geoTable) purge() {
	left := 0
	for i := range t.entries {
		if !t.deleted(&t.entries[i]) {
			t.nodes[left], t.entries[left] = t.nodes[i], t.entries[i]
			left++
		}
	}
	t.nodes, t.entries = t.nodes[:left], t.entries[:left]
}
