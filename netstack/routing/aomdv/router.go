package aomdv

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// sweepPeriod is how often expired paths are cleared away. None is used after its time.
const sweepPeriod = world.Second

type router struct {
	node   *netstack.Node
	self   netstack.NodeID
	params *parameters
	*savedState

	buffer   *netstack.Buffer
	searches []*search
	requests netstack.Duplicates // those that have been passed on
	replies  []sentReplies
	sweep    *world.Timer

	neighbours *netstack.Neighbours
	hello      *world.Timer
	helloUntil world.Time
}

// savedState outlives a restart. Without its sequence numbers a node could take back a path through itself.
type savedState struct {
	sequence      Sequence
	lastRequestID uint32
	table         table
}

func newRouter(node *netstack.Node, params *parameters) *router {
	r := &router{node: node, self: node.ID(), params: params, savedState: netstack.Saved[savedState](node)}
	r.buffer = node.NewBuffer(params.BufferLimit, params.BufferTimeout)
	r.neighbours = node.NewNeighbours(params.NeighbourTimeout, r.loseLink)
	r.sweep, r.hello = node.NewTimer(r.sweepTable), node.NewTimer(r.sendHello)
	node.Flood(func(missing netstack.NodeID) { r.sendRequest(missing, 0, params.NetDiameter) })
	for _, rt := range r.table.routes {
		if len(rt.paths) > 0 {
			rt.invalidate()
		}
	}
	return r
}

func (r *router) jitter() world.Time { return r.node.Random().Time(r.params.Jitter) }

// NextHop implements netstack.Router.
func (r *router) NextHop(destination netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	if rt := r.table.find(destination); rt != nil {
		for _, p := range rt.paths {
			if p.expires > r.node.Now() {
				return p.nextHop
			}
		}
	}
	return netstack.NoNode
}

// Route implements netstack.Router.
func (r *router) Route(p *netstack.Packet) {
	if p.Hops > 0 {
		r.heard(p.From)
	}
	if r.forwardOrSearch(p) {
		return
	}
	rt := r.table.findOrAdd(p.Destination)
	r.node.Drop(p, netstack.NoRoute)
	r.sendError([]Unreachable{{rt.destination, rt.sequence}})
}

// Arrived implements netstack.Sink.
func (r *router) Arrived(p *netstack.Packet) {
	r.heard(p.From)
	r.keepSendingHellos(r.params.ActiveRouteTimeout)
}

// forwardOrSearch reports whether it has taken a packet. Only a source searches.
func (r *router) forwardOrSearch(p *netstack.Packet) (taken bool) {
	switch rt := r.routeTo(p.Destination); {
	case len(rt.paths) > 0:
		r.forward(p, rt, 0)
	case p.Source == r.self:
		r.buffer.Add(p)
		r.discover(rt)
	default:
		return false
	}
	return true
}

// forward uses the oldest path until it breaks. The others are kept in reserve.
func (r *router) forward(p *netstack.Packet, rt *route, delay world.Time) {
	inUse := &rt.paths[0]
	inUse.expires = max(inUse.expires, r.node.Now()+r.params.ActiveRouteTimeout)
	if p.Source != r.self {
		rt.usedByOthers = true
		r.keepSendingHellos(r.params.ActiveRouteTimeout)
	}
	r.node.Forward(p, inUse.nextHop, delay)
}

// Receive implements netstack.Router.
func (r *router) Receive(p *netstack.Packet) {
	r.heard(p.From)
	switch m := p.Message.(type) {
	case *Request:
		r.receiveRequest(m, p.From, p.TTL)
	case *Reply:
		r.receiveReply(m, p.From, p.TTL)
	case *RouteError:
		r.receiveError(m, p.From)
	}
}

// routeTo returns a destination's route with only its live paths.
func (r *router) routeTo(destination netstack.NodeID) *route {
	rt := r.table.findOrAdd(destination)
	r.removeExpired(rt)
	return rt
}

func (r *router) removeExpired(rt *route) {
	now := r.node.Now()
	for i := range rt.paths {
		if rt.paths[i].expires <= now {
			r.removePaths(rt, func(p path) bool { return p.expires <= now })
			return
		}
	}
}

// removePaths reports whether the route has lost its last path by it.
func (r *router) removePaths(rt *route, gone func(path) bool) (lost bool) {
	first := slices.IndexFunc(rt.paths, gone)
	if first < 0 {
		return false
	}
	rt.paths = slices.DeleteFunc(rt.paths, gone)
	if len(rt.paths) == 0 {
		rt.invalidate()
		r.node.RouteChanged(rt.destination, netstack.NoFlow, netstack.NoNode, 0)
		return true
	}
	if first == 0 {
		r.announce(rt)
	}
	return false
}

// announce tells observers which path is now in use.
func (r *router) announce(rt *route) {
	rt.lastHops = rt.paths[0].hops
	r.node.RouteChanged(rt.destination, netstack.NoFlow, rt.paths[0].nextHop, rt.lastHops)
}

func (r *router) sweepTable() {
	for _, rt := range r.table.routes {
		r.removeExpired(rt)
		if len(rt.paths) > 0 {
			r.sweep.NoLaterThan(r.node.Now() + sweepPeriod)
		}
	}
}

// learn takes a loop-free offer from a neighbour and returns the path that it gave, or nil.
func (r *router) learn(rt *route, offer Advertisement, from netstack.NodeID, lifetime world.Time) *path {
	offered := path{nextHop: from, lastHop: offer.LastHop, hops: offer.Hops + 1, expires: r.node.Now() + lifetime}
	if from == offer.Node {
		offered.lastHop = r.self
	}
	before := path{nextHop: netstack.NoNode}
	if len(rt.paths) > 0 {
		before = rt.paths[0]
	} else {
		rt.usedByOthers = false
	}
	accepted := rt.accept(offer.Sequence, offered, r.params)
	if accepted == nil {
		return nil
	}
	if inUse := rt.paths[0]; inUse.nextHop != before.nextHop || inUse.hops != before.hops {
		r.announce(rt)
		r.sweep.NoLaterThan(r.node.Now() + sweepPeriod)
		r.endSearch(rt)
	}
	return accepted
}
