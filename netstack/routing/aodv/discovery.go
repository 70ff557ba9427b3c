package aodv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// search is the state of the route discovery, or the local repair, for one route.
type search struct {
	running bool
	repair  bool // this node is a relay that repairs the route (6.12)
	renewal bool // the old route was still valid at the start
	forced  bool // it was started by Discover, and so goes on even if no packet waits

	started  world.Time
	deadline world.Time // when the wait for a reply, or HoldOff, ends; 0 if there is no wait
	round    int        // requests so far
	floods   int        // network-wide requests so far
	ttl      int        // of the last request, or of the one that a repair is about to send
	lostHops int        // length of the route that is being repaired

	ns2 ns2Search
}

// search returns nil if this node has never looked for the route.
func (r *Route) search() *search {
	if r.use == nil {
		return nil
	}
	return r.use.search
}

func (r *Route) ensureSearch() *search {
	use := r.ensureUse()
	if use.search == nil {
		use.search = &search{ttl: use.ns2FirstTTL}
	}
	return use.search
}

// Discovering reports whether this node is looking for a route.
func (e *Engine) Discovering(key Key) bool {
	r := e.table.find(key)
	return r != nil && r.search() != nil && r.search().running
}

// Discover starts a route discovery, unless one is running. If there is a valid route, data goes on
// using it, and the request asks for a fresher one.
func (e *Engine) Discover(key Key) {
	r := e.entry(key)
	if s := r.ensureSearch(); !s.running {
		e.startSearch(r)
		s.forced, s.renewal = true, r.Valid
		e.sendRequest(r)
	}
}

// ensureDiscovery is called for a packet that waits for a route. However many packets wait, only one
// request is unanswered at a time (6.3).
func (e *Engine) ensureDiscovery(r *Route) {
	s := r.ensureSearch()
	if s.deadline > e.clock.Now() {
		return
	}
	if !s.running {
		e.startSearch(r)
	}
	e.sendRequest(r)
}

func (e *Engine) startSearch(r *Route) {
	s := r.ensureSearch()
	s.running, s.repair, s.renewal, s.forced = true, s.ns2.repairing, false, false
	s.started, s.round, s.floods = e.clock.Now(), 0, 0
}

// searchTimedOut tries again if the route is still wanted (6.3).
func (e *Engine) searchTimedOut(r *Route) {
	s := r.search()
	s.deadline = 0
	switch {
	case s.running && s.forced || e.anyBuffered(r):
		e.ensureDiscovery(r)
	case s.running:
		e.searchFailed(r)
	}
}

// sendRequest broadcasts the next request of a search, within RREQ_RETRIES and RREQ_RATELIMIT (6.3).
func (e *Engine) sendRequest(r *Route) {
	s, p, now := r.search(), e.params, e.clock.Now()
	if s.floods > p.RREQRetries || e.isLocalRepair(s) && s.round > 0 { // a repair has one try (6.12)
		e.searchFailed(r)
		return
	}
	if allowed := max(e.quietUntil, e.requestLimit.nextAllowed(p.RREQRateLimit)); allowed > now {
		e.waitUntil(r, allowed)
		return
	}
	a := Attempt{Key: r.Key, Round: s.round, Repair: s.repair, Renewal: r.Valid, Request: e.newRequest(r), TTL: e.nextTTL(r)}
	if e.hooks.Attempt != nil {
		e.hooks.Attempt(&a)
	}
	if a.GiveUp {
		e.searchFailed(r)
		return
	}
	if s.round == 0 && !s.repair {
		e.node.Count("route_discoveries")
	}
	s.round, s.ttl = s.round+1, a.TTL
	if a.TTL >= p.NetDiameter && !a.Free {
		s.floods++
	}
	if a.Wait == 0 {
		a.Wait = e.replyWait(s, a.TTL)
	}
	delay := e.ownJitter()
	e.waitUntil(r, now+delay+a.Wait+a.ExtraWait)
	e.sequence, e.requestID = a.Request.OriginSequence, a.Request.ID
	e.requestLimit.note(now+delay, p.RREQRateLimit)
	e.broadcast(a.Request, a.TTL, delay)
}

func (e *Engine) waitUntil(r *Route, deadline world.Time) {
	r.search().deadline = deadline
	e.checkRouteBy(r, deadline)
}

// newRequest fills in a request with the next RREQ ID, this node's next sequence number, and the
// last known number of the destination (6.3).
func (e *Engine) newRequest(r *Route) *Request {
	request := &Request{
		ID: e.requestID + 1, Origin: e.id, OriginSequence: e.nextSequence(),
		Destination: r.Destination, Flow: r.Flow, DestinationSequence: r.Sequence, UnknownSequence: !r.KnownSequence,
		DestinationOnly: e.params.DestinationOnly, Gratuitous: e.params.Gratuitous, Stamp: e.ns2Timestamp(),
	}
	if r.Valid { // a renewal, which only a fresher route can answer
		request.DestinationSequence++
	}
	return request
}

// nextSequence returns the number that follows this node's own (6.1).
func (e *Engine) nextSequence() Sequence {
	if e.params.NS2Details {
		return ns2NextEven(e.sequence)
	}
	return e.sequence + 1
}

// nextTTL is the expanding ring search (6.4).
func (e *Engine) nextTTL(r *Route) int {
	s, p := r.search(), e.params
	switch {
	case e.isLocalRepair(s):
		return s.ttl // see startRepair
	case p.RememberRing:
		return e.ns2NextTTL(r)
	case s.round == 0 && r.Hops > 0: // the length of an earlier route is known
		return min(r.Hops+p.TTLIncrement, p.NetDiameter)
	case s.round == 0 || s.ttl == 0:
		return min(p.TTLStart, p.NetDiameter)
	case s.ttl+p.TTLIncrement <= p.TTLThreshold:
		return min(s.ttl+p.TTLIncrement, p.NetDiameter)
	default:
		return p.NetDiameter
	}
}

// replyWait is RING_TRAVERSAL_TIME for a ring (6.4). For a network-wide request it is
// NET_TRAVERSAL_TIME, doubled for each earlier one (6.3).
func (e *Engine) replyWait(s *search, ttl int) world.Time {
	p := e.params
	perHop := s.ns2.hopTimeOr(p.NodeTraversalTime)
	if ttl < p.NetDiameter {
		return min(2*perHop*world.Time(ttl+p.TimeoutBuffer), p.MaxWait)
	}
	wait := 2 * perHop * world.Time(ttl)
	if p.LinearBackoff {
		return p.ns2LinearBackoff(wait, s.floods)
	}
	for try := 1; try < s.floods && wait < p.MaxWait; try++ {
		wait *= 2
	}
	return min(wait, p.MaxWait)
}

// searchSucceeded ends the search, if one is running, for a route that is now valid.
func (e *Engine) searchSucceeded(r *Route) {
	s := r.search()
	wasRunning := s.running
	s.running, s.ns2.repairing, s.deadline = false, false, 0
	if !wasRunning {
		return
	}
	s.ttl = r.Hops // for ns2NextTTL
	took := (e.clock.Now() - s.started).Seconds()
	switch {
	case s.repair:
		e.repairSucceeded(r)
	case s.renewal:
		e.node.Measure("route_renewal_s", took)
	default:
		e.node.Measure("route_setup_s", took)
	}
	if e.hooks.DiscoveryEnded != nil {
		e.hooks.DiscoveryEnded(r.Key, true)
	}
}

// searchFailed drops the buffered packets (6.3). After a local repair it also sends a route error (6.12).
func (e *Engine) searchFailed(r *Route) {
	s := r.search()
	s.running, s.deadline = false, 0
	e.ns2HoldOff(r)
	for _, p := range e.takeBuffered(r) {
		e.node.Drop(p, netstack.NoRoute)
	}
	switch {
	case !s.repair:
		e.node.Count("failed_discoveries")
	case e.isLocalRepair(s):
		e.ReportLost([]*Route{r})
	}
	if e.hooks.DiscoveryEnded != nil {
		e.hooks.DiscoveryEnded(r.Key, false)
	}
}
