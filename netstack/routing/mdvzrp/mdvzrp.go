// Package mdvzrp is the Multipath Distance Vector Zone Routing Protocol (Ibrahim, 2011).
//
// Neighbours exchange changes to their tables as far as a zone reaches, and ask for what lies beyond
// it. A node keeps several disjoint routes to a destination and falls back on the next when one
// breaks. Routes have no age and no sequence number, so they can form loops, which are counted.
package mdvzrp

import (
	"math"

	"manetsim/netstack"
	"manetsim/world"
)

// Version is one of the thesis's two designs.
type Version string

// The versions.
const (
	V1 Version = "v1" // purely proactive: no zone and no requests, and every change is sent at once
	V2 Version = "v2"
)

// Parameters are MDVZRP's settings.
type Parameters struct {
	Version Version `toml:"version" selects:"true" oneof:"v1,v2" doc:"Which of the thesis's two designs to use. v1 has no zone and no requests, sends each change at once and treats a link as the same in both directions"`

	Period           world.Time `toml:"period" min:"10ms" max:"1000000s" doc:"The longest time that a node stays silent before it sends a beacon or an update. Each gap is drawn between 0.75 and 1 times this"`
	FirstBeacon      world.Time `toml:"first_beacon" min:"0s" max:"1000000s" doc:"A node sends its first beacon at a random moment within this time after it starts"`
	NeighbourTimeout world.Time `toml:"neighbour_timeout" min:"10ms" max:"1000000s" doc:"A neighbour is lost if no routing packet comes from it for this long"`
	Jitter           world.Time `toml:"jitter" min:"0s" max:"1000s" doc:"The longest random delay before a broadcast"`

	RREQThreshold int        `toml:"rreq_threshold" for:"v2" unit:"hops" min:"0" max:"249" doc:"How far a route request travels. 0 means the field's longer side divided by the radio range, rounded up"`
	RREQTimeout   world.Time `toml:"rreq_timeout" for:"v2" min:"1ms" max:"1000000s" doc:"The shortest time between two requests for the same destination"`
	ZoneRadius    int        `toml:"zone_radius" for:"v2" unit:"hops" min:"0" max:"249" doc:"The longest route that a node can learn from updates. 0 means the same as rreq_threshold"`
	FullDumps     bool       `toml:"frip" for:"v2" doc:"If true, a node sends each new neighbour a full dump of its best routes, as v1 always does. In a dense network this overloads the channel"`

	DisjointLastLink bool `toml:"disjoint_last_link" doc:"If true, two routes to a destination may not end in the same link"`
	Repairs          bool `toml:"repairs" doc:"If true, four rules are added that remove or avoid broken routes. If false, the protocol follows the thesis exactly"`
	BufferLimit      int  `toml:"buffer_limit" unit:"packets" min:"1" max:"1000000" doc:"How many packets may wait for a route to each destination. If the buffer is full, the oldest is dropped"`
}

// Protocols describes "mdvzrp".
func Protocols() netstack.Protocols {
	return netstack.Protocols{{
		Name:  "mdvzrp",
		About: "Multipath Distance Vector Zone Routing: updates within a zone, requests beyond it, and backup routes",
		Defaults: func(netstack.Preset) netstack.Parameters {
			return &Parameters{
				Version: V2, Period: 15 * world.Second, FirstBeacon: 2 * world.Second, NeighbourTimeout: 45 * world.Second,
				Jitter: 10 * world.Millisecond, RREQTimeout: 1600 * world.Millisecond, DisjointLastLink: true, Repairs: true, BufferLimit: 64,
			}
		},
	}}
}

// Validate reports settings that contradict each other.
func (p *Parameters) Validate() error {
	if p.NeighbourTimeout <= p.Period {
		return world.BadSetting("neighbour_timeout", "must be above the period, %v, because otherwise a neighbour would be lost between two of its beacons", p.Period)
	}
	return nil
}

// Deploy implements netstack.Parameters.
func (p *Parameters) Deploy(network *netstack.Network) netstack.Deployment {
	resolved := *p
	if p.RREQThreshold == 0 { // the thesis's table 6.5
		field := network.Field().Size()
		reach, _ := network.Ranges()
		resolved.RREQThreshold = int(min(math.Ceil(max(field.X, field.Y)/float64(reach)), longestRoute))
	}
	switch {
	case p.Version == V1:
		resolved.ZoneRadius, resolved.FullDumps = longestRoute, true
	case p.ZoneRadius == 0:
		resolved.ZoneRadius = resolved.RREQThreshold
	}
	return netstack.Deployment{NewRouter: func(node *netstack.Node) netstack.Router { return newRouter(node, &resolved) }}
}
