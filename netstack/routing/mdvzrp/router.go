package mdvzrp

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

type router struct {
	node       *netstack.Node
	params     *Parameters // with the defaults that depend on the field worked out
	table      table
	neighbours *netstack.Neighbours
	periodic   *world.Timer
	changed    *world.Timer // v1's wait before an update, which gathers what changes meanwhile
	requestID  *requestID
}

// requestID outlives a restart, or the node's requests would be taken for duplicates.
type requestID uint32

func newRouter(node *netstack.Node, params *Parameters) *router {
	r := &router{node: node, params: params, requestID: netstack.Saved[requestID](node)}
	r.neighbours = node.NewNeighbours(params.NeighbourTimeout, r.loseNeighbour)
	r.periodic = node.NewTimer(r.announce)
	r.changed = node.NewTimer(func() { r.sendUpdate(r.takeFlagged()) })
	r.periodic.After(node.Random().Time(params.FirstBeacon))
	node.Flood(r.sendRequest)
	return r
}

// Receive implements netstack.Router.
func (r *router) Receive(p *netstack.Packet) {
	if r.neighbours.Heard(p.From) {
		r.store(r.table.to(p.From), directEntry(r.node.ID(), p.From), noRelays)
		r.sendFullDump(p.From)
	}
	switch m := p.Message.(type) {
	case *update:
		r.receiveUpdate(m, p.From)
	case *request:
		r.receiveRequest(m, p.From, p.TTL)
	case *reply:
		r.receiveReply(m, p.From, p.TTL)
	case linkError:
		r.receiveLinkError(m, p.From)
	}
}

func (r *router) receiveUpdate(u *update, from netstack.NodeID) {
	// Losses first, so that a route in the same update can take the place of one that it breaks.
	r.receiveBroken(u.broken, from)
	for i := range u.live {
		r.learn(&u.live[i], from)
	}
}

// learn considers a neighbour's route. A route that leads back through this node is ignored, but that
// can be seen only in its first two hops.
func (r *router) learn(e *entry, from netstack.NodeID) {
	self := r.node.ID()
	if e.destination() == self || e.destination() == from || e.beginsWith(self) || e.hops >= longestRoute {
		return
	}
	d, routeRelays := r.table.to(e.destination()), e.relaysThrough(from, r.params.DisjointLastLink)
	if d.accepts(routeRelays, e.hops+1) {
		r.store(d, e.through(from), routeRelays)
	}
}

// store keeps a route. Only those inside the zone are passed on.
func (r *router) store(d *destination, e entry, routeRelays relays) {
	inZone := int(e.hops) < r.params.ZoneRadius
	d.insert(&e, routeRelays, inZone)
	r.table.secondHops.note(d, &e)
	if r.params.Version == V1 {
		r.changed.NoLaterThan(r.node.Now() + r.jitter())
	}
	if !d.reachable() || e.before(&d.inUse) { // the routes that it has replaced were all longer
		r.use(d, e)
	}
	if d.waiting != nil {
		for _, p := range d.waiting.Take(nil) {
			r.sendOn(p, d)
		}
	}
}

// use makes a route the one that packets take.
func (r *router) use(d *destination, best entry) {
	moved := best.hops != d.inUse.hops || best.first != d.inUse.first
	d.inUse = best
	if moved {
		r.node.RouteChanged(d.id(), netstack.NoFlow, best.first, int(best.hops))
	}
}

// announce broadcasts the flagged routes, or a beacon if there are none.
func (r *router) announce() {
	if entries := r.takeFlagged(); len(entries) > 0 {
		r.sendUpdate(entries)
	} else {
		r.broadcast(beacon{}, 1)
	}
}

func (r *router) takeFlagged() (entries []entry) {
	for _, d := range r.table.all {
		if d.anyFlagged {
			entries, d.anyFlagged = d.routes.takeFlagged(entries), false
		}
	}
	return r.falsify(entries)
}

func (r *router) sendUpdate(entries []entry) {
	for part := range slices.Chunk(entries, mostEntries) {
		r.broadcast(newUpdate(part), 1)
	}
}

// sendFullDump leaves the flags as they are, because the other neighbours still need those routes.
func (r *router) sendFullDump(to netstack.NodeID) {
	if !r.params.FullDumps {
		return
	}
	entries := make([]entry, 0, len(r.table.all))
	for _, d := range r.table.all {
		if d.reachable() {
			entries = append(entries, d.inUse)
		}
	}
	for part := range slices.Chunk(r.falsify(entries), mostEntries) {
		r.node.Send(&update{full: true, live: part}, to, 1, 0)
	}
}

// broadcast sends a message and puts off the next beacon, because any broadcast shows that this node is there.
func (r *router) broadcast(m netstack.Message, ttl int) {
	r.node.Send(m, netstack.Broadcast, ttl, r.jitter())
	r.periodic.After(r.params.Period - r.node.Random().Time(r.params.Period/4))
}

func (r *router) jitter() world.Time { return r.node.Random().Time(r.params.Jitter) }
