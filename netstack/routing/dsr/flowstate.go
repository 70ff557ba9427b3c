package dsr

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// The flow state extension (3.5, 8.6) leaves these open. They are ns-2's.
const (
	establishingPackets = 3                // so many packets of a new flow carry its route
	reestablishEvery    = 5 * world.Second // one more packet carries it this often, for relays that missed it
)

// FlowTimeout is how long an unused flow lasts. It is not for new code: it is exported only so that
// package trace can write it into a capture.
const FlowTimeout = 60 * world.Second

// flowTable holds the flows that start at this node or pass through it (5.1, 5.3).
type flowTable struct {
	byEnds map[flowEnds]*flowSet
	all    []*flowSet // in order of arrival
	own    []*flowSet // those that start here
}

type flowEnds struct{ source, destination netstack.NodeID }

// flowSet is the flows between two nodes, oldest first. The newest is their default flow.
type flowSet struct{ flows []*flow }

// flow is a route that its relays have stored under a number.
type flow struct {
	id      uint16
	route   path
	nextHop netstack.NodeID
	ttl     int // the TTL that its packets have at this node
	expires world.Time

	// Only the source has these.
	toEstablish            int // packets that have yet to carry the route
	lastEstablished        world.Time
	establishing, numbered *Header
	plain                  *Header
}

func (t *flowTable) between(source, destination netstack.NodeID) []*flow {
	if set := t.byEnds[flowEnds{source, destination}]; set != nil {
		return set.flows
	}
	return nil
}

// of returns the flow that a packet without a source route names or implies, or nil.
func (t *flowTable) of(p *netstack.Packet, h *Header) *flow {
	flows := t.between(p.Source, p.Destination)
	for i := len(flows) - 1; i >= 0; i-- {
		if h.Flow == DefaultFlow || flows[i].id == h.FlowID {
			return flows[i]
		}
	}
	return nil
}

func (t *flowTable) add(f *flow, own bool, now world.Time) {
	ends := flowEnds{f.route[0], f.route[len(f.route)-1]}
	set := t.byEnds[ends]
	if set == nil {
		if t.byEnds == nil {
			t.byEnds = map[flowEnds]*flowSet{}
		}
		set = &flowSet{}
		t.byEnds[ends], t.all = set, append(t.all, set)
		if own {
			t.own = append(t.own, set)
		}
	}
	at := len(set.flows)
	for at > 0 && int16(f.id-set.flows[at-1].id) < 0 { // ids wrap around
		at--
	}
	set.flows = slices.Insert(set.flows, at, f)
	newest := set.flows[len(set.flows)-1]
	set.flows = slices.DeleteFunc(set.flows, func(old *flow) bool { return old != newest && old.expires <= now })
}

// removeLink ends this node's own flows over a link. The flows that it relays last until they time out.
func (t *flowTable) removeLink(from, to netstack.NodeID, now world.Time) {
	for _, set := range t.own {
		for _, f := range set.flows {
			if f.expires > now && linkIndex(f.route, from, to) >= 0 {
				f.expires = now
			}
		}
	}
}

// preferDefaultFlow keeps to the default flow's route unless the cached one is shorter.
func (r *router) preferDefaultFlow(destination netstack.NodeID, cached path) path {
	if flows := r.flows.between(r.self, destination); len(flows) > 0 {
		if f := flows[len(flows)-1]; f.expires > r.node.Now() && len(f.route) <= len(cached) {
			return f.route
		}
	}
	return cached
}

// flowHeader returns the smallest header with which one of this node's packets can take a route (8.6.1).
func (r *router) flowHeader(p *netstack.Packet, route path) *Header {
	now, flows := r.node.Now(), r.flows.between(r.self, p.Destination)
	i := len(flows) - 1
	for i >= 0 && (flows[i].expires <= now || !slices.Equal(flows[i].route, route)) {
		i--
	}
	var f *flow
	if i >= 0 {
		f = flows[i]
	} else {
		f = r.newFlow(route, p.TTL)
	}
	f.expires = now + FlowTimeout
	switch {
	case f.toEstablish > 0 || now > f.lastEstablished+reestablishEvery:
		f.toEstablish, f.lastEstablished = max(f.toEstablish-1, 0), now
		return f.establishing
	case i == len(flows)-1 && p.TTL == f.ttl:
		return f.plain
	}
	return f.numbered
}

func (r *router) newFlow(route path, ttl int) *flow {
	r.lastFlowID = (r.lastFlowID + 1) | 1 // only an odd number can be a default flow
	id, now := r.lastFlowID, r.node.Now()
	f := &flow{
		id: id, route: route, nextHop: route[1], ttl: ttl, expires: now + FlowTimeout, toEstablish: establishingPackets,
		establishing: r.withSize(Header{Route: route, Flow: Establishing, FlowID: id}),
		numbered:     r.withSize(Header{Flow: Numbered, FlowID: id}),
		plain:        r.withSize(Header{Flow: DefaultFlow}),
	}
	r.flows.add(f, true, now)
	return f
}

// storeFlow has a relay remember the route of an establishing packet (8.6.2).
func (r *router) storeFlow(p *netstack.Packet, h *Header) {
	now := r.node.Now()
	if f := r.flows.of(p, h); f != nil {
		f.expires = now + FlowTimeout
		return
	}
	nextHop := h.Route[slices.Index(h.Route, r.self)+1]
	r.flows.add(&flow{id: h.FlowID, route: h.Route, nextHop: nextHop, ttl: p.TTL, expires: now + FlowTimeout}, false, now)
}

// forwardByFlow relays a packet that has no source route (8.6.3, 8.6.4). The TTL of a default flow's
// packet shows whether it has come the way that this node expects.
func (r *router) forwardByFlow(c dsrPacket) {
	f := r.flows.of(c.data, c.header)
	if f == nil || c.header.Flow == DefaultFlow && c.data.TTL != f.ttl {
		r.reportUnknownFlow(c)
		return
	}
	f.expires = r.node.Now() + FlowTimeout
	r.node.Forward(c.data, f.nextHop, 0)
}

func (r *router) reportUnknownFlow(c dsrPacket) {
	report := Header{Kind: UnknownFlow, Destination: c.source(), FlowDestination: c.destination(), FlowID: c.header.FlowID}
	if c.header.Flow == DefaultFlow {
		report.Kind = UnknownDefaultFlow
	}
	r.salvage(c)
	if report.Destination != r.self {
		r.originate(r.newMessage(report))
	}
}

// reestablishFlow has the next packets of a flow that a relay does not know carry their route again.
func (r *router) reestablishFlow(h *Header) {
	flows := r.flows.between(r.self, h.FlowDestination)
	for i, f := range flows {
		named := h.Kind == UnknownFlow && f.id == h.FlowID
		implied := h.Kind == UnknownDefaultFlow && i == len(flows)-1 && r.params.Variant == rfcVariant // ns-2 looks up the wrong flow
		if named || implied {
			f.toEstablish = establishingPackets
		}
	}
}
