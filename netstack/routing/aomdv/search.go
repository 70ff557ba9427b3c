package aomdv

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// search is a source's route discovery: an expanding ring, as in RFC 3561, 6.3 and 6.4.
type search struct {
	route  *route
	ttl    int // of the next request
	floods int // requests for the whole network so far
	began  world.Time
	retry  *world.Timer // stopped between searches
}

func (r *router) searchFor(rt *route) *search {
	if i := slices.IndexFunc(r.searches, func(s *search) bool { return s.route == rt }); i >= 0 {
		return r.searches[i]
	}
	return nil
}

// discover starts a search unless one is under way.
func (r *router) discover(rt *route) {
	s := r.searchFor(rt)
	if s == nil {
		s = &search{route: rt}
		s.retry = r.node.NewTimer(func() { r.attempt(s) })
		r.searches = append(r.searches, s)
	}
	if s.retry.Due() != world.Never {
		return
	}
	s.ttl, s.floods, s.began = r.params.TTLStart, 0, r.node.Now()
	if rt.lastHops > 0 {
		s.ttl = rt.lastHops + r.params.TTLIncrement
	}
	r.node.Count("route_discoveries")
	r.attempt(s)
}

func (r *router) attempt(s *search) {
	const timeoutBuffer = 2 // hops
	if s.floods > r.params.RequestRetries {
		r.node.Count("failed_discoveries")
		for _, p := range r.takeWaiting(s.route) {
			r.node.Drop(p, netstack.NoRoute)
		}
		return
	}
	ttl, wait := s.ttl, 2*r.params.NodeTraversalTime*world.Time(s.ttl+timeoutBuffer)
	if ttl > r.params.TTLThreshold || ttl >= r.params.NetDiameter {
		ttl, wait = r.params.NetDiameter, 2*r.params.NodeTraversalTime*world.Time(r.params.NetDiameter)
		wait = wait.Scale(float64(int(1) << s.floods))
		s.floods++
	}
	s.ttl += r.params.TTLIncrement
	s.retry.After(r.sendRequest(s.route.destination, s.route.sequence, ttl) + wait)
}

// sendRequest returns how long the request is held back.
func (r *router) sendRequest(destination netstack.NodeID, oldest Sequence, ttl int) (delay world.Time) {
	r.sequence += 2 // others may have added 1 to it, on losing their paths to this node
	r.lastRequestID++
	delay = r.jitter()
	r.keepSendingHellos(r.params.ReverseRouteTimeout)
	r.node.Send(&Request{
		Origin: r.ownAdvertisement(), ID: r.lastRequestID, Destination: destination, DestinationSequence: oldest, extraBytes: r.params.ExtraBytes,
	}, netstack.Broadcast, ttl, delay)
	return delay
}

func (r *router) ownAdvertisement() Advertisement {
	return Advertisement{Node: r.self, Sequence: r.sequence, LastHop: netstack.NoNode}
}

func (r *router) takeWaiting(rt *route) []*netstack.Packet {
	return r.buffer.Take(func(p *netstack.Packet) bool { return p.Destination == rt.destination })
}

// endSearch ends the search for a destination, if there is one, and sends what has waited.
func (r *router) endSearch(rt *route) {
	s := r.searchFor(rt)
	if s == nil || s.retry.Due() == world.Never {
		return
	}
	s.retry.Stop()
	r.node.Measure("route_setup_s", (r.node.Now() - s.began).Seconds())
	for i, p := range r.takeWaiting(rt) {
		r.forward(p, rt, world.Time(i)*r.params.ReleaseGap)
	}
}
