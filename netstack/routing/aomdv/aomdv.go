// Package aomdv is Ad hoc On-demand Multipath Distance Vector routing (Marina and Das, "On-demand
// Multipath Distance Vector Routing in Ad Hoc Networks", 2001, and "Ad hoc on-demand multipath
// distance vector routing", 2006). Where the two papers differ, it follows the later.
//
// It does not use the AODV engine, because it replaces that engine's table and its rules for
// requests and replies. The constants that the papers leave open are those of ns-2.35.
//
// The messages are exported so that an observer of packets can read them. A level sets the parameters,
// under [routing.aomdv].
package aomdv

import (
	"manetsim/netstack"
	"manetsim/world"
)

type disjointness string

const nodeDisjoint disjointness = "node"

type parameters struct {
	// The paths.
	Disjoint           disjointness `toml:"disjoint" oneof:"link,node" doc:"Whether the paths from one node to one destination must share no link, or no node"`
	MaxPaths           int          `toml:"max_paths" unit:"paths" min:"1" max:"100" doc:"How many paths a node keeps for each destination"`
	MaxExtraHops       int          `toml:"max_extra_hops" unit:"hops" min:"0" max:"255" doc:"How much longer than the shortest path another path may be"`
	DestinationReplies int          `toml:"destination_replies" min:"0" max:"1000" doc:"How many copies of one request its destination answers at most, as in the 2001 paper. 0 means no limit, as in the 2006 paper"`

	ActiveRouteTimeout  world.Time `toml:"active_route_timeout" min:"1ms" max:"1000000s" doc:"How long a path lasts after the reply that made it, or after its last packet"`
	ReverseRouteTimeout world.Time `toml:"reverse_route_timeout" min:"1ms" max:"1000000s" doc:"How long a path lasts after the request that made it, and how long that request is remembered"`

	// Finding that a link has broken.
	LinkFeedback     bool       `toml:"link_feedback" doc:"If true, a link is broken when the MAC or ARP cannot reach the neighbour, and its packets take another path. The AOMDV of ns-2.35 has this off"`
	Hello            bool       `toml:"hello" doc:"If true, a node sends hellos while others may have paths through it, so that they can remove a broken path before they need it"`
	HelloInterval    world.Time `toml:"hello_interval" min:"10ms" max:"1000000s" doc:"The mean time between two hellos. Each gap is drawn between 0.75 and 1.25 times this"`
	NeighbourTimeout world.Time `toml:"neighbour_timeout" min:"10ms" max:"1000000s" doc:"With hellos, a link is broken if nothing comes from the neighbour for this long"`

	// The search, as in AODV.
	NetDiameter       int        `toml:"net_diameter" unit:"hops" min:"1" max:"255" doc:"The TTL of a request that floods the whole network"`
	TTLStart          int        `toml:"ttl_start" unit:"hops" min:"1" max:"255" doc:"The TTL of the first request for a new destination"`
	TTLIncrement      int        `toml:"ttl_increment" unit:"hops" min:"1" max:"255" doc:"How much the TTL grows with each ring of a search. A search for a lost route starts at the old length plus this"`
	TTLThreshold      int        `toml:"ttl_threshold" unit:"hops" min:"0" max:"255" doc:"The largest TTL of a ring, after which the whole network is flooded. 0 turns the expanding ring search off"`
	RequestRetries    int        `toml:"rreq_retries" min:"0" max:"16" doc:"How many times a flood of the whole network is repeated before the waiting packets are dropped. The wait doubles each time"`
	NodeTraversalTime world.Time `toml:"node_traversal_time" min:"1ms" max:"1000s" doc:"An estimate of the time for one hop, from which the wait for a reply is worked out"`
	Jitter            world.Time `toml:"jitter" min:"0s" max:"1000s" doc:"The longest random delay before a request or an error"`

	BufferLimit   int        `toml:"buffer_limit" unit:"packets" min:"1" max:"1000000" doc:"How many packets may wait for a route. If the buffer is full, the oldest is dropped"`
	BufferTimeout world.Time `toml:"buffer_timeout" min:"1ms" max:"1000000s" doc:"How long a packet may wait for a route"`
	ReleaseGap    world.Time `toml:"release_gap" min:"0s" max:"1000s" doc:"When a route is found, the waiting packets are sent this far apart"`
	ExtraBytes    int        `toml:"extra_bytes" min:"0" max:"1000" doc:"Bytes added to each request, reply and hello, such as the time stamp that ns-2 sends"`
}

// Protocol describes "aomdv".
func Protocol() netstack.Protocol {
	return netstack.Protocol{
		Name:     "aomdv",
		About:    "Multipath AODV: one search finds several disjoint paths, and a node switches when one breaks",
		Defaults: defaults,
	}
}

func defaults(preset netstack.Preset) netstack.Parameters {
	p := &parameters{
		Disjoint: "link", MaxPaths: 3, MaxExtraHops: 1,
		ActiveRouteTimeout: 10 * world.Second, ReverseRouteTimeout: 6 * world.Second,
		LinkFeedback: true, Hello: true, HelloInterval: world.Second, NeighbourTimeout: 4500 * world.Millisecond,
		NetDiameter: 35, TTLStart: 2, TTLIncrement: 2, TTLThreshold: 7, RequestRetries: 2,
		NodeTraversalTime: 40 * world.Millisecond, Jitter: 10 * world.Millisecond,
		BufferLimit: 64, BufferTimeout: 30 * world.Second,
	}
	if preset == netstack.NS2 {
		p.NetDiameter, p.TTLStart, p.RequestRetries, p.NodeTraversalTime = 30, 30, 3, 30*world.Millisecond
		p.ReleaseGap, p.ExtraBytes = 10*world.Millisecond, 4
	}
	return p
}

// Validate reports settings that contradict each other.
func (p *parameters) Validate() error {
	if longestGap := p.HelloInterval + p.HelloInterval/4; p.Hello && p.NeighbourTimeout <= longestGap {
		return world.BadSetting("neighbour_timeout", "must be above the longest gap between two hellos, %v", longestGap)
	}
	return nil
}

// Warnings implements netstack.Warner.
func (p *parameters) Warnings() []string {
	if !p.Hello && !p.LinkFeedback {
		return []string{"AOMDV has hello and link_feedback both off, so it will never notice a broken link"}
	}
	return nil
}

// Deploy implements netstack.Parameters.
func (p *parameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{
		NewRouter: func(node *netstack.Node) netstack.Router { return newRouter(node, p) },
		LoopFree:  true,
	}
}
