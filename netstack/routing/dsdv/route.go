package dsdv

import (
	"math"

	"manetsim/netstack"
	"manetsim/world"
)

// sequence is a destination sequence number: even from the destination itself, odd from a node that
// has lost the way to it. It wraps around, so compare with after.
type sequence uint32

func (s sequence) after(other sequence) bool { return int32(s-other) > 0 }

// infinity is the length of a broken route.
const infinity = 1 << 30

// entry is what an update says of one destination.
type entry struct {
	destination netstack.NodeID
	hops        int32
	sequence    sequence
}

func (e entry) broken() bool { return e.hops == infinity }

// route is a row of the table. From one hop to the next the sequence number never falls, and if it
// stays the same, the length falls. That is why there is no loop.
type route struct {
	*entry
	*state
}

// state is the part of a route that is not advertised. A network of n nodes has n² of them, so it is kept small.
type state struct {
	nextHop netstack.NodeID

	advertisedHops uint16 // see shortHops
	changes        changes
	advertise      advertiseWhen
	triggerAt      world.Time // when it asks for an update of its own, or Never

	settling              world.Time // the estimate
	firstHeard, bestHeard world.Time // of the routes with this sequence number
}

// changes are the reasons why a route belongs in an incremental update.
type changes uint8

const (
	newSequence changes = 1 << iota // its sequence number has not yet been advertised
	newLength                       // its length has changed since the last full dump
)

// advertiseWhen says from when on a route may be advertised.
type advertiseWhen uint8

const (
	never advertiseWhen = iota
	atOnce
	whenSettled
)

// advertiseFrom returns the time from which a route may be advertised.
func (r *state) advertiseFrom(now world.Time) world.Time {
	switch r.advertise {
	case atOnce:
		return now
	case whenSettled:
		return r.bestHeard + 2*r.settling
	default:
		return world.Never
	}
}

func (r *state) mayAdvertise(now world.Time) bool { return r.advertiseFrom(now) <= now }

// shortHops is a route's length in 16 bits. A network with a longer route would not fit in memory.
func (e entry) shortHops() uint16 { return uint16(min(e.hops, math.MaxUint16)) }

// settle ends the measurement for one sequence number and begins that for the next.
func (r *state) settle(now world.Time, memory float64) {
	r.settling = r.settling.Scale(memory)
	if r.bestHeard != r.firstHeard { // mostly the first route is the best
		r.settling += (r.bestHeard - r.firstHeard).Scale(1 - memory)
	}
	r.firstHeard = now
}

// lose breaks a route and gives it an odd sequence number, which the destination itself never uses.
func (r route) lose() {
	r.hops = infinity
	r.sequence++
}

func (r *state) changed() bool { return r.changes != 0 }
