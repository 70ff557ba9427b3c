package energy

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// warning is SQ-AODV's route change request. A draining node broadcasts it, and each neighbour that
// sends it a flow passes it back to that flow's source.
type warning struct {
	draining netstack.NodeID
	route    aodv.Key // unset in the broadcast
}

func (*warning) Type() string { return "rcr" }

// Bytes is the size of a reply with its flow id and flag.
func (*warning) Bytes() int { return 22 }

// carriedFlow is what a node knows of a flow that it sends on.
type carriedFlow struct {
	// upstream is the neighbour that the data comes from. The reverse route cannot tell this, because
	// later requests change it, and under ns-2's rules it expires while the flow goes on.
	upstream netstack.NodeID
	warned   bool // the next hop's warning has been handled, so its repeats are ignored
}

func (s *sqAODV) noteCarried(p *netstack.Packet, route *aodv.Route) {
	if route == nil || p.Class != netstack.Data {
		return
	}
	c := s.carried[route.Key]
	if c == nil {
		c = &carriedFlow{}
		s.carried[route.Key] = c
	}
	c.upstream = p.From
}

func (s *sqAODV) routeChanged(route *aodv.Route) {
	switch c := s.carried[route.Key]; {
	case c == nil:
	case route.Valid:
		c.warned = false
	default:
		delete(s.carried, route.Key)
	}
}

func (s *sqAODV) checkBattery() world.Time {
	if s.draining(s.node.Energy(), &s.drain) {
		// Every node checks at the same instants, so without jitter two warnings would collide each time.
		s.node.Send(&warning{draining: s.node.ID()}, netstack.Broadcast, 1, s.node.Random().Time(s.Jitter))
	}
	return s.WarnPeriod
}

func (s *sqAODV) receiveWarning(p *netstack.Packet) {
	w := p.Message.(*warning)
	if p.To != netstack.Broadcast {
		if s.carriedVia(w.route, p.From) != nil {
			s.handleWarning(w, p.TTL-1)
		}
		return
	}
	for _, route := range s.engine.Routes() {
		if c := s.carriedVia(route.Key, w.draining); c != nil && !c.warned {
			c.warned = true
			s.handleWarning(&warning{w.draining, route.Key}, s.NetDiameter)
		}
	}
}

// carriedVia returns a flow only if this node now sends its data to the neighbour. So a warning stops
// when it travels along a route that the flow has left.
func (s *sqAODV) carriedVia(key aodv.Key, neighbour netstack.NodeID) *carriedFlow {
	if route := s.engine.ValidRoute(key); route != nil && route.NextHop == neighbour {
		return s.carried[key]
	}
	return nil
}

// handleWarning acts on a warning about a flow that this node carries.
func (s *sqAODV) handleWarning(w *warning, ttl int) {
	switch key := w.route; {
	case !s.isSource(key.Flow):
		if ttl > 0 {
			s.node.Send(w, s.carried[key].upstream, ttl, 0)
		}
	case s.flow(key.Flow).Until() <= s.node.Now(): // the session is over, and its route will soon expire
	case w.draining == key.Destination:
		s.endSession(key.Flow, "sessions_ended_by_destination")
	case !s.engine.Discovering(key):
		s.node.Count("reroutes")
		s.rerouting[key] = 0
		s.engine.Discover(key)
	}
}

// countRerouteTry limits a warned source to RerouteTries requests, in place of AODV's RREQRetries.
func (s *sqAODV) countRerouteTry(a *aodv.Attempt) {
	tries, warned := s.rerouting[a.Key]
	if !warned {
		return
	}
	a.Free, a.GiveUp = true, tries == s.RerouteTries
	if a.TTL >= s.NetDiameter {
		s.rerouting[a.Key]++
	}
}

func (s *sqAODV) discoveryEnded(key aodv.Key, found bool) {
	if _, warned := s.rerouting[key]; warned && !found {
		s.endSession(key.Flow, "sessions_ended_without_route")
	}
	delete(s.rerouting, key)
}

func (s *sqAODV) endSession(id netstack.FlowID, reason string) {
	if s.StopSessions {
		s.node.Count(reason)
		s.flow(id).Stop()
	}
}
