package dsdv

import (
	"cmp"
	"slices"

	"manetsim/netstack"
)

// table holds the routes in order of destination, with this node's own. The entries lie together,
// because every update is compared with them. A route is valid until the next is added.
type table struct {
	entries []entry
	states  []state
}

func (t *table) at(index int) route { return route{&t.entries[index], &t.states[index]} }

func (t *table) all(yield func(route) bool) {
	for i := range t.entries {
		if !yield(t.at(i)) {
			return
		}
	}
}

// gapless reports whether the table has all the nodes up to its last, so that ids are indices.
func (t *table) gapless() bool {
	last := len(t.entries) - 1
	return last >= 0 && int(t.entries[last].destination) == last
}

// search looks only where a destination can be: below its id by at most the number of missing ids.
func (t *table) search(destination netstack.NodeID) (index int, found bool) {
	size := len(t.entries)
	if size == 0 {
		return 0, false
	}
	missing := int(t.entries[size-1].destination) + 1 - size
	end := min(int(destination)+1, size)
	start := min(max(int(destination)-missing, 0), end)
	index, found = slices.BinarySearchFunc(t.entries[start:end], destination, func(e entry, d netstack.NodeID) int { return cmp.Compare(e.destination, d) })
	return start + index, found
}

func (t *table) find(destination netstack.NodeID) (rt route, found bool) {
	i := int(destination)
	if uint(i) < uint(len(t.entries)) && t.entries[i].destination == destination {
		return t.at(i), true
	}
	i, found = t.search(destination)
	if found {
		return t.at(i), true
	}
	return route{}, false
}

func (t *table) add(e entry, s state) route {
	i, _ := t.search(e.destination)
	t.entries, t.states = insert(t.entries, i, e), insert(t.states, i, s)
	return t.at(i)
}

// insert is slices.Insert, but leaves little spare room, because there is a long list in every node.
func insert[T any](list []T, index int, value T) []T {
	if len(list) == cap(list) {
		list = append(slices.Grow([]T(nil), len(list)+16), list...)
	}
	return slices.Insert(list, index, value)
}
