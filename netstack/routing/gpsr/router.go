package gpsr

import (
	"cmp"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

type router struct {
	node      *netstack.Node
	params    *parameters
	locations *netstack.LocationService

	neighbours []neighbour // in order of id; some may have expired
	timeout    world.Time
	beacon     *world.Timer

	firstHops map[netstack.NodeID]netstack.NodeID // of this node's latest packet for each destination
}

type neighbour struct {
	id       netstack.NodeID
	position world.Vec
	until    world.Time
	selfish  bool
}

func (n neighbour) relays(now world.Time) bool { return n.until > now && !n.selfish }

func newRouter(node *netstack.Node, params *parameters, locations *netstack.LocationService) *router {
	r := &router{node: node, params: params, locations: locations, timeout: params.BeaconInterval.Scale(params.TimeoutIntervals)}
	r.beacon = node.NewTimer(r.sendBeacon)
	r.beacon.After(node.Random().Time(params.BeaconInterval / 2))
	if params.PositionsOnData {
		node.Overhear(r.notePosition)
	}
	*netstack.Saved[*router](node) = r
	return r
}

func (r *router) sendBeacon() {
	r.neighbours = slices.DeleteFunc(r.neighbours, func(n neighbour) bool { return n.until <= r.node.Now() })
	r.node.Send(new(r.ownBeacon(r.node.Position())), netstack.Broadcast, 1, 0)
	r.postponeBeacon()
}

func (r *router) ownBeacon(here world.Vec) beacon {
	return beacon{here, r.node.Misbehaves(netstack.Selfish)}
}

// postponeBeacon draws a random gap, so that the beacons of neighbours do not become synchronised (2.1).
func (r *router) postponeBeacon() {
	r.beacon.After(r.params.BeaconInterval/2 + r.node.Random().Time(r.params.BeaconInterval))
}

func (r *router) findNeighbour(id netstack.NodeID) (index int, found bool) {
	return slices.BinarySearchFunc(r.neighbours, id, func(n neighbour, id netstack.NodeID) int { return cmp.Compare(n.id, id) })
}

func (r *router) updateNeighbour(id netstack.NodeID, b beacon) {
	if reach, _ := r.node.Ranges(); r.params.WithinRange && r.node.Position().Distance(b.position) > reach {
		return
	}
	n := neighbour{id, b.position, r.node.Now() + r.timeout, b.selfish}
	if i, found := r.findNeighbour(id); found {
		r.neighbours[i] = n
	} else {
		r.neighbours = slices.Insert(r.neighbours, i, n)
	}
}

// notePosition treats a data packet as a beacon (2.1).
func (r *router) notePosition(p *netstack.Packet) {
	if h, ok := p.Option.(*header); ok && h.hasSender {
		r.updateNeighbour(p.From, h.sender)
	}
}

// Receive implements netstack.Router.
func (r *router) Receive(p *netstack.Packet) { r.updateNeighbour(p.From, *p.Message.(*beacon)) }

// Arrived implements netstack.Sink.
func (r *router) Arrived(p *netstack.Packet) { r.notePosition(p) }

// Route implements netstack.Router.
func (r *router) Route(p *netstack.Packet) {
	if h, ok := p.Option.(*header); ok {
		r.notePosition(p)
		r.forward(p, *h, netstack.NoRoute)
		return
	}
	fix, known := r.locations.Locate(p.Destination)
	if !known {
		r.node.Drop(p, netstack.NoRoute)
		return
	}
	r.forward(p, header{target: fix.Position}, netstack.NoRoute)
}

// forward sends a packet to its next hop with an updated header, or drops it if there is no next hop.
func (r *router) forward(p *netstack.Packet, h header, cause netstack.Cause) {
	wasPerimeter := h.perimeter
	nextHop := r.chooseNextHop(&h, p.Destination, p.From)
	if p.Hops == 0 {
		r.reportFirstHop(p.Destination, nextHop)
	}
	if nextHop == netstack.NoNode {
		r.node.Drop(p, cause)
		return
	}
	if h.perimeter && !wasPerimeter {
		r.node.Count("perimeter_walks")
	}
	if r.params.PositionsOnData {
		r.postponeBeacon()
	}
	p.SetOption(&h)
	r.node.Forward(p, nextHop, 0)
}

// reportFirstHop tells observers when this node's own packets take a new first hop, and whether it leads anywhere.
func (r *router) reportFirstHop(destination, nextHop netstack.NodeID) {
	before, known := r.firstHops[destination]
	if known && before == nextHop || !known && nextHop == netstack.NoNode {
		return
	}
	if r.firstHops == nil {
		r.firstHops = map[netstack.NodeID]netstack.NodeID{}
	}
	r.firstHops[destination] = nextHop
	if path := r.Path(destination, netstack.NoFlow); path[len(path)-1] == destination {
		r.node.RouteChanged(destination, netstack.NoFlow, nextHop, len(path)-1)
	} else {
		r.node.RouteChanged(destination, netstack.NoFlow, netstack.NoNode, 0)
	}
}

// LinkFailed implements netstack.Router (2.5). The packets start again in greedy mode, because the
// faces that they were following have changed.
func (r *router) LinkFailed(p *netstack.Packet) {
	if !r.params.LinkFeedback {
		r.node.Drop(p, netstack.LinkFailure)
		return
	}
	if i, found := r.findNeighbour(p.To); found {
		r.neighbours = slices.Delete(r.neighbours, i, i+1)
	}
	for _, unsent := range append([]*netstack.Packet{p}, r.node.Recall(p.To)...) {
		r.forward(unsent, header{target: unsent.Option.(*header).target}, netstack.LinkFailure)
	}
}

// NextHop implements netstack.Router.
func (r *router) NextHop(destination netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	fix, known := r.locations.Locate(destination)
	if !known {
		return netstack.NoNode
	}
	return r.chooseNextHop(&header{target: fix.Position}, destination, netstack.NoNode)
}

// Path implements netstack.PathFinder, by asking each node on the way what it would do.
func (r *router) Path(destination netstack.NodeID, _ netstack.FlowID) []netstack.NodeID {
	network, path := r.node.Network(), []netstack.NodeID{r.node.ID()}
	fix, known := r.locations.Locate(destination)
	h, from := header{target: fix.Position}, netstack.NoNode
	for at := r; known && at != nil && at.node.Alive() && len(path) <= network.Config().IP.TTL; {
		nextHop := at.chooseNextHop(&h, destination, from)
		if nextHop == netstack.NoNode {
			break
		}
		path = append(path, nextHop)
		if nextHop == destination {
			break
		}
		from, at = at.node.ID(), *netstack.Saved[*router](network.Nodes()[nextHop])
	}
	return path
}
