package gpsr

import (
	"manetsim/netstack"
	"manetsim/world"
)

// chooseNextHop returns the next hop for a packet, or NoNode if there is none, and updates the
// header (2.4). It changes nothing in the router.
func (r *router) chooseNextHop(h *header, destination, from netstack.NodeID) (nextHop netstack.NodeID) {
	here := r.node.Position()
	if h.perimeter && nearer(here, h.perimeterEntry, h.target) {
		h.perimeter = false
	}
	i, found := r.findNeighbour(destination)
	switch {
	case found && r.neighbours[i].until > r.node.Now():
		nextHop, h.perimeter = destination, false
	case h.perimeter:
		nextHop = r.followPerimeter(h, here, from)
	default:
		nextHop = r.greedy(here, h.target)
		if nextHop == netstack.NoNode && r.params.Perimeter {
			nextHop = r.enterPerimeter(h, here)
		}
	}
	h.sender, h.hasSender = r.ownBeacon(here), r.params.PositionsOnData || h.perimeter
	return nextHop
}

// greedy returns the neighbour that is nearest to the target, if it is nearer than this node (2.1).
func (r *router) greedy(here, target world.Vec) netstack.NodeID {
	best, least, now := netstack.NoNode, squaredDistance(here, target), r.node.Now()
	for _, n := range r.neighbours {
		if d := squaredDistance(n.position, target); d < least && n.relays(now) {
			best, least = n.id, d
		}
	}
	return best
}

// enterPerimeter starts on the face that the line to the target leads into. It takes the first edge
// counterclockwise from that line (2.4).
func (r *router) enterPerimeter(h *header, here world.Vec) netstack.NodeID {
	planar := r.planarNeighbours(here)
	if len(planar) == 0 {
		return netstack.NoNode
	}
	next := counterclockwise(planar, here, neighbour{id: netstack.NoNode, position: h.target})
	h.perimeter, h.perimeterEntry, h.faceEntry, h.firstEdge = true, here, here, edge{r.node.ID(), next.id}
	return next.id
}

// followPerimeter applies the right-hand rule (2.2). Where the next edge would cross the line to the
// target at a nearer point than any before, the packet changes to the face beyond that edge. A packet
// that comes to the first edge of its face again has gone all the way around, so the target
// cannot be reached (2.4).
func (r *router) followPerimeter(h *header, here world.Vec, from netstack.NodeID) netstack.NodeID {
	planar := r.planarNeighbours(here)
	if len(planar) == 0 {
		return netstack.NoNode
	}
	next, newFace := counterclockwise(planar, here, neighbour{id: from, position: h.sender.position}), false
	for {
		point, crosses := crossing(here, next.position, h.perimeterEntry, h.target)
		if !crosses || !nearer(point, h.faceEntry, h.target) {
			break
		}
		h.faceEntry, next, newFace = point, counterclockwise(planar, here, next), true
	}
	taken := edge{r.node.ID(), next.id}
	if newFace {
		h.firstEdge = taken
	} else if taken == h.firstEdge {
		return netstack.NoNode
	}
	return next.id
}
