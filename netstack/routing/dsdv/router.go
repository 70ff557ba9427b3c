package dsdv

import (
	"manetsim/netstack"
	"manetsim/world"
)

type router struct {
	node    *netstack.Node
	params  *Parameters
	table   table
	shared  *shared
	waiting map[netstack.NodeID]*netstack.Buffer // by destination; each made on first use

	neighbours *netstack.Neighbours
	periodic   *world.Timer
	trigger    *world.Timer
	lastUpdate world.Time
}

// shared is scratch space for all the routers of a run, which work in turn.
type shared struct {
	packer
	outgoing, news []entry
}

func newRouter(node *netstack.Node, params *Parameters, scratch *shared) *router {
	r := &router{node: node, params: params, shared: scratch, waiting: map[netstack.NodeID]*netstack.Buffer{}, lastUpdate: -world.Never}
	r.neighbours = node.NewNeighbours(params.NeighbourTimeout, r.loseNeighbour)
	r.periodic, r.trigger = node.NewTimer(r.sendFullDump), node.NewTimer(r.triggered)
	r.periodic.After(node.Random().Time(params.FirstUpdate))
	latest := netstack.Saved[*router](node)
	if *latest != nil {
		r.restoreSequenceNumbers(*latest)
	}
	*latest = r
	own := r.routeTo(node.ID())
	own.hops, own.nextHop, own.advertise = 0, node.ID(), atOnce
	return r
}

// restoreSequenceNumbers keeps a revived node's sequence numbers, as a disk would. Without them it could take back
// a route that still leads through itself.
func (r *router) restoreSequenceNumbers(before *router) {
	for old := range before.table.all {
		kept := r.routeTo(old.destination)
		*kept.entry = *old.entry
		if !old.broken() && old.destination != r.node.ID() {
			kept.lose()
		}
	}
}

// routeTo returns a route, adding a broken one that is not advertised if there is none.
func (r *router) routeTo(destination netstack.NodeID) route {
	if rt, found := r.table.find(destination); found {
		return rt
	}
	now := r.node.Now()
	return r.table.add(entry{destination: destination, hops: infinity}, state{
		nextHop: netstack.NoNode, advertise: never, triggerAt: world.Never,
		settling: r.params.SettlingTime, firstHeard: now, bestHeard: now,
	})
}

// NextHop implements netstack.Router.
func (r *router) NextHop(destination netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	if rt, found := r.table.find(destination); found && !rt.broken() {
		return rt.nextHop
	}
	return netstack.NoNode
}

// Route implements netstack.Router.
func (r *router) Route(p *netstack.Packet) {
	rt := r.routeTo(p.Destination)
	if !rt.broken() {
		r.node.Forward(p, rt.nextHop, 0)
		return
	}
	if r.waiting[p.Destination] == nil {
		r.waiting[p.Destination] = r.node.NewBuffer(r.params.BufferLimit, world.Never)
	}
	r.waiting[p.Destination].Add(p)
}

// LinkFailed implements netstack.Router. Updates are broadcast, so p is a routed packet.
func (r *router) LinkFailed(p *netstack.Packet) {
	if !r.params.LinkFeedback {
		r.node.Drop(p, netstack.LinkFailure)
		return
	}
	r.neighbours.Lose(p.To)
	for _, stranded := range append([]*netstack.Packet{p}, r.node.Recall(p.To)...) {
		r.Route(stranded)
	}
}

// loseNeighbour breaks the routes through a neighbour. Broken routes are advertised without a settling time.
func (r *router) loseNeighbour(neighbour netstack.NodeID) {
	for rt := range r.table.all {
		if rt.nextHop == neighbour && !rt.broken() {
			rt.lose()
			rt.changes |= newSequence
			r.advertiseNow(rt)
			r.node.RouteChanged(rt.destination, netstack.NoFlow, netstack.NoNode, 0)
		}
	}
}
