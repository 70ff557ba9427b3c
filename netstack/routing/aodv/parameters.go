package aodv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// HelloMode says which nodes send hellos.
type HelloMode string

// The hello modes.
const (
	HelloOff    HelloMode = "off"
	HelloActive HelloMode = "active" // nodes that have carried data within ActiveRouteTimeout
	HelloAlways HelloMode = "always"
	HelloRouted HelloMode = "routed" // OPNET: nodes with a route that a request, a reply or data keeps valid
)

// Feedback says which failures of the link layer count as a broken link.
type Feedback string

// The kinds of link-layer feedback.
const (
	FeedbackOff  Feedback = "off"
	FeedbackData Feedback = "data"
	FeedbackAll  Feedback = "all"
)

// RepairMode says when a relay repairs a route itself.
type RepairMode string

// The local repair modes.
const (
	RepairOff         RepairMode = "off"
	RepairNear        RepairMode = "near"         // RFC 3561, 6.12: within MaxRepairTTL hops, one try
	RepairPastHalfway RepairMode = "past-halfway" // ns-2: nearer the destination than the source; see ns2repair.go
)

// ErrorMode says who is sent a route error.
type ErrorMode string

// The route error modes.
const (
	ErrorsToPrecursors ErrorMode = "precursors" // RFC 3561, 6.11
	ErrorsBroadcast    ErrorMode = "broadcast"  // ns-2: a break is announced even with no precursors
	ErrorsToLastRoute  ErrorMode = "last-route" // OPNET's fault, as Chau (2012) found it
)

// Parameters are AODV's settings, in four groups by where they come from: RFC 3561, our own choices,
// ns-2 and OPNET. Start from [Defaults], and name the fields in a literal.
type Parameters struct {
	// 1. RFC 3561. The constants keep the names of its section 10. Where the RFC gives a formula, 0 selects it.

	ActiveRouteTimeout world.Time `toml:"active_route_timeout" min:"1ms" max:"1000000s" doc:"How long a route stays valid after its last use"`
	MyRouteTimeout     world.Time `toml:"my_route_timeout" min:"0s" max:"1000000s" doc:"The lifetime that a destination puts in its reply. 0 means twice active_route_timeout"`
	PathDiscoveryTime  world.Time `toml:"path_discovery_time" min:"0s" max:"1000000s" doc:"How long a node remembers a request, to recognise duplicates. 0 means four times node_traversal_time times net_diameter"`
	DeletePeriod       world.Time `toml:"delete_period" min:"0s" max:"1000000s" doc:"How long an invalid route is kept, and how long a rebooted node stays out of routing. 0 means five times the longer of active_route_timeout and hello_interval"`
	NodeTraversalTime  world.Time `toml:"node_traversal_time" min:"100us" max:"1000s" doc:"An estimate of the delay of one hop"`
	NetDiameter        int        `toml:"net_diameter" unit:"hops" min:"1" max:"255" doc:"The TTL of a network-wide request"`

	TTLStart      int `toml:"ttl_start" unit:"hops" min:"1" max:"255" doc:"The TTL of the first request in an expanding ring search"`
	TTLIncrement  int `toml:"ttl_increment" unit:"hops" min:"1" max:"255" doc:"How much the TTL grows with each further request"`
	TTLThreshold  int `toml:"ttl_threshold" unit:"hops" min:"1" max:"255" doc:"The largest TTL of a ring. After that, requests are network-wide"`
	TimeoutBuffer int `toml:"timeout_buffer" unit:"hops" min:"0" max:"255" doc:"This is added to a ring's TTL to work out the wait for a reply"`
	RREQRetries   int `toml:"rreq_retries" min:"0" max:"1000" doc:"How many network-wide requests may follow the first one"`
	RREQRateLimit int `toml:"rreq_ratelimit" unit:"1/s" min:"0" max:"10000" doc:"How many requests a node may originate in a second. 0 means no limit"`
	RERRRateLimit int `toml:"rerr_ratelimit" unit:"1/s" min:"0" max:"10000" doc:"How many route errors a node may send in a second. 0 means no limit"`

	DestinationOnly bool `toml:"destination_only" doc:"Set the D flag, so that only the destination replies"`
	Gratuitous      bool `toml:"gratuitous_reply" doc:"Set the G flag, so that a relay that replies also gives the destination a route to the source"`
	ReplyAck        bool `toml:"reply_ack" doc:"Set the A flag, and ignore the requests of a neighbour that does not acknowledge a reply"`

	Hello            HelloMode  `toml:"hello" oneof:"off,active,always,routed" doc:"Which nodes send hellos. With active, they are the nodes that carry data. With routed, as in OPNET, they are the nodes with a route that a request, a reply or data keeps valid, and any silence counts as a break"`
	HelloInterval    world.Time `toml:"hello_interval" min:"1ms" max:"100000s" doc:"The longest time without a broadcast before a node sends a hello"`
	AllowedHelloLoss float64    `toml:"allowed_hello_loss" min:"1" max:"1000" doc:"A link is broken after this many hello intervals of silence"`
	LinkFeedback     Feedback   `toml:"link_feedback" oneof:"off,data,all" doc:"Which packets count as a broken link when the MAC or ARP cannot deliver them"`

	LocalRepair  RepairMode `toml:"local_repair" oneof:"off,near,past-halfway" doc:"When a relay looks for a new route itself. The RFC's rule is near, and ns-2's is past-halfway"`
	MaxRepairTTL int        `toml:"max_repair_ttl" unit:"hops" min:"0" max:"255" doc:"With near, a route is repaired only if the destination is at most this far away. 0 means 0.3 times net_diameter"`
	LocalAddTTL  int        `toml:"local_add_ttl" unit:"hops" min:"0" max:"255" doc:"With near, this is added to the TTL of a repair"`
	Errors       ErrorMode  `toml:"errors" oneof:"precursors,broadcast,last-route" doc:"Who is told of lost routes. The RFC's rule is precursors, and ns-2's is broadcast. With last-route, as in OPNET, only the last lost route decides who is told, and the sender of a packet with no route does not become a precursor"`

	// 2. Our own choices, where RFC 3561 says nothing.

	MaxWait         world.Time `toml:"max_wait" min:"1ms" max:"1000000s" doc:"The longest wait for a reply, however far the backoff has grown"`
	Jitter          world.Time `toml:"jitter" min:"0s" max:"1000s" doc:"The longest random delay before a request or a route error is broadcast (RFC 5148)"`
	JitterOwn       bool       `toml:"jitter_own" doc:"Also delay the requests and route errors that a node originates, not only those that it passes on. This has no effect on the ideal MAC, which has no collisions"`
	HelloJitter     float64    `toml:"hello_jitter" min:"0" max:"0.5" doc:"The share of hello_interval by which a hello may come early"`
	BufferLimit     int        `toml:"buffer_limit" unit:"packets" min:"1" max:"1000000" doc:"How many packets may wait for routes. When the buffer is full, the oldest is dropped"`
	BufferTimeout   world.Time `toml:"buffer_timeout" min:"1ms" doc:"How long a packet may wait for a route"`
	RelayFirstReply bool       `toml:"relay_first_reply" doc:"Pass on the first reply to a request even if it does not improve the relay's own route"`

	// 3. ns-2; see ns2.go. The RFC has NeighbourRoutes and RenewReversePath on, and the rest off or 0.

	NeighbourRoutes     bool       `toml:"neighbour_routes" doc:"A request or a reply makes a route to the neighbour that sent it. ns-2 leaves this rule out"`
	RenewReversePath    bool       `toml:"renew_reverse_path" doc:"Data also renews the routes to its source, its previous hop and its next hop. ns-2 leaves this rule out"`
	ReverseRouteTimeout world.Time `toml:"reverse_route_timeout" min:"0s" max:"1000000s" doc:"A fixed lifetime for the route back to a request's origin, as in ns-2. 0 means the formula of RFC 3561, section 6.5"`
	HoldOff             world.Time `toml:"hold_off" min:"0s" max:"1000000s" doc:"How long a node waits after a failed discovery before it starts another, as in ns-2"`
	ReleaseGap          world.Time `toml:"release_gap" min:"0s" max:"1000s" doc:"The time between buffered packets when a reply releases them, as in ns-2"`
	Sweep               world.Time `toml:"sweep" min:"0s" max:"1000s" doc:"Timeouts are noticed only at multiples of this time, as in ns-2. 0 means that they are noticed at once"`
	LinearBackoff       bool       `toml:"linear_backoff" doc:"The wait for a reply grows linearly with each network-wide request, as in ns-2. The RFC doubles it"`
	LearnTraversalTime  bool       `toml:"learn_traversal_time" doc:"Work out the wait for a reply from the last three discoveries, as in ns-2. A timestamp adds 4 bytes to requests and replies"`
	RememberRing        bool       `toml:"remember_ring" doc:"A new discovery goes on from the last TTL that was used, as in ns-2, and not only from the length of the lost route"`
	KeepInvalid         bool       `toml:"keep_invalid" doc:"Never delete an invalid route, as in ns-2"`
	RaiseOnReply        bool       `toml:"raise_on_reply" doc:"A destination raises its sequence number for every reply, as in ns-2"`
	DropOnBreak         bool       `toml:"drop_on_break" doc:"Drop the packets that are queued for a neighbour when it is lost or sends a route error, as in ns-2. Otherwise they are routed again where possible"`
	DropReturned        bool       `toml:"drop_returned" doc:"Drop a packet that comes back to its source, as in ns-2"`
	NS2Details          bool       `toml:"ns2_details" doc:"Follow ns-2's smaller rules for sequence numbers, lifetimes and precursors. The page on AODV lists them"`

	// 4. OPNET's faults and Chau's corrections; see opnet.go. The RFC has DataKeepsLink on, and the rest off.

	DataKeepsLink      bool `toml:"data_keeps_link" doc:"Data from a neighbour shows that the link is up, as a hello does. OPNET leaves this rule out"`
	RenewAssumedHop    bool `toml:"renew_assumed_hop" doc:"Data renews the route to its source and to the next hop of that route, even if it came from another hop. This is a fault of OPNET"`
	DataAddsPrecursors bool `toml:"data_adds_precursors" doc:"Relayed data makes precursors of its previous hop and its next hop, and makes a route to its source if there is none. This is Chau's correction to OPNET"`
	RenewViaNeighbour  bool `toml:"renew_via_neighbour" doc:"A hello, a request or a reply renews every route through its sender. This is Chau's correction to OPNET"`
}

// Defaults returns the values of RFC 3561, or those of ns-2.35 for its preset. Two values differ from
// the RFC's table because its section 10 asks for that: ActiveRouteTimeout because there is
// link-layer feedback, and TTLStart because there are hellos.
func Defaults(preset netstack.Preset) Parameters {
	p := Parameters{
		ActiveRouteTimeout: 10 * world.Second, NodeTraversalTime: 40 * world.Millisecond, NetDiameter: 35,
		TTLStart: 2, TTLIncrement: 2, TTLThreshold: 7, TimeoutBuffer: 2, RREQRetries: 2, RREQRateLimit: 10, RERRRateLimit: 10,
		Hello: HelloActive, HelloInterval: world.Second, AllowedHelloLoss: 2, LinkFeedback: FeedbackAll,
		LocalRepair: RepairNear, LocalAddTTL: 2, Errors: ErrorsToPrecursors,

		MaxWait: 60 * world.Second, Jitter: 10 * world.Millisecond, JitterOwn: true, HelloJitter: 0.1,
		BufferLimit: 64, BufferTimeout: 30 * world.Second, RelayFirstReply: true,

		NeighbourRoutes: true, RenewReversePath: true, DataKeepsLink: true, // rules of the RFC that ns-2 or OPNET leaves out
	}
	if preset == netstack.NS2 {
		p.ns2Defaults()
	}
	return p
}

// Validate reports settings that contradict each other.
func (p *Parameters) Validate() error {
	if p.PathDiscoveryTime > 0 && p.PathDiscoveryTime <= 2*p.Jitter {
		return world.BadSetting("path_discovery_time", "must be above twice jitter, or a node could forget a request before its neighbours have relayed it")
	}
	return nil
}

// LoopFree reports whether these settings keep the RFC's promise of no routing loops. Chau's two
// corrections, RenewAssumedHop and ns-2's local repair do not, because they make or keep routes
// without checking a sequence number.
func (p *Parameters) LoopFree() bool {
	return !p.DataAddsPrecursors && !p.RenewViaNeighbour && !p.RenewAssumedHop && p.LocalRepair != RepairPastHalfway
}

// NetTraversalTime is the RFC's NET_TRAVERSAL_TIME.
func (p *Parameters) NetTraversalTime() world.Time {
	return 2 * p.NodeTraversalTime * world.Time(p.NetDiameter)
}

// RingTraversalTime is the RFC's RING_TRAVERSAL_TIME for a TTL.
func (p *Parameters) RingTraversalTime(ttl int) world.Time {
	return 2 * p.NodeTraversalTime * world.Time(ttl+p.TimeoutBuffer)
}

// HelloLifetime is how long a neighbour may stay silent.
func (p *Parameters) HelloLifetime() world.Time { return p.HelloInterval.Scale(p.AllowedHelloLoss) }

func (p *Parameters) myRouteTimeout() world.Time {
	return orFormula(p.MyRouteTimeout, 2*p.ActiveRouteTimeout)
}

func (p *Parameters) reverseRouteTimeout(hops int) world.Time {
	formula := 2*p.NetTraversalTime() - 2*world.Time(hops)*p.NodeTraversalTime
	return orFormula(p.ReverseRouteTimeout, max(formula, p.NodeTraversalTime))
}

func (p *Parameters) pathDiscoveryTime() world.Time {
	return orFormula(p.PathDiscoveryTime, 2*p.NetTraversalTime())
}

func (p *Parameters) deletePeriod() world.Time {
	return orFormula(p.DeletePeriod, 5*max(p.ActiveRouteTimeout, p.HelloInterval))
}

func (p *Parameters) maxRepairTTL() int { return orFormula(p.MaxRepairTTL, 3*p.NetDiameter/10) }

func orFormula[T int | world.Time](set, formula T) T {
	if set == 0 {
		return formula
	}
	return set
}
