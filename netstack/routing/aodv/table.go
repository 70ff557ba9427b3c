package aodv

import (
	"math/bits"

	"manetsim/netstack"
	"manetsim/world"
)

// table finds routes by key and lists them in the order they were added. It is its own hash table,
// with linear probing, because a look-up is on the path of every packet at every receiver.
type table struct {
	cells  []cell // at most three quarters full
	routes []*Route
	due    []world.Time // for each of routes, a time no later than its next deadline
}

type cell struct {
	key   Key
	route *Route
}

// home returns the first cell that a key may be in.
func (t *table) home(key Key) int {
	const golden = 0x9e3779b97f4a7c15
	hash := (uint64(uint32(key.Destination)) | uint64(uint32(key.Flow))<<32) * golden
	start, _ := bits.Mul64(hash, uint64(len(t.cells)))
	return int(start)
}

// place returns the cell that holds a key, or the empty one where it belongs.
func (t *table) place(key Key) int {
	i := t.home(key)
	for t.cells[i].key != key && t.cells[i].route != nil {
		i = t.after(i)
	}
	return i
}

func (t *table) after(i int) int {
	if i+1 == len(t.cells) {
		return 0
	}
	return i + 1
}

func (t *table) find(key Key) *Route {
	if len(t.cells) == 0 {
		return nil
	}
	return t.cells[t.place(key)].route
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
				t.cells[t.place(c.key)] = c
			}
		}
	}
	t.cells[t.place(key)] = cell{key, r}
	return r
}

// deleted stands in due for a route that compact is to remove.
const deleted world.Time = -1

func (t *table) compact() {
	kept := 0
	for i, r := range t.routes {
		if t.due[i] == deleted {
			t.unindex(r.Key)
			continue
		}
		t.routes[kept], t.due[kept], r.index = r, t.due[i], int32(kept)
		kept++
	}
	clear(t.routes[kept:])
	t.routes, t.due = t.routes[:kept], t.due[:kept]
}

// unindex empties a key's cell, and places again those after it, whose search may have led through it.
func (t *table) unindex(key Key) {
	at := t.place(key)
	for t.cells[at] = (cell{}); ; {
		at = t.after(at)
		moved := t.cells[at]
		if moved.route == nil {
			return
		}
		t.cells[at] = cell{}
		t.cells[t.place(moved.key)] = moved
	}
}
