// Package dsr is Dynamic Source Routing (Johnson, Hu and Maltz, RFC 4728, 2007). Section numbers in
// the comments are the RFC's.
//
// ns-2.35 departs from the RFC in many small ways. What the two share is in the router, and the rest
// is behind the interface variant, in rfc.go and ns2.go.
//
// Header is exported so that an observer of packets can read it. A level sets the parameters, under [routing.dsr].
package dsr

import (
	"manetsim/netstack"
	"manetsim/world"
)

type variantName string

const (
	rfcVariant variantName = "rfc4728"
	ns2Variant variantName = "ns2"
)

type parameters struct {
	Variant variantName `toml:"variant" oneof:"rfc4728,ns2" doc:"Whose rules to follow where RFC 4728 and ns-2 differ. They differ in what is cached, the back-off, the handling of a broken link, the interface queue and the header sizes"`

	// The RFC's variables (9).
	DiscoveryHopLimit     int        `toml:"discovery_hop_limit" unit:"hops" min:"1" max:"63" doc:"The longest route. A header has room for 63 hops"`
	BroadcastJitter       world.Time `toml:"broadcast_jitter" min:"0s" max:"1000s" doc:"The longest random delay before a request, and before a reply to one"`
	RouteCacheTimeout     world.Time `toml:"route_cache_timeout" min:"1ms" doc:"A cached route that is neither used nor heard of for this long is forgotten"`
	SendBufferTimeout     world.Time `toml:"send_buffer_timeout" min:"1ms" max:"1000000s" doc:"How long a packet may wait for a route"`
	RequestPeriod         world.Time `toml:"request_period" min:"1ms" max:"1000000s" doc:"How long a source waits for a reply after its first flood. The wait doubles with each flood. Under the variant ns2 it grows four times with each search"`
	MaxRequestPeriod      world.Time `toml:"max_request_period" min:"1ms" max:"1000000s" doc:"The longest wait for a reply after a flood"`
	NonpropRequestTimeout world.Time `toml:"nonprop_request_timeout" min:"1ms" max:"1000s" doc:"How long a source waits for a reply after it has asked only its neighbours"`
	GratReplyHoldoff      world.Time `toml:"grat_reply_holdoff" min:"0s" max:"1000000s" doc:"The shortest time between two gratuitous replies that offer the same shorter route"`
	MaxSalvageCount       int        `toml:"max_salvage_count" min:"0" max:"15" doc:"How many times relays may give one packet a new route. 0 turns salvaging off"`

	// The RFC's optional features.
	NonpropRequests bool       `toml:"nonprop_requests" doc:"If true, a source asks its neighbours before it floods a request"`
	CachedReplies   bool       `toml:"cached_replies" doc:"If true, a relay may answer a request from its route cache"`
	Overhearing     bool       `toml:"overhearing" doc:"If true, a node learns routes from packets that are addressed to other nodes"`
	RouteShortening bool       `toml:"route_shortening" doc:"If true, a relay that overhears a packet earlier than the route expects tells the source about the shorter route. This needs overhearing"`
	ErrorSpreading  world.Time `toml:"error_spreading" min:"0s" max:"1000000s" doc:"For this long after a route error, a source adds the error to its requests. 0 turns this off"`
	FlowState       bool       `toml:"flow_state" doc:"If true, relays remember a route, so that most packets do not need to carry it"`

	// What the RFC leaves open.
	CacheRoutes     int        `toml:"cache_routes" unit:"routes" min:"1" max:"10000" doc:"How many routes a node can cache that it has asked for or used"`
	CacheHints      int        `toml:"cache_hints" unit:"routes" min:"1" max:"10000" doc:"How many routes a node can cache that it has only seen in other nodes' packets"`
	SendBufferLimit int        `toml:"send_buffer_limit" unit:"packets" min:"1" max:"1000000" doc:"How many packets may wait for a route. If the buffer is full, the oldest is dropped"`
	ReleaseGap      world.Time `toml:"release_gap" min:"0s" max:"1000s" doc:"When a route is found, the waiting packets are sent this far apart"`
}

// Protocol describes "dsr".
func Protocol() netstack.Protocol {
	return netstack.Protocol{
		Name:     "dsr",
		About:    "Dynamic Source Routing, RFC 4728: each packet carries its route, and nodes cache what they hear",
		Defaults: defaults,
	}
}

func defaults(preset netstack.Preset) netstack.Parameters {
	p := &parameters{
		Variant: rfcVariant, DiscoveryHopLimit: 63, BroadcastJitter: 10 * world.Millisecond,
		RouteCacheTimeout: 300 * world.Second, SendBufferTimeout: 30 * world.Second,
		RequestPeriod: 500 * world.Millisecond, MaxRequestPeriod: 10 * world.Second, NonpropRequestTimeout: 30 * world.Millisecond,
		GratReplyHoldoff: world.Second, MaxSalvageCount: 15,
		NonpropRequests: true, CachedReplies: true, Overhearing: true, RouteShortening: true, ErrorSpreading: world.Second,
		CacheRoutes: 30, CacheHints: 64, SendBufferLimit: 64,
	}
	if preset == netstack.NS2 {
		p.Variant, p.DiscoveryHopLimit, p.RouteCacheTimeout = ns2Variant, 15, world.Never
		p.FlowState, p.ReleaseGap = true, 30*world.Millisecond
	}
	return p
}

// Validate reports settings that contradict each other.
func (p *parameters) Validate() error {
	if p.MaxRequestPeriod < p.RequestPeriod {
		return world.BadSetting("max_request_period", "must be at least the request_period, %v", p.RequestPeriod)
	}
	return nil
}

// Deploy implements netstack.Parameters. A source route never loops, but the nodes' caches need
// not agree with each other, so there is no promise about next hops.
func (p *parameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: func(node *netstack.Node) netstack.Router { return newRouter(node, p) }}
}
