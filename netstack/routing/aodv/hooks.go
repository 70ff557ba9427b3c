package aodv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// Hooks are the places where a variant can change AODV. Each of them is optional. A hook that returns
// true for "handled" replaces the engine's rule. It can call the engine's methods to build its own rule.
type Hooks struct {
	// PerFlow keeps routes and discoveries for each flow, not just for each destination.
	PerFlow bool
	// FixedExpiry keeps the use of a route from renewing it, so that the variant decides when it expires.
	FixedExpiry bool
	// EveryHello sends each hello even if another broadcast has just gone out.
	EveryHello bool

	// Attempt is called before each request that this node originates, and may change all of it.
	Attempt func(a *Attempt)
	// DiscoveryEnded is called when a route is found or the search is given up.
	DiscoveryEnded func(key Key, found bool)

	// Request sees every copy of another node's request, duplicates too, before the engine acts on it.
	Request func(in *Incoming) (handled bool)
	// Relay decides whether a request is passed on, and may change out, the copy that would be.
	Relay func(in *Incoming, out *Request) (pass bool)

	// Reply sees each reply and hello, with this hop counted, before the engine acts on it.
	Reply func(in *Reply, from netstack.NodeID) (handled bool)
	// SendReply may change each reply and hello that leaves this node, its own or passed on.
	SendReply func(out *Reply)

	// Data sees each routed packet that passes, and must not keep it. p.From is the previous hop. route
	// is the route that it is about to take, or nil at its destination. Data may change or invalidate the route.
	Data func(p *netstack.Packet, route *Route)
	// Hold is asked first about each packet that is to be forwarded. If it takes a packet, it owns that
	// packet, and can later give it back to Engine.Forward.
	Hold func(p *netstack.Packet) (taken bool)
	// Break is called when the link to a neighbour is lost. p is the routed packet that could not be
	// sent, or nil. If Break handles the break, it owns that packet.
	Break func(neighbour netstack.NodeID, p *netstack.Packet) (handled bool)
	// RouteChanged is called when a route becomes valid or invalid, or takes a new next hop,
	// length or sequence number.
	RouteChanged func(route *Route)

	// Message sees each control packet whose message the engine does not know. It must not keep the packet.
	Message func(p *netstack.Packet)
	// Describe adds the variant's tables and shapes to the engine's.
	Describe func(d *netstack.Description)
}

// Attempt is one round of a discovery, about to be sent.
type Attempt struct {
	Key     Key
	Round   int  // 0 for the first
	Repair  bool // this node is a relay repairing the route
	Renewal bool // the old route is still in use

	Request *Request
	TTL     int
	// Wait is how long to wait for a reply. If it is left at 0, the RFC's time for the TTL is used.
	Wait world.Time
	// ExtraWait is added to it, for a variant whose destination takes time to choose.
	ExtraWait world.Time
	// Free keeps a network-wide round from using up one of RREQRetries.
	Free bool
	// GiveUp ends the discovery as failed, and no request is sent.
	GiveUp bool
}

// Incoming is a request as it arrived. A hook that wants it later must keep a copy, not the pointer.
type Incoming struct {
	Request   // with this hop counted
	From      netstack.NodeID
	TTL       int // as it was sent: a request with 1 goes no further
	Duplicate bool
}

// Target returns the key of the route that the request asks for.
func (r *Request) Target() Key { return Key{r.Destination, r.Flow} }

// Return returns the key of the route back to the request's origin.
func (r *Request) Return() Key { return Key{r.Origin, r.Flow} }

// Target returns the key of the route that the reply offers.
func (r *Reply) Target() Key { return Key{r.Destination, r.Flow} }

// Return returns the key of the route that the reply travels along.
func (r *Reply) Return() Key { return Key{r.Origin, r.Flow} }
