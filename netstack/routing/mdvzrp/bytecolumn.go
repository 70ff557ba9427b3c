package mdvzrp

import (
	"encoding/binary"
	"math/bits"

	"manetsim/netstack"
)

// This file is only for speed, and holds no rule of the protocol. It compares eight bytes at once
// by arithmetic on one 64-bit word.

const groupSize = 8

// rowSet has bit i set if row i of a group is a member.
type rowSet uint8

const allRows rowSet = 1<<groupSize - 1

func only(row int) rowSet { return 1 << (row % groupSize) }

func (s rowSet) lowest() int { return bits.TrailingZeros8(uint8(s)) % groupSize }

// rest returns a set without its lowest row.
func (s rowSet) rest() rowSet { return s & (s - 1) }

// byteColumn is one byte of each of eight rows.
type byteColumn [groupSize]byte

const (
	everyByte = 0x0101010101010101
	highBits  = 0x80 * everyByte
	lowBits   = 0x7f * everyByte
)

// rowsWithHighBit gathers the high bit of each byte of a word.
func rowsWithHighBit(word uint64) rowSet { return rowSet((word & highBits) * 0x0002040810204081 >> 56) }

// differs returns a word in which the high bit of each byte says whether that row differs from b.
func (c *byteColumn) differs(b byte) uint64 {
	difference := binary.LittleEndian.Uint64(c[:]) ^ uint64(b)*everyByte
	return difference&lowBits + lowBits | difference
}

func (c *byteColumn) equal(b byte) rowSet { return ^rowsWithHighBit(c.differs(b)) }

func (c *byteColumn) atMost(b byte) rowSet {
	own, limit := binary.LittleEndian.Uint64(c[:]), uint64(b)*everyByte
	lowBitsFit := (limit | highBits) - own&lowBits
	return rowsWithHighBit(limit&^own | lowBitsFit&^(limit^own))
}

// fitsAByte reports whether an id is among the 256 lowest, counting from nobody and NoNode.
func fitsAByte(id netstack.NodeID) bool { return uint32(id-nobody) < 256 }

func allFitAByte(a, b, c netstack.NodeID) bool { return fitsAByte(a) && fitsAByte(b) && fitsAByte(c) }

// clashingBytes is rowGroup.clashing for ids that all fit a byte.
func (g *rowGroup) clashingBytes(first, second, last byte) rowSet {
	disjoint := g.first.differs(first) & g.second.differs(first) & g.first.differs(second) & g.second.differs(second) & g.last.differs(last)
	return ^rowsWithHighBit(disjoint)
}

// id returns the id that fits a byte and has the low byte in a row.
func (c *byteColumn) id(row int) netstack.NodeID {
	return netstack.NodeID(c[row]+byte(-nobody)) + nobody
}

func (c *byteColumn) ids() (ids [groupSize]netstack.NodeID) {
	for row := range ids {
		ids[row] = c.id(row)
	}
	return ids
}

func (c *byteColumn) match(id netstack.NodeID) rowSet {
	if !fitsAByte(id) {
		return 0
	}
	return c.equal(byte(id))
}

func matchWhole(ids *[groupSize]netstack.NodeID, id netstack.NodeID) (rows rowSet) {
	for row, own := range ids {
		if own == id {
			rows |= only(row)
		}
	}
	return rows
}
