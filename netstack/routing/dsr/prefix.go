package dsr

import "slices"

// prefix is only for speed. It holds the low byte of each of a route's first four hops, and so can
// show that two routes part without a look at them.
type prefix struct {
	hops uint32
	mask uint32 // 0xff for each byte of hops that is in use
}

func prefixOf(route path) (p prefix) {
	for _, id := range slices.Backward(route[1:min(len(route), 5)]) {
		p.hops, p.mask = p.hops<<8|uint32(byte(id)), p.mask<<8|0xff
	}
	return p
}

// mayAgreeWith reports whether one of two routes may begin with the other.
func (p prefix) mayAgreeWith(other prefix) bool { return (p.hops^other.hops)&p.mask&other.mask == 0 }
