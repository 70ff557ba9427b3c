package dsr

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// variant is the part of a router in which ns-2 and the RFC differ.
type variant interface {
	headerBytes(h *Header) int

	// learn caches what a source route, sent to this node, says.
	learn(h *Header)
	// overhear does so for one that was sent to another node, and reports whether it read the packet.
	overhear(p *netstack.Packet, h *Header) bool
	// mayShorten applies the hold-off between gratuitous replies.
	mayShorten(p *netstack.Packet, h *Header) bool

	// admits reports whether a request for another node is to be answered or passed on.
	admits(h *Header, ttl int) bool
	// cachedReplyDelay is how long a reply from the cache waits.
	cachedReplyDelay() world.Time
	// awaitRoute takes a packet of this node's for which no route is cached.
	awaitRoute(c dsrPacket)
	// replied is told of a reply to this node, whose route has been cached.
	replied(h *Header)

	// linkFailed takes a packet that a neighbour did not acknowledge.
	linkFailed(c dsrPacket, neighbour netstack.NodeID)
	// cannotSalvage takes another node's packet for which no route is cached.
	cannotSalvage(c dsrPacket)
}

type router struct {
	node    *netstack.Node
	self    netstack.NodeID
	params  *parameters
	variant variant
	*counters

	cache      cache
	sendBuffer *netstack.Buffer // 4.2
	inUse      []*routeInUse
	flows      flowTable

	// The latest route error for this node, until it has gone out on a flood.
	heldError      BrokenLink
	heldErrorUntil world.Time

	scratch path // a route on its way into the cache
}

// counters outlive a restart, or the others would take the node's new requests and flows for old ones.
type counters struct {
	lastRequestID, lastIdentification uint32
	lastFlowID                        uint16
}

// routeInUse is the route of this node's latest packet for a destination.
type routeInUse struct {
	destination netstack.NodeID
	route       path    // nil once it is known to be broken
	header      *Header // made once for all the packets that take it
}

func newRouter(node *netstack.Node, params *parameters) *router {
	r := &router{node: node, self: node.ID(), params: params, counters: netstack.Saved[counters](node)}
	r.cache = cache{routes: routeList{limit: params.CacheRoutes}, hints: routeList{limit: params.CacheHints}, timeout: params.RouteCacheTimeout}
	r.sendBuffer = node.NewBuffer(params.SendBufferLimit, params.SendBufferTimeout)
	if params.Variant == ns2Variant {
		r.variant = newNS2(r)
	} else {
		r.variant = &rfc{router: r}
	}
	if params.Overhearing {
		node.Overhear(r.overheard)
	}
	node.Flood(func(missing netstack.NodeID) { r.flood(missing) })
	return r
}

// withSize returns a header with its size worked out. After that it must not change.
func (r *router) withSize(h Header) *Header {
	h.bytes = r.variant.headerBytes(&h)
	return &h
}

// newMessage completes a routing message that this node originates.
func (r *router) newMessage(h Header) dsrPacket {
	r.lastIdentification++
	h.Source, h.Identification = r.self, r.lastIdentification
	return dsrPacket{header: r.withSize(h), ttl: messageTTL}
}

// Path implements netstack.PathFinder.
func (r *router) Path(destination netstack.NodeID, _ netstack.FlowID) []netstack.NodeID {
	if route := r.routeTo(destination); route != nil {
		return slices.Clone(route)
	}
	return path{r.self}
}

// NextHop implements netstack.Router.
func (r *router) NextHop(destination netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	if route := r.routeTo(destination); route != nil {
		return route[1]
	}
	return netstack.NoNode
}

func (r *router) routeTo(destination netstack.NodeID) path {
	return r.preferDefaultFlow(destination, r.cache.find(destination, r.node.Now()))
}

// Route implements netstack.Router.
func (r *router) Route(p *netstack.Packet) {
	switch c := packetOf(p); {
	case c.header == nil:
		if p.Message != nil && r.params.Variant == ns2Variant { // ns-2's DSR adds an IP header to TCP's, which has one
			p.Bytes += netstack.IPHeaderBytes
		}
		r.originate(c)
	case c.header.Route == nil:
		r.forwardByFlow(c)
	default:
		if c.header.Flow == Establishing {
			r.storeFlow(p, c.header)
		}
		r.variant.learn(c.header)
		r.forward(c, 0)
	}
}

// Receive implements netstack.Router.
func (r *router) Receive(p *netstack.Packet) {
	c := packetOf(p)
	h := c.header
	r.processErrors(h)
	if h.Kind == RouteRequest {
		r.receiveRequest(h, p.TTL)
		return
	}
	if h.Destination != r.self {
		r.variant.learn(h)
		c.ttl--
		if c.ttl > 0 && !r.node.Misbehaves(netstack.Selfish) {
			r.forward(c, 0)
		}
		return
	}
	switch h.Kind {
	case RouteReply:
		r.cache.add(&r.cache.routes, h.Reply, r.node.Now())
		r.variant.replied(h)
	case UnknownFlow, UnknownDefaultFlow:
		r.reestablishFlow(h)
	}
}

// Arrived implements netstack.Sink.
func (r *router) Arrived(p *netstack.Packet) {
	if h, ok := p.Option.(*Header); ok && h.Route != nil && r.params.Variant == rfcVariant { // ns-2's destination learns nothing
		r.variant.learn(h)
	}
}

// originate sends a packet of this node's by a cached route, or has it wait for one (8.1.1).
func (r *router) originate(c dsrPacket) {
	if route := r.cache.use(c.destination(), r.node.Now()); route != nil {
		r.sendBy(route, c, 0)
	} else {
		r.variant.awaitRoute(c)
	}
}

// sendBy writes a cached route into a packet (8.1.3) and sends it.
func (r *router) sendBy(route path, c dsrPacket, delay world.Time) {
	if c.data == nil || c.data.Source != r.self {
		r.forward(r.rerouted(c, route, c.header.Salvage), delay)
		return
	}
	used := r.noteInUse(c.data.Destination, r.preferDefaultFlow(c.data.Destination, route))
	if r.params.FlowState {
		c.data.SetOption(r.flowHeader(c.data, used.route))
	} else {
		c.data.SetOption(used.header)
	}
	r.node.Forward(c.data, used.route[1], delay)
}

// rerouted returns a packet with a copy of a route in place of its own, and with no flow state.
func (r *router) rerouted(c dsrPacket, route path, salvage int) dsrPacket {
	h := *c.header
	h.Route, h.Salvage, h.Flow = slices.Clone(route), salvage, NoFlowState
	c.header = r.withSize(h)
	if c.data != nil {
		c.data.SetOption(c.header)
	}
	return c
}

// forward sends a packet to the node after this one in its source route (8.1.5).
func (r *router) forward(c dsrPacket, delay world.Time) {
	nextHop := c.header.Route[slices.Index(c.header.Route, r.self)+1]
	if c.data != nil {
		r.node.Forward(c.data, nextHop, delay)
	} else {
		r.node.Send(c.header, nextHop, c.ttl, delay)
	}
}

func (r *router) drop(c dsrPacket, cause netstack.Cause) {
	if c.data != nil {
		r.node.Drop(c.data, cause)
	}
}

// noteInUse tells observers when the packets for a destination take a new route.
func (r *router) noteInUse(destination netstack.NodeID, route path) *routeInUse {
	i := slices.IndexFunc(r.inUse, func(u *routeInUse) bool { return u.destination == destination })
	if i < 0 {
		i, r.inUse = len(r.inUse), append(r.inUse, &routeInUse{destination: destination})
	}
	used := r.inUse[i]
	if !slices.Equal(used.route, route) {
		used.route = slices.Clone(route)
		used.header = r.withSize(Header{Route: used.route})
		r.node.RouteChanged(destination, netstack.NoFlow, route[1], len(route)-1)
	}
	return used
}

// release sends the waiting packets for which there is now a route (4.2), gap apart. It returns the
// delay for the next.
func (r *router) release(gap world.Time) (delay world.Time) {
	now, missing := r.node.Now(), netstack.NoNode
	hasRoute := func(p *netstack.Packet) bool {
		if p.Destination != missing && r.cache.find(p.Destination, now) == nil {
			missing = p.Destination
		}
		return p.Destination != missing
	}
	for _, p := range r.sendBuffer.Take(hasRoute) {
		if route := r.cache.use(p.Destination, now); route != nil {
			r.sendBy(route, packetOf(p), delay)
			delay += gap
		} else { // the route of an earlier packet has taken its place in the cache
			r.variant.awaitRoute(packetOf(p))
		}
	}
	return delay
}
