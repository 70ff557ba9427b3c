package aodv

import (
	"math"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// Key names a route. Its Flow is NoFlow unless Hooks.PerFlow is set.
type Key struct {
	Destination netstack.NodeID
	Flow        netstack.FlowID
}

// Route is an entry of the routing table (6.2). Read its fields, but change them only through the Engine.
type Route struct {
	Key
	NextHop       netstack.NodeID
	Sequence      Sequence   // in an invalid route, the lowest number that a new route may have
	Hops          int        // in an invalid route, its last length
	Expires       world.Time // in an invalid route, when it is deleted
	Valid         bool
	KnownSequence bool

	ns2LostHops uint8 // its length when it was last lost, or 0
	answered    bool  // a reply has gone along this route since the request that made it
	// confirmed is the last number that came from the destination. A break sets Sequence to one more
	// than this, so that repeated breaks cannot raise it above what the destination will send.
	confirmed Sequence
	index     int32 // in the table

	// These two are about the destination as a neighbour. Both are 0 until it sends a hello (6.9).
	lastHelloS uint32 // in seconds, rounded up
	lastHeard  world.Time

	// use is nil for most routes, which never carry anything. A Route then fits in one cache line.
	use *routeUse
}

// routeUse is the part of a route that is needed only after this node has used it or looked for it.
type routeUse struct {
	precursors      []netstack.NodeID
	firstPrecursors [4]netstack.NodeID // where precursors starts, so that a short list needs no allocation
	search          *search            // made when this node first looks for the route
	ns2FirstTTL     int                // what ns2NextTTL goes on from in that search

	expiredAt world.Time // 0 if the route is valid or was lost in another way
	// helloUntil is the time until which the destination, as a neighbour, must send hellos because of
	// the data that it has exchanged with this node.
	helloUntil world.Time
}

func (r *Route) ensureUse() *routeUse {
	if r.use == nil {
		r.use = &routeUse{}
		r.use.precursors = r.use.firstPrecursors[:0]
	}
	return r.use
}

// active reports whether this is what the RFC calls an active route, which is a valid one (section 3).
func (r *Route) active() bool { return r.Valid || r.ns2Repairing() }

// Confirmed returns the last sequence number that came from the destination. This is the number that
// neighbours may have been told. While the route is invalid, Sequence is higher.
func (r *Route) Confirmed() Sequence { return r.confirmed }

// Precursors returns the neighbours that may forward along this route.
func (r *Route) Precursors() []netstack.NodeID {
	if r.use == nil {
		return nil
	}
	return r.use.precursors
}

// AddPrecursor notes that a neighbour may forward along this route.
func (r *Route) AddPrecursor(neighbour netstack.NodeID) {
	if use := r.ensureUse(); !slices.Contains(use.precursors, neighbour) {
		use.precursors = append(use.precursors, neighbour)
	}
}

// Offer is a route that a request, a reply or a hello offers to this node.
type Offer struct {
	NextHop  netstack.NodeID
	Hops     int
	Sequence Sequence
	Expires  world.Time
}

// Improves reports whether an offer may replace a route, which may be nil (6.2, 6.7). The offer must
// be fresher, or equally fresh and shorter. An equally fresh offer also replaces an invalid route.
// This rule is what keeps AODV free of loops.
func (o Offer) Improves(r *Route) bool {
	return r == nil || !r.KnownSequence || o.Sequence.After(r.Sequence) ||
		o.Sequence == r.Sequence && (!r.active() || o.Hops < r.Hops)
}

// Routes returns the whole table, valid or not, oldest entry first. Do not change the slice.
func (e *Engine) Routes() []*Route { return e.table.routes }

// Lookup returns a route, valid or not, or nil.
func (e *Engine) Lookup(key Key) *Route { return e.table.find(key) }

// ValidRoute returns a route if it can carry data, and otherwise nil.
func (e *Engine) ValidRoute(key Key) *Route {
	if r := e.table.find(key); r != nil && r.Valid {
		return r
	}
	return nil
}

// activeRoute returns a route if it is active, and otherwise nil.
func (e *Engine) activeRoute(key Key) *Route {
	if r := e.table.find(key); r != nil && r.active() {
		return r
	}
	return nil
}

// entry returns a route. If there is none, it adds an invalid one.
func (e *Engine) entry(key Key) *Route {
	r := e.table.find(key)
	if r == nil {
		r = e.table.add(key)
		e.scheduleDeletion(r)
	}
	return r
}

// Install makes an offer the valid route, whatever was there, and sends the packets that waited for it.
func (e *Engine) Install(key Key, o Offer) *Route { return e.install(e.entry(key), o, 0) }

func (e *Engine) install(r *Route, o Offer, releaseGap world.Time) *Route {
	renumbered := !r.KnownSequence || r.Sequence != o.Sequence
	r.Sequence, r.confirmed, r.KnownSequence = o.Sequence, o.Sequence, true
	e.opnetNoteLifetime(o.Expires)
	e.activate(r, o, renumbered, releaseGap)
	return r
}

// activate makes a route valid, without changing its sequence number.
func (e *Engine) activate(r *Route, o Offer, renumbered bool, releaseGap world.Time) {
	wasInvalid := !r.Valid
	pathChanged := wasInvalid || r.NextHop != o.NextHop || r.Hops != o.Hops
	r.Valid, r.NextHop, r.Hops = true, o.NextHop, o.Hops
	if wasInvalid {
		r.Expires = world.Never // it is no longer to be deleted
	}
	e.SetExpiry(r, o.Expires)
	if pathChanged {
		e.node.RouteChanged(r.Destination, r.Flow, r.NextHop, r.Hops)
	}
	if e.hooks.RouteChanged != nil && (pathChanged || renumbered) {
		e.hooks.RouteChanged(r)
	}
	if wasInvalid && r.search() != nil {
		e.searchSucceeded(r)
		e.sendBuffered(r, releaseGap)
	}
}

// InstallNeighbour makes the route to a neighbour direct, and valid until at least the given time.
// It learns no new sequence number (6.2). The last confirmed number is safe to use, because a route
// of one hop cannot be part of a loop.
func (e *Engine) InstallNeighbour(neighbour netstack.NodeID, until world.Time) *Route {
	r := e.entry(Key{neighbour, netstack.NoFlow})
	e.opnetNoteLifetime(until)
	e.installNeighbour(r, until)
	return r
}

func (e *Engine) installNeighbour(r *Route, until world.Time) {
	if r.Valid {
		until = max(until, r.Expires)
	}
	r.Sequence = r.confirmed
	e.activate(r, Offer{NextHop: r.Destination, Hops: 1, Expires: until}, false, 0)
}

// SetExpiry moves the end of a route's life, earlier or later.
func (e *Engine) SetExpiry(r *Route, at world.Time) {
	sooner := at < r.Expires
	r.Expires = max(at, 0)
	if sooner {
		e.checkRouteBy(r, r.Expires)
	}
}

// renew keeps a route for at least another ACTIVE_ROUTE_TIMEOUT (6.2). It ignores a nil or invalid route.
func (e *Engine) renew(r *Route) {
	if r == nil || !r.Valid || e.hooks.FixedExpiry {
		return
	}
	until := e.clock.Now() + e.params.ActiveRouteTimeout
	e.opnetNoteLifetime(until)
	if until > r.Expires || e.params.ns2RenewalMayShorten() {
		e.SetExpiry(r, until)
	}
}

// Invalidate marks a valid route as lost, and raises its sequence number so that only a fresher route
// can take its place (6.1, 6.11). It sends no route error; ReportLost does that.
func (e *Engine) Invalidate(r *Route) {
	ns2WasRepairing := r.ns2Repairing()
	r.Valid, r.ns2LostHops = false, uint8(min(r.Hops, math.MaxUint8))
	if r.use != nil {
		r.use.expiredAt = 0
	}
	if r.KnownSequence {
		r.Sequence = r.confirmed + 1
	}
	e.scheduleDeletion(r)
	if ns2WasRepairing { // the loss was made known when the repair began
		r.search().ns2.repairing = false
		return
	}
	e.notifyLoss(r)
}

// notifyLoss tells the observers and the variant that a route no longer carries data.
func (e *Engine) notifyLoss(r *Route) {
	e.node.RouteChanged(r.Destination, r.Flow, netstack.NoNode, 0)
	if e.hooks.RouteChanged != nil {
		e.hooks.RouteChanged(r)
	}
}

// scheduleDeletion keeps an invalid route for DELETE_PERIOD from now (6.11).
func (e *Engine) scheduleDeletion(r *Route) {
	r.Expires = world.Never
	if !e.params.KeepInvalid { // ns-2 never deletes a route
		e.SetExpiry(r, e.clock.Now()+e.params.deletePeriod())
	}
}
