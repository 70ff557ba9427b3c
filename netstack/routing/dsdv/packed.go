package dsdv

import (
	"encoding/binary"
	"slices"

	"manetsim/netstack"
)

// In a large network the updates fill every interface queue, and would take more memory than the
// tables. So an update that has to wait is kept packed, in about a sixth of the space.

// packAfter is how many packets may be ahead of an update before it is packed.
const packAfter = 4

// packer is shared by the routers of a run.
type packer struct {
	bytes    []byte
	unpacked *update // whose entries are in entries; all its receivers ask in turn
	entries  []entry
}

// longStep stands for a step between destinations that does not fit the two bits beside the length.
const longStep = 3

// pack stores the entries as varints, with each destination and number as a step from the one before.
func (p *packer) pack(entries []entry) []byte {
	var before entry
	p.bytes = p.bytes[:0]
	for _, e := range entries {
		hops := uint64(e.hops+1) % (infinity + 1) // 0 for a broken route
		step := uint64(e.destination - before.destination)
		p.bytes = binary.AppendUvarint(p.bytes, hops*(longStep+1)+min(step-1, longStep))
		if step-1 >= longStep {
			p.bytes = binary.AppendUvarint(p.bytes, step)
		}
		p.bytes = binary.AppendVarint(p.bytes, int64(int32(e.sequence-before.sequence)))
		before = e
	}
	return slices.Clone(p.bytes)
}

// entriesOf returns an update's entries, which are valid until the next call.
func (p *packer) entriesOf(u *update) []entry {
	if u.packed == nil {
		return u.entries
	}
	if p.unpacked != u {
		p.unpacked, p.entries = u, unpack(u.packed, p.entries[:0])
	}
	return p.entries
}

func unpack(packed []byte, entries []entry) []entry {
	next := func() uint64 {
		value, size := binary.Uvarint(packed)
		packed = packed[size:]
		return value
	}
	var e entry
	for len(packed) > 0 {
		head := next()
		hops, step := head/(longStep+1), head%(longStep+1)+1
		if step > longStep {
			step = next()
		}
		change, size := binary.Varint(packed)
		packed = packed[size:]
		e = entry{e.destination + netstack.NodeID(step), int32((hops + infinity) % (infinity + 1)), e.sequence + sequence(change)}
		entries = append(entries, e)
	}
	return entries
}
