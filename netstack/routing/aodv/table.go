package aodv

import (
	"math/bits"

	"manetsim/netstack"
	"manetsim/world"
)

// table finds routes by key, and lists them in the order in which they were added. It is a hash table
// with linear probing, and not a Go map, because every receiver of every packet looks something up.
type table struct {
	cells  []cell // at most three quarters full
	routes []*Route
	due    []world.Time // for each of routes, a time no later than its next deadline
}

type cell struct {
	key   Key
	route *Route
}

// hash returns the first cell to probe for a key. It uses Fibonacci hashing.
func (t *table) hash(key Key) int {
	const goldenRatio = 0x9e3779b97f4a7c15
	mixed := (uint64(uint32(key.Destination)) | uint64(uint32(key.Flow))<<32) * goldenRatio
	start, _ := bits.Mul64(mixed, uint64(len(t.cells)))
	return int(start)
}

// probe returns the cell that holds a key, or the empty one where it belongs.
func (t *table) probe(key Key) int {
	i := t.hash(key)
	for t.cells[i].key != key && t.cells[i].route != nil {
		i = t.next(i)
	}
	return i
}

func (t *table) next(i int) int {
	if i+1 == len(t.cells) {
		return 0
	}
	return i + 1
}

func (t *table) find(key Key) *Route {
	if len(t.cells) == 0 {
		return nil
	}
	return t.cells[t.probe(key)].route
}

func (t *table) add(key Key) *Route {
	r := &Route{Key: key, NextHop: netstack.NoNode, index: int32(len(t.routes))}
	if len(t.routes) == cap(t.routes) { // append would double them, and there are many tables
		room := len(t.routes) + max(16, len(t.routes)/4)
		t.routes, t.due = append(make([]*Route, 0, room), t.routes...), append(make([]world.Time, 0, room), t.due...)
	}
	t.routes, t.due = append(t.routes, r), append(t.due, world.Never)
	if 4*len(t.routes) > 3*len(t.cells) {
		old := t.cells
		t.cells = make([]cell, len(old)+max(32, len(old)/4))
		for _, c := range old {
			if c.route != nil {
				t.cells[t.probe(c.key)] = c
			}
		}
	}
	t.cells[t.probe(key)] = cell{key, r}
	return r
}

// deleted is the value in due that marks a route for removeDeleted.
const deleted world.Time = -1

func (t *table) removeDeleted() {
	kept := 0
	for i, r := range t.routes {
		if t.due[i] == deleted {
			t.removeKey(r.Key)
			continue
		}
		t.routes[kept], t.due[kept], r.index = r, t.due[i], int32(kept)
		kept++
	}
	clear(t.routes[kept:])
	t.routes, t.due = t.routes[:kept], t.due[:kept]
}

// removeKey empties a key's cell. It inserts the following keys again, because their probes may have passed that cell.
func (t *table) removeKey(key Key) {
	at := t.probe(key)
	t.cells[at] = cell{}
	for {
		at = t.next(at)
		moved := t.cells[at]
		if moved.route == nil {
			return
		}
		t.cells[at] = cell{}
		t.cells[t.probe(moved.key)] = moved
	}
}
