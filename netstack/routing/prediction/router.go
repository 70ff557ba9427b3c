package prediction

import (
	"maps"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// router is what one node adds to its AODV engine.
type router struct {
	*deployment
	node        *netstack.Node
	engine      *aodv.Engine
	maintenance maintenance

	predictions  map[netstack.NodeID]*prediction // by destination
	seenRequests []seenRequest                   // oldest first
	waiting      []*aodv.Incoming                // requests for this node that it has yet to answer
}

// maintenance is the part in which the two protocols differ: how the predicted end of a route is
// kept up to date after the route is set up.
type maintenance interface {
	// data sees a packet that has come from a neighbour, is about to take a route, or both.
	data(p *netstack.Packet, route *aodv.Route)
	// update takes a neighbour's route update.
	update(u routeUpdate, from netstack.NodeID)
	// replaced is told when a reply gives this node, which asked for it, a route in place of another.
	replaced(old, route *aodv.Route)
}

// prediction is what a node keeps about a destination besides the engine's route.
type prediction struct {
	key aodv.Key
	// candidate is the best path that a copy of the destination's latest request has taken. It is kept
	// until heldUntil, in case a reply comes back this way.
	candidate    candidate
	heldUntil    world.Time
	hasCandidate bool // whether there has ever been one

	beyond                    world.Time // when the route's path past its next hop ends
	lastOwnPacket, lastPacket world.Time
	renewal                   *world.Timer

	// For aodv-pu: the new end that the precursors must still be told, and when they were last told.
	revised, lastUpdate world.Time
	update              *world.Timer
}

// candidate is a route that is ready but not yet in use. Chau calls it a pre-route.
type candidate struct {
	aodv.Offer
	beyond world.Time // when its path past the next hop ends
}

const longAgo = -world.Never

func (r *router) hooks() aodv.Hooks {
	return aodv.Hooks{
		FixedExpiry: true,
		Attempt:     r.attempt,
		Request:     r.request,
		Reply:       r.reply,
		SendReply: func(out *aodv.Reply) {
			if out.Extension == nil && !out.Hello {
				out.Extension = unbounded
			}
		},
		Data: r.data,
		Hold: r.dropLooped,
		RouteChanged: func(route *aodv.Route) {
			if !route.Valid {
				r.prediction(route.Destination).resetPath(world.Never)
			}
		},
		Message: func(p *netstack.Packet) {
			if u, ok := p.Message.(routeUpdate); ok {
				r.maintenance.update(u, p.From)
			}
		},
		Describe: r.describe,
	}
}

func keyOf(destination netstack.NodeID) aodv.Key {
	return aodv.Key{Destination: destination, Flow: netstack.NoFlow}
}

// prediction returns the entry for a destination. If there is none, it adds one.
func (r *router) prediction(destination netstack.NodeID) *prediction {
	p := r.predictions[destination]
	if p == nil {
		if len(r.predictions) > 2*len(r.engine.Routes()) {
			maps.DeleteFunc(r.predictions, func(_ netstack.NodeID, p *prediction) bool { return r.engine.Lookup(p.key) == nil })
		}
		p = &prediction{key: keyOf(destination), beyond: world.Never, lastOwnPacket: longAgo, lastPacket: longAgo, lastUpdate: longAgo}
		r.predictions[destination] = p
	}
	return p
}

// linkBreak returns when the link to a neighbour is predicted to break.
func (r *router) linkBreak(neighbour netstack.NodeID) world.Time {
	return r.breaks.Break(r.node.ID(), neighbour)
}

// learnNeighbour makes a route to a neighbour for as long as their link lasts, unless there is one already.
func (r *router) learnNeighbour(neighbour netstack.NodeID) {
	if !r.NeighbourRoutes || r.engine.ValidRoute(keyOf(neighbour)) != nil {
		return
	}
	if breaks := r.linkBreak(neighbour); breaks > r.node.Now() {
		r.prediction(neighbour).resetPath(world.Never)
		r.engine.InstallNeighbour(neighbour, breaks)
	}
}

// resetPath forgets what was pending for a route that is lost or is about to be replaced.
func (p *prediction) resetPath(beyond world.Time) {
	p.beyond = beyond
	if p.update != nil {
		p.update.Stop()
	}
}

// install makes an offer the valid route.
func (r *router) install(p *prediction, offer aodv.Offer, beyond world.Time) {
	p.resetPath(beyond)
	r.engine.Install(p.key, offer)
	r.renewBefore(p, offer.Expires)
}

// data is called for every routed packet that passes; route is nil at its destination.
func (r *router) data(p *netstack.Packet, route *aodv.Route) {
	if route != nil {
		entry := r.prediction(route.Destination)
		entry.lastPacket = r.node.Now()
		if p.Hops == 0 {
			entry.lastOwnPacket = entry.lastPacket
		}
	}
	r.maintenance.data(p, route)
}

// dropLooped drops a packet that has gone too far to be on any path, and its route with it. A route
// lasts for as long as its links do, so without this a loop among nodes at rest would never end.
func (r *router) dropLooped(p *netstack.Packet) (dropped bool) {
	if p.Hops <= r.NetDiameter && p.TTL > 1 {
		return false
	}
	route := r.engine.ValidRoute(keyOf(p.Destination))
	if route == nil || route.Hops == 1 {
		return false
	}
	r.invalidate(route)
	r.node.Drop(p, netstack.Looped)
	return true
}

// invalidate marks a route as lost, and tells its precursors if it is in use.
func (r *router) invalidate(route *aodv.Route) {
	r.engine.Invalidate(route)
	if r.inUse(r.prediction(route.Destination).lastPacket) {
		r.engine.ReportLost([]*aodv.Route{route})
	}
}

func (r *router) inUse(lastPacket world.Time) bool { return r.node.Now()-lastPacket <= r.ActiveWindow }

// renewBefore makes an active source look for the next route one lead time before a route ends. If that
// time is already past, it does not, because a search has just found nothing better.
func (r *router) renewBefore(p *prediction, ends world.Time) {
	if ends-r.leadTime >= r.node.Now() {
		r.renewAt(p, ends-r.leadTime)
	} else if p.renewal != nil && p.renewal.Due() > r.node.Now() {
		p.renewal.Stop()
	}
}

func (r *router) renewAt(p *prediction, at world.Time) {
	if !r.inUse(p.lastOwnPacket) && p.renewal == nil {
		return // this node is no source for the route; if it becomes one, its first packet sets the timer
	}
	if p.renewal == nil {
		p.renewal = r.node.NewTimer(func() {
			if r.inUse(p.lastOwnPacket) && r.engine.ValidRoute(p.key) != nil {
				r.engine.Discover(p.key)
			}
		})
	}
	if p.renewal.Due() != at {
		p.renewal.At(at)
	}
}
