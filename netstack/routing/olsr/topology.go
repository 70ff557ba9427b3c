package olsr

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// originator is what a node knows from another's TC messages: its part of the topology set (4.4)
// and of the duplicate set (3.4).
type originator struct {
	tc    *TC // the newest; all who heard it share it, which keeps large networks small in memory
	until world.Time
	seen  duplicateSet
}

// originators finds a node's entry in two steps, so that one who has never been heard of costs four bytes.
type originators struct {
	places  []int32 // by id: one more than the index of its entry, or 0
	entries []originator
}

// find returns a node's entry, or nil. It is valid until the next is added.
func (s *originators) find(id netstack.NodeID) *originator {
	if int(id) < len(s.places) && s.places[id] > 0 {
		return &s.entries[s.places[id]-1]
	}
	return nil
}

func (s *originators) add(id netstack.NodeID) *originator {
	s.entries = append(s.entries, originator{})
	*grownTo(&s.places, id) = int32(len(s.entries))
	return s.find(id)
}

// grownTo returns a node's element of a list by id, which it lengthens if need be.
func grownTo[T any](list *[]T, id netstack.NodeID) *T {
	if missing := int(id) + 1 - len(*list); missing > 0 {
		*list = append(*list, make([]T, missing)...)
	}
	return &(*list)[id]
}

// duplicateSet remembers one originator's messages. Every node hears of every other, so the list of
// netstack.Duplicates would be too long to search.
type duplicateSet struct {
	recent uint64 // bit i stands for the message i before the newest
	newest Sequence
	until  world.Time
}

// note records a message and reports whether it is a duplicate. One too old for the bits counts as such.
func (d *duplicateSet) note(message Sequence, now, hold world.Time) (duplicate bool) {
	if d.until <= now {
		d.recent, d.newest = 0, message
	} else if message.newerThan(d.newest) {
		d.recent, d.newest = d.recent<<(message-d.newest), message
	}
	bit := uint64(1) << (d.newest - message)
	if bit == 0 || d.recent&bit != 0 {
		return true
	}
	d.recent, d.until = d.recent|bit, now+hold
	return false
}

// sendTC advertises the MPR selectors (9.3). A node that has lost the last of them sends empty
// messages until its earlier ones have run out.
func (r *router) sendTC() {
	const wholeNetwork = 255
	now := r.node.Now()
	var selectors []netstack.NodeID
	for _, l := range r.links {
		if l.selectorUntil > now {
			selectors = append(selectors, l.neighbour)
		}
	}
	selectors = r.falsifySelectors(selectors)
	if len(selectors) > 0 {
		r.advertiseUntil = now + r.params.topologyHoldTime()
	} else if now >= r.advertiseUntil {
		return
	}
	if !slices.Equal(selectors, r.advertised) {
		r.advertised = selectors
		r.ansn++
	}
	tc := &TC{r.ansn, r.advertised}
	r.originate(Content{Validity: r.params.topologyHoldTime(), TC: tc}, wholeNetwork, tc.bytes())
}

// receiveTC takes a TC from a symmetric neighbour (9.5). Only the first copy counts, and it is relayed
// only if that neighbour has chosen this node as an MPR (3.4.1).
func (r *router) receiveTC(sender *link, m Message) {
	now, o := r.node.Now(), r.originators.find(m.Originator)
	if o == nil {
		o = r.originators.add(m.Originator)
	}
	if o.seen.note(m.Sequence, now, r.params.DupHoldTime) {
		return
	}
	if valid := o.until > now; !valid || !o.tc.ANSN.newerThan(m.TC.ANSN) {
		if !valid || o.tc.ANSN != m.TC.ANSN {
			r.routes.invalidate()
		}
		o.tc, o.until = m.TC, now+m.Validity
	}
	if sender.selectorUntil > now && m.TTL > 1 && !r.node.Misbehaves(netstack.Selfish) {
		r.outbox = append(r.outbox, Message{m.Content, m.TTL - 1, m.Hops + 1})
		r.flush.NoLaterThan(now + r.jitter())
	}
}

// advertisedBy returns the nodes to which another is believed to have a link, and until when.
func (r *router) advertisedBy(node netstack.NodeID) ([]netstack.NodeID, world.Time) {
	if o := r.originators.find(node); o != nil && o.until > r.node.Now() {
		return o.tc.Advertised, o.until
	}
	return nil, world.Never
}
