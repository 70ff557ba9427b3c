// Package nodemap finds what a router keeps for another node, faster than a Go map does.
package nodemap

import "manetsim/netstack"

// Map is a hash table from node ids to pointers. The zero Map is empty and ready to use.
// An id's low bits are its hash, so the ids of a small network never collide.
type Map[T any] struct {
	slots []slot[T] // a power of two, with at least a quarter free
	count int
}

type slot[T any] struct {
	id    netstack.NodeID
	value *T // nil in a free slot
}

// Get returns the value of a node, or nil.
func (m *Map[T]) Get(id netstack.NodeID) *T {
	if m.count == 0 {
		return nil
	}
	return m.slotFor(id).value
}

// Add stores the value of a node that has none yet.
func (m *Map[T]) Add(id netstack.NodeID, value *T) {
	m.count++
	if 4*m.count > 3*len(m.slots) {
		old := m.slots
		m.slots = make([]slot[T], max(8, 2*len(old)))
		for _, s := range old {
			if s.value != nil {
				*m.slotFor(s.id) = s
			}
		}
	}
	*m.slotFor(id) = slot[T]{id, value}
}

// Clear removes every value.
func (m *Map[T]) Clear() {
	clear(m.slots)
	m.count = 0
}

// slotFor returns the slot that holds an id, or the free one where it belongs.
func (m *Map[T]) slotFor(id netstack.NodeID) *slot[T] {
	for i := int(id); ; i++ {
		if s := &m.slots[i&(len(m.slots)-1)]; s.id == id || s.value == nil {
			return s
		}
	}
}
