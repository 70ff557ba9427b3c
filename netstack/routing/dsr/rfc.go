package dsr

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

const (
	// maxRequestRexmt is how often a flood is repeated before the waiting packets are given up (9).
	maxRequestRexmt = 16
	// requestMemory stands in for the sizes of the Route Request Table (4.3). No flood lasts so long.
	requestMemory = 30 * world.Second
)

// rfc is the variant that follows RFC 4728, over a MAC that needs links to work both ways.
type rfc struct {
	*router
	searches    []*search           // the Route Request Table's part about this node's own requests (4.3)
	requests    netstack.Duplicates // and its part about others'
	shortenings netstack.Duplicates // the Gratuitous Route Reply Table (4.4), by source and transmitter
	blacklist   []*blacklistEntry
}

// search is the state of Route Discovery for one target.
type search struct {
	target          netstack.NodeID
	askedNeighbours bool
	floods          int // since a route was last found
	retry           *world.Timer
}

// headerBytes adds up the options of sections 6 and 7. Addresses that are in the IP header are not
// repeated, so a packet for a neighbour needs no source route.
func (v *rfc) headerBytes(h *Header) (bytes int) {
	const optionsHeader, flowHeader, timeoutOption = 4, 4, 4
	relays := len(h.Route) - 2
	if h.Salvage > 0 {
		relays++
	}
	switch h.Kind {
	case RouteRequest:
		bytes, relays = 8+addressBytes*(len(h.Route)-1), 0
	case RouteReply:
		bytes = 3 + addressBytes*(len(h.Reply)-1)
	case UnknownFlow:
		bytes = 18
	case UnknownDefaultFlow:
		bytes = 16
	}
	bytes += 16 * len(h.Errors)
	if relays > 0 {
		bytes += 4 + addressBytes*relays
	}
	if h.Flow == Establishing {
		bytes += timeoutOption
	}
	if bytes > 0 {
		bytes += optionsHeader
	}
	if h.Flow == Establishing || h.Flow == Numbered {
		bytes += flowHeader
	}
	return bytes
}

func (v *rfc) learn(h *Header) { v.learnFrom(h, v.self) }

func (v *rfc) overhear(p *netstack.Packet, h *Header) bool {
	v.processErrors(h)
	v.learnFrom(h, p.From)
	return true
}

// learnFrom caches a source route in both directions from a node on it. Of a reply it takes only the
// part towards the target, because the links ahead have not yet been shown to work both ways (3.3.1).
func (v *rfc) learnFrom(h *Header, heard netstack.NodeID) {
	var isNew bool
	if h.Kind == RouteReply {
		if tested := slices.Index(h.Reply, heard); tested >= 0 { // a node of the variant ns2 may have given it another route
			isNew = v.hintOnward(h.Reply[tested:], heard)
		}
	} else {
		isNew = v.hintOnward(h.Route, heard)
		isNew = v.hintBack(h.Route[:slices.Index(h.Route, heard)+1]) || isNew
	}
	if isNew {
		v.releaseWaiting()
	}
}

// releaseWaiting sends what now has a route, and ends the searches that have found one.
func (v *rfc) releaseWaiting() {
	if v.sendBuffer.Len() == 0 {
		return
	}
	for _, s := range v.searches {
		if s.retry.Due() != world.Never && v.cache.find(s.target, v.node.Now()) != nil {
			s.end()
		}
	}
	v.release(v.params.ReleaseGap)
}

func (v *rfc) mayShorten(p *netstack.Packet, _ *Header) bool {
	return !v.shortenings.Seen(p.Source, uint32(p.From), v.node.Now(), v.params.GratReplyHoldoff)
}

func (v *rfc) admits(h *Header, ttl int) bool {
	if slices.Contains(h.Route, v.self) || v.heldByBlacklist(h, ttl) || v.requests.Seen(h.Source, h.RequestID, v.node.Now(), requestMemory) {
		return false
	}
	if v.hintBack(h.Route) {
		v.releaseWaiting()
	}
	return true
}

func (v *rfc) cachedReplyDelay() world.Time { return v.jitter() }

// awaitRoute starts a search for data. A route error without a route is dropped, because it is not worth a flood.
func (v *rfc) awaitRoute(c dsrPacket) {
	if c.data == nil {
		return
	}
	s := v.searchFor(c.data.Destination)
	v.sendBuffer.Add(c.data)
	if s.retry.Due() == world.Never {
		v.node.Count("route_discoveries")
		v.attempt(s)
	}
}

func (v *rfc) searchFor(target netstack.NodeID) *search {
	if i := slices.IndexFunc(v.searches, func(s *search) bool { return s.target == target }); i >= 0 {
		return v.searches[i]
	}
	s := &search{target: target}
	s.retry = v.node.NewTimer(func() { v.attempt(s) })
	v.searches = append(v.searches, s)
	return s
}

// attempt sends a search's next request, for as long as a packet waits. The wait after a flood
// doubles until a route is found (8.2.1).
func (v *rfc) attempt(s *search) {
	forTarget := func(p *netstack.Packet) bool { return p.Destination == s.target }
	switch {
	case !v.sendBuffer.Holds(forTarget):
	case v.cache.find(s.target, v.node.Now()) != nil: // learnt by answering another node's request
		s.end()
		v.release(v.params.ReleaseGap)
	case v.params.NonpropRequests && !s.askedNeighbours:
		s.askedNeighbours = true
		s.retry.After(v.askNeighbours(s.target) + v.params.NonpropRequestTimeout)
	case s.floods > maxRequestRexmt:
		s.end()
		for _, p := range v.sendBuffer.Take(forTarget) {
			v.node.Drop(p, netstack.NoRoute)
		}
	default:
		wait := v.params.RequestPeriod
		for i := 0; i < s.floods && wait < v.params.MaxRequestPeriod; i++ {
			wait *= 2
		}
		s.floods++
		s.retry.After(v.flood(s.target) + min(wait, v.params.MaxRequestPeriod))
	}
}

func (s *search) end() {
	s.askedNeighbours, s.floods = false, 0
	s.retry.Stop()
}

func (v *rfc) replied(h *Header) {
	v.searchFor(h.Reply[len(h.Reply)-1]).end()
	v.releaseWaiting()
	v.removeFromBlacklist(h.Reply[1])
}

// linkFailed sends one error to each node whose packets were stopped by the link (8.3), and then
// salvages them. A reply is not salvaged: it was to test its route (8.3.6).
func (v *rfc) linkFailed(failed dsrPacket, neighbour netstack.NodeID) {
	v.forgetLink(v.self, neighbour)
	stranded := append([]dsrPacket{failed}, v.recall(neighbour)...)
	var told path
	for _, c := range stranded {
		route := c.header.Route
		if route == nil {
			if f := v.flows.of(c.data, c.header); f != nil && f.nextHop == neighbour {
				route = f.route
			}
		}
		if route != nil && !slices.Contains(told, route[0]) {
			told = append(told, route[0])
			v.sendError(route, neighbour, nil)
		}
	}
	for _, c := range stranded {
		if kind := c.header.Kind; kind == RouteReply || kind == RouteRequest {
			v.addToBlacklist(neighbour)
		} else {
			v.salvage(c)
		}
	}
}

func (v *rfc) cannotSalvage(c dsrPacket) { v.drop(c, netstack.LinkFailure) }
