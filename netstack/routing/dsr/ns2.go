package dsr

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// ns-2.35's constants.
const (
	bufferCheck     = 30 * world.Millisecond // the send buffer is looked at every one to two times this
	mostNestedError = 3
	overheardMemory = 1024 // packets
	holdoffPlaces   = 10
)

// ns2 is the variant that does what ns-2.35 does, faults included.
type ns2 struct {
	*router
	backoffs      map[netstack.NodeID]*backoff // by target
	newestRequest map[netstack.NodeID]uint32   // by initiator
	check         *world.Timer
	messages      []waitingMessage // routing messages wait for routes too

	overheardIDs *[overheardMemory]uint32
	holdoffs     [holdoffPlaces]holdoff
	nextHoldoff  int
}

// backoff limits the searches for one target. Each search asks the neighbours and then floods once.
type backoff struct {
	searches   int // since the last reply
	lastSearch world.Time
	floodIsDue bool
}

type waitingMessage struct {
	dsrPacket
	until world.Time
}

type holdoff struct {
	route path
	at    world.Time
}

func newNS2(r *router) *ns2 {
	v := &ns2{router: r, backoffs: map[netstack.NodeID]*backoff{}, newestRequest: map[netstack.NodeID]uint32{}}
	v.check = r.node.NewTimer(v.checkBuffer)
	r.node.QueueByClass()
	return v
}

// headerBytes counts a request's header once more at each hop, because ns-2 adds the new size to a
// request without taking off the old.
func (v *ns2) headerBytes(h *Header) (bytes int) {
	if h.Kind != Data || h.Route != nil {
		bytes = 4 + addressBytes*max(len(h.Route)-1, 0) + 16*len(h.Errors)
	}
	switch h.Kind {
	case RouteRequest:
		bytes += 8 + h.bytes
	case RouteReply:
		bytes += 5 + addressBytes*len(h.Reply)
	case UnknownFlow:
		bytes += 14
	case UnknownDefaultFlow:
		bytes += 12
	}
	switch h.Flow {
	case Establishing:
		bytes += 8
	case Numbered:
		bytes += 4
	}
	return (bytes + 3) / 4 * 4
}

// learn caches only the way ahead.
func (v *ns2) learn(h *Header) { v.hintOnward(h.Route, v.self) }

// overhear looks at a packet only the first time that it is heard.
func (v *ns2) overhear(p *netstack.Packet, h *Header) bool {
	source, id := p.Source, uint32(p.ID)
	if h.Kind != Data {
		const messageBit, spread = 1 << 31, 40503 // to keep the nodes' numbers apart
		source, id = h.Source, messageBit|(uint32(h.Source)*spread+h.Identification)
	}
	if v.overheardIDs == nil {
		v.overheardIDs = new([overheardMemory]uint32)
	}
	place := &v.overheardIDs[id%overheardMemory]
	if source == v.self || *place == id {
		return false
	}
	*place = id
	v.processErrors(h)
	if slices.Contains(h.Reply, v.self) {
		v.hintOnward(h.Reply, v.self)
	}
	v.hintOnward(h.Route, p.From)
	return true
}

// mayShorten holds off by route. ns-2 writes a new entry's time into the place after it, so the
// first reply for a route is usually followed by a second.
func (v *ns2) mayShorten(_ *netstack.Packet, h *Header) bool {
	i := slices.IndexFunc(v.holdoffs[:], func(e holdoff) bool { return slices.Equal(e.route, h.Route) })
	if i < 0 {
		v.holdoffs[v.nextHoldoff].route = h.Route
		v.nextHoldoff = (v.nextHoldoff + 1) % holdoffPlaces
		i = v.nextHoldoff
	} else if v.node.Now()-v.holdoffs[i].at < v.params.GratReplyHoldoff {
		return false
	}
	v.holdoffs[i].at = v.node.Now()
	return true
}

// admits remembers only each initiator's highest id, so a request that a later one has overtaken is lost.
func (v *ns2) admits(h *Header, _ int) bool {
	if h.RequestID <= v.newestRequest[h.Source] || slices.Contains(h.Route, v.self) {
		return false
	}
	v.newestRequest[h.Source] = h.RequestID
	return true
}

func (v *ns2) cachedReplyDelay() world.Time { return 0 }

func (v *ns2) awaitRoute(c dsrPacket) {
	if v.search(c) {
		v.keep(c)
	} else {
		v.drop(c, netstack.NoRoute)
	}
}

// cannotSalvage keeps the packet. At the next check this node asks its neighbours for a route.
func (v *ns2) cannotSalvage(c dsrPacket) { v.keep(c) }

func (v *ns2) keep(c dsrPacket) {
	if c.data != nil {
		v.sendBuffer.Add(c.data)
	} else {
		if len(v.messages) == v.params.SendBufferLimit {
			v.messages = slices.Delete(v.messages, 0, 1)
		}
		v.messages = append(v.messages, waitingMessage{c, v.node.Now() + v.params.SendBufferTimeout})
	}
	if v.check.Due() == world.Never { // ns-2 checks an empty buffer too, so the next check is already on its way
		v.check.After(v.node.Random().Time(v.checkGap()))
	}
}

func (v *ns2) checkGap() world.Time { return bufferCheck + v.node.Random().Time(bufferCheck) }

func (v *ns2) checkBuffer() {
	v.releaseAll(0)
	for _, p := range v.sendBuffer.Take(func(p *netstack.Packet) bool { return !v.search(dsrPacket{data: p}) }) {
		v.node.Drop(p, netstack.NoRoute)
	}
	v.messages = slices.DeleteFunc(v.messages, func(m waitingMessage) bool { return m.until < v.node.Now() || !v.search(m.dsrPacket) })
	if v.sendBuffer.Len()+len(v.messages) > 0 {
		v.check.After(v.checkGap())
	}
}

func (v *ns2) releaseAll(gap world.Time) {
	delay := v.release(gap)
	v.messages = slices.DeleteFunc(v.messages, func(m waitingMessage) bool {
		route := v.cache.use(m.destination(), v.node.Now())
		if route != nil {
			v.sendBy(route, m.dsrPacket, delay)
			delay += gap
		}
		return route != nil
	})
}

// search sends the request that is due for a waiting packet, and reports whether the packet may wait
// on. Another node's packet gets only one search, and no flood.
func (v *ns2) search(c dsrPacket) (keep bool) {
	target, own, now := c.destination(), c.source() == v.self, v.node.Now()
	b := v.backoffs[target]
	if b == nil {
		b = &backoff{lastSearch: -world.Never}
		v.backoffs[target] = b
	}
	wait := v.params.RequestPeriod
	for i := 0; i < b.searches && wait < v.params.MaxRequestPeriod; i++ {
		wait *= 4
	}
	if now < b.lastSearch+min(wait, v.params.MaxRequestPeriod) {
		if b.floodIsDue && own && now > b.lastSearch+v.params.NonpropRequestTimeout {
			b.floodIsDue = false
			v.flood(target)
		}
		return true
	}
	b.searches, b.lastSearch = b.searches+1, now
	if !own && b.searches > 1 {
		return false
	}
	if b.searches == 1 {
		v.node.Count("route_discoveries")
	}
	b.floodIsDue = v.params.NonpropRequests
	if b.floodIsDue {
		v.askNeighbours(target)
	} else {
		v.flood(target)
	}
	return true
}

func (v *ns2) replied(h *Header) {
	if b := v.backoffs[h.Reply[len(h.Reply)-1]]; b != nil {
		b.searches, b.lastSearch = 0, -world.Never
	}
	v.releaseAll(v.params.ReleaseGap)
}

// linkFailed salvages first and then sends one error, for the packet that failed. A packet without
// a source route is taken to have followed its flow as that is now, so if the default flow has
// changed while it waited, the wrong link is blamed.
func (v *ns2) linkFailed(c dsrPacket, neighbour netstack.NodeID) {
	route := c.header.Route
	if route == nil {
		f := v.flows.of(c.data, c.header)
		if f == nil || f.expires <= v.node.Now() {
			v.drop(c, netstack.LinkFailure)
			return
		}
		route, neighbour = f.route, f.nextHop
	}
	v.forgetLink(v.self, neighbour)
	if !v.isBadReply(c, neighbour) {
		v.salvage(c)
	}
	for _, stranded := range v.recall(neighbour) {
		v.salvage(stranded)
	}
	if len(c.header.Errors) < mostNestedError {
		v.sendError(route, neighbour, c.header.Errors)
	}
}

// isBadReply reports whether a reply offers the link that has just failed. ns-2 looks only if it is
// another node's and could be salvaged at once; any other goes on with the broken link in it.
func (v *ns2) isBadReply(c dsrPacket, neighbour netstack.NodeID) bool {
	offered := c.header.Reply
	return (linkIndex(offered, neighbour, v.self) >= 0 || linkIndex(offered, v.self, neighbour) >= 0) &&
		c.source() != v.self && v.cache.find(c.destination(), v.node.Now()) != nil
}
