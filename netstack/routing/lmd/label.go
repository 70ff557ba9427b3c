package lmd

import (
	"math"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
)

// label is the loop guard, which the thesis does not have. Heights cannot prevent loops, because they
// rise and fall, and a bypassed node goes on advertising its old height.
//
// A node's label for a destination never gets worse, and its next hop's is always strictly better.
// So an old hello can only show a worse label than the true one, and next hops cannot form a cycle.
// AODV's own rules keep this order, with the hop count as the rank. A merge gives the new node a
// fractional rank between those of its two neighbours.
type label struct {
	sequence aodv.Sequence
	rank     float32
}

func (l label) betterThan(other label) bool {
	return l.sequence.After(other.sequence) || l.sequence == other.sequence && l.rank < other.rank
}

// hops is the length that AODV sees. It is rounded up, so that AODV never offers a route that is
// better than the label, and accepts only routes that are better.
func (l label) hops() int { return int(math.Ceil(float64(l.rank))) }

// behind returns the label one whole hop before this one.
func (l label) behind() label { return label{l.sequence, l.rank + 1} }

// between returns the label for a node that joins two others. It may fail to lie between them.
func between(upstream, downstream label) label {
	if upstream.sequence != downstream.sequence {
		return downstream.behind()
	}
	return label{downstream.sequence, float32((upstream.rank + downstream.rank) / 2)}
}

// fractionalLabel remembers a rank that is not a whole number, for as long as its route keeps it.
type fractionalLabel struct {
	route *aodv.Route
	label label
}

func keyTo(destination netstack.NodeID) aodv.Key {
	return aodv.Key{Destination: destination, Flow: netstack.NoFlow}
}

// labelOf returns the label of a route, valid or not. A nil route, or one with no sequence number, has none.
func (r *router) labelOf(route *aodv.Route) (l label, known bool) {
	if route == nil || !route.KnownSequence {
		return label{}, false
	}
	if f := r.fractions[route.Destination]; f.route == route && f.label.sequence == route.Confirmed() && f.label.hops() == route.Hops {
		return f.label, true
	}
	return label{route.Confirmed(), float32(route.Hops)}, true
}

// install points a route at a neighbour and gives it a label.
func (r *router) install(destination, nextHop netstack.NodeID, l label) {
	key, expires := keyTo(destination), r.node.Now()+r.params.ActiveRouteTimeout
	if old := r.engine.ValidRoute(key); old != nil {
		expires = max(expires, old.Expires)
	}
	route := r.engine.Install(key, aodv.Offer{NextHop: nextHop, Hops: l.hops(), Sequence: l.sequence, Expires: expires})
	r.fractions[destination] = fractionalLabel{route, l}
}
