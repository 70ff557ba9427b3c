package aodv

import "math/bits"

// hashIndex tells where in a list the route with some key is. It is a hash table with linear probing,
// and not a Go map, because every receiver of every packet looks something up. It is at most 3/4 full.
type hashIndex []cell

// cell is 0 if it is empty. Otherwise its low bits are one more than a route's position, and its
// high bits are a tag: a part of the key's hash, which spares reading most of the wrong routes.
type cell uint32

const positionMask cell = 1<<24 - 1

// hash returns the first cell to probe for a key, and the key's tag. It uses Fibonacci hashing.
func (x hashIndex) hash(key Key) (first int, tag cell) {
	const goldenRatio = 0x9e3779b97f4a7c15
	mixed := (uint64(uint32(key.Destination)) | uint64(uint32(key.Flow))<<32) * goldenRatio
	start, fraction := bits.Mul64(mixed, uint64(len(x)))
	return int(start), cell(fraction>>32) &^ positionMask
}

func (x hashIndex) next(i int) int {
	if i+1 == len(x) {
		return 0
	}
	return i + 1
}

func (x hashIndex) find(key Key, routes []*Route) *Route {
	if len(x) == 0 {
		return nil
	}
	for i, tag := x.hash(key); x[i] != 0; i = x.next(i) {
		if position := x[i] ^ tag; position <= positionMask && routes[position-1].Key == key {
			return routes[position-1]
		}
	}
	return nil
}

// likely returns the route that find will probably return, without reading any route.
func (x hashIndex) likely(key Key, routes []*Route) *Route {
	for i, tag := x.hash(key); x[i] != 0; i = x.next(i) {
		if position := x[i] ^ tag; position <= positionMask {
			return routes[position-1]
		}
	}
	return nil
}

// addLast takes in the route that has just been appended to the list.
func (x *hashIndex) addLast(routes []*Route) {
	if 4*len(routes) > 3*len(*x) {
		*x = make(hashIndex, max(64, 2*len(*x)))
		x.rebuild(routes)
	} else {
		x.insert(routes[len(routes)-1].Key, len(routes)-1)
	}
}

func (x hashIndex) rebuild(routes []*Route) {
	clear(x)
	for position, r := range routes {
		x.insert(r.Key, position)
	}
}

func (x hashIndex) insert(key Key, position int) {
	i, tag := x.hash(key)
	for x[i] != 0 {
		i = x.next(i)
	}
	x[i] = tag | cell(position+1)
}
