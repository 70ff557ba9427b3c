package olsr

import (
	"manetsim/netstack"
	"manetsim/world"
)

// routingTable is worked out when it is next needed, and not at every change (10). It depends only
// on the other sets and the time, so looking at it never alters a run.
type routingTable struct {
	routes     []route           // by destination
	reached    []netstack.NodeID // nearest first
	validUntil world.Time

	announced map[netstack.NodeID]route // for the destinations that packets have gone to
}

type route struct {
	nextHop, lastHop netstack.NodeID
	hops             int32 // 0 if there is no route

	// For choosing among routes of one length.
	rank  int32      // of the next hop: twice its willingness, and one more if it is an MPR selector
	since world.Time // when the second hop became known
}

func (t *routingTable) invalidate() { t.validUntil = 0 }

// set enters a route, which depends on information that is valid until a time.
func (t *routingTable) set(destination netstack.NodeID, rt route, until world.Time) {
	entry := grownTo(&t.routes, destination)
	if entry.hops == 0 {
		t.reached = append(t.reached, destination)
	}
	*entry, t.validUntil = rt, min(t.validUntil, until)
}

func (r *router) table() *routingTable {
	if r.routes.validUntil <= r.node.Now() {
		r.calculateRoutes()
	}
	return &r.routes
}

func (r *router) routeTo(destination netstack.NodeID) route {
	if r.isSymmetricNeighbour(destination) { // a packet's last hop needs no table
		return route{nextHop: destination, lastHop: r.self, hops: 1}
	}
	if t := r.table(); uint(destination) < uint(len(t.routes)) && t.routes[destination].hops > 0 {
		return t.routes[destination]
	}
	return route{nextHop: netstack.NoNode}
}

// calculateRoutes searches breadth first: the neighbours, the 2-hop neighbours, and then the advertised links.
func (r *router) calculateRoutes() {
	t := &r.routes
	clear(t.routes)
	t.reached, t.validUntil = t.reached[:0], world.Never
	for _, l := range r.links {
		if l.symmetric {
			t.set(l.neighbour, route{nextHop: l.neighbour, lastHop: r.self, hops: 1}, world.Never)
		}
	}
	neighbours := len(t.reached)
	r.addTwoHopRoutes()
	for i := neighbours; i < len(t.reached); i++ {
		last := t.reached[i]
		advertised, until := r.advertisedBy(last)
		onward := t.routes[last]
		onward.lastHop, onward.hops = last, onward.hops+1
		for _, destination := range advertised {
			known := grownTo(&t.routes, destination)
			if destination != r.self && (known.hops == 0 || known.hops == onward.hops && onward.rank > known.rank) {
				t.set(destination, onward, until)
			}
		}
	}
}

// addTwoHopRoutes goes through the most willing neighbour. Of equally willing ones it takes the one
// with the newest link to the destination, as ns-3 does; the RFC leaves that open.
func (r *router) addTwoHopRoutes() {
	t, now := &r.routes, r.node.Now()
	for _, l := range r.links {
		if l.willingness == willNever {
			continue
		}
		rank := int32(2 * l.willingness)
		if l.selectorUntil > now {
			rank, t.validUntil = rank+1, min(t.validUntil, l.selectorUntil)
		}
		for _, far := range l.twoHops {
			known := grownTo(&t.routes, far.node)
			better := known.hops == 0 || known.hops == 2 && (rank/2 > known.rank/2 || rank/2 == known.rank/2 && far.since > known.since)
			if better && far.until > now {
				t.set(far.node, route{l.neighbour, l.neighbour, 2, rank, far.since}, far.until)
			}
		}
	}
}

// announce tells observers when a packet finds its destination's route changed.
func (r *router) announce(destination netstack.NodeID, rt route) {
	before, known := r.routes.announced[destination]
	if known && before.nextHop == rt.nextHop && before.hops == rt.hops || !known && rt.hops == 0 {
		return
	}
	if r.routes.announced == nil {
		r.routes.announced = map[netstack.NodeID]route{}
	}
	r.routes.announced[destination] = rt
	r.node.RouteChanged(destination, netstack.NoFlow, rt.nextHop, int(rt.hops))
}
