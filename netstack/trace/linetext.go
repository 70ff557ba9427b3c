package trace

import (
	"math"
	"strconv"

	"manetsim/netstack"
	"manetsim/world"
)

// lineText is a line being built. The commonest lines are put together with its methods, because
// with package fmt they take several times as long as the simulation. Each adds a text and then a value.
type lineText []byte

func (l lineText) word(before, word string) lineText { return append(append(l, before...), word...) }

func (l lineText) int(before string, i int) lineText {
	return strconv.AppendInt(append(l, before...), int64(i), 10)
}

func (l lineText) uint(before string, i uint64) lineText {
	return strconv.AppendUint(append(l, before...), i, 10)
}

func (l lineText) node(before string, id netstack.NodeID) lineText { return l.int(before, int(id)) }

func (l lineText) hex(before string, i uint32) lineText {
	return strconv.AppendUint(append(l, before...), uint64(i), 16)
}

// time adds seconds with nine decimals.
func (l lineText) time(before string, t world.Time) lineText {
	return l.decimal(before, uint64(t), uint64(world.Second))
}

// decimal adds a count of parts, of which a power of ten makes one.
func (l lineText) decimal(before string, parts, inOne uint64) lineText {
	l = l.uint(before, parts/inOne)
	point := len(l)
	l = l.uint("", inOne+parts%inOne) // the leading 1 keeps the zeros after it, and is then replaced by the point
	l[point] = '.'
	return l
}

// fixed adds a number as %.Nf does, with one to six decimals.
func (l lineText) fixed(before string, x float64, decimals int) lineText {
	const exactBelow, margin = 1e12, 0.001 // below that, the rounding error of the product is less than the margin
	inOne := [...]float64{1: 1e1, 1e2, 1e3, 1e4, 1e5, 1e6}[decimals]
	parts := float64(x * inOne)
	if nearest := math.Floor(parts + 0.5); !math.Signbit(x) && parts < exactBelow && math.Abs(parts-nearest) < 0.5-margin {
		return l.decimal(before, uint64(nearest), uint64(inOne))
	}
	return strconv.AppendFloat(append(l, before...), x, 'f', decimals, 64)
}
