package aomdv

import (
	"math"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// unadvertised is the advertised hop count of a route that has not been offered under its sequence number.
const unadvertised = math.MaxInt

// route is all that a node knows of one destination.
//
// Along any path, either the sequence number rises or the advertised hop count falls. That is why no
// choice of paths can make a loop.
type route struct {
	destination netstack.NodeID
	sequence    Sequence
	paths       []path // oldest first, which is the order of use

	advertisedHops    int             // the longest path when it was first offered; fixed for the sequence number
	advertisedLastHop netstack.NodeID // of the path that was first offered

	lastHops     int  // of the path that was last in use
	usedByOthers bool // another node may be routing through this one
}

// path is one way to a destination. Any two differ in both their next and their last hop.
type path struct {
	nextHop, lastHop netstack.NodeID
	hops             int
	expires          world.Time
}

func (rt *route) shortest() int {
	return slices.MinFunc(rt.paths, func(a, b path) int { return a.hops - b.hops }).hops
}

func (rt *route) longest() int {
	return slices.MaxFunc(rt.paths, func(a, b path) int { return a.hops - b.hops }).hops
}

// isLoopFree is the rule for accepting an advertisement: it is fresher than this node's own, or as
// fresh and shorter.
func (rt *route) isLoopFree(offer Advertisement) bool {
	return offer.Sequence.newerThan(rt.sequence) || offer.Sequence == rt.sequence && offer.Hops < rt.advertisedHops
}

// accept applies the route update rule to a loop-free offer. It returns the path that it has added
// or renewed, or nil if the offer is not disjoint from the others, too long or one too many.
func (rt *route) accept(sequence Sequence, offered path, params *parameters) *path {
	if sequence.newerThan(rt.sequence) {
		rt.sequence, rt.advertisedHops, rt.paths = sequence, unadvertised, rt.paths[:0]
	}
	for i := range rt.paths {
		switch known := &rt.paths[i]; {
		case known.nextHop == offered.nextHop && known.lastHop == offered.lastHop:
			known.expires = max(known.expires, offered.expires)
			return known
		case known.nextHop == offered.nextHop || known.lastHop == offered.lastHop:
			return nil
		}
	}
	if len(rt.paths) >= params.MaxPaths || len(rt.paths) > 0 && offered.hops > rt.shortest()+params.MaxExtraHops {
		return nil
	}
	rt.paths = append(rt.paths, offered)
	return &rt.paths[len(rt.paths)-1]
}

// isWorthAReply is the destination's rule for a copy of a request. Its way may be a little longer
// than the shortest, but no longer than a known one that also left the origin by the same hop.
func (rt *route) isWorthAReply(offer Advertisement, params *parameters) bool {
	hops := offer.Hops + 1
	return hops <= rt.shortest()+params.MaxExtraHops &&
		!slices.ContainsFunc(rt.paths, func(p path) bool { return p.lastHop == offer.LastHop && p.hops < hops })
}

// advertise offers one of the route's paths. For node-disjoint paths every offer names the same
// last hop, so that no other node takes two paths through this one.
func (rt *route) advertise(p *path, params *parameters) Advertisement {
	if rt.advertisedHops == unadvertised {
		rt.advertisedHops, rt.advertisedLastHop = rt.longest(), p.lastHop
	}
	offer := Advertisement{Node: rt.destination, Sequence: rt.sequence, Hops: rt.advertisedHops, LastHop: p.lastHop}
	if params.Disjoint == nodeDisjoint {
		offer.LastHop = rt.advertisedLastHop
	}
	return offer
}

// invalidate follows the loss of the last path. Only a fresher route will do from now on, because an
// equally fresh one may lead through this node.
func (rt *route) invalidate() {
	rt.sequence, rt.advertisedHops, rt.paths = rt.sequence+1, unadvertised, rt.paths[:0]
}

// table holds the routes in order of destination. None is ever deleted, as its sequence number is needed.
type table struct {
	destinations []netstack.NodeID
	routes       []*route
}

func (t *table) find(destination netstack.NodeID) *route {
	if i, found := slices.BinarySearch(t.destinations, destination); found {
		return t.routes[i]
	}
	return nil
}

func (t *table) findOrAdd(destination netstack.NodeID) *route {
	i, found := slices.BinarySearch(t.destinations, destination)
	if !found {
		t.destinations = slices.Insert(t.destinations, i, destination)
		t.routes = slices.Insert(t.routes, i, &route{destination: destination, advertisedHops: unadvertised})
	}
	return t.routes[i]
}
