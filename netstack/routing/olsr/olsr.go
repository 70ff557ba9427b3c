// Package olsr is Optimized Link State Routing (Clausen and Jacquet, RFC 3626, 2003), for nodes with
// one interface. Section numbers in the comments are the RFC's.
//
// The messages are exported so that an observer of packets can read them. A level sets the parameters,
// under [routing.olsr].
package olsr

import (
	"manetsim/netstack"
	"manetsim/world"
)

// The values of willingness that have a name (18.8).
const (
	willNever   = 0
	willDefault = 3
	willAlways  = 7
)

type parameters struct {
	HelloInterval world.Time `toml:"hello_interval" min:"10ms" max:"1000s" doc:"The longest time between two HELLO messages of a node"`
	TCInterval    world.Time `toml:"tc_interval" min:"10ms" max:"1000s" doc:"The longest time between two topology control (TC) messages of a node"`
	HoldIntervals float64    `toml:"hold_intervals" above:"1" max:"100" doc:"The information in a HELLO or a TC stays valid for this many of its intervals"`
	DupHoldTime   world.Time `toml:"dup_hold_time" min:"1s" max:"1000000s" doc:"How long a node remembers a flooded message, so that it can ignore later copies"`
	Jitter        float64    `toml:"jitter" min:"0" max:"0.5" doc:"The largest jitter, as a share of hello_interval. A node's own message leaves up to this much early, and a relayed message waits up to this long"`
	PacketBytes   int        `toml:"packet_bytes" min:"1" max:"65507" doc:"Waiting messages share one packet up to this size. A longer message gets a packet of its own"`
	Willingness   int        `toml:"willingness" min:"0" max:"7" doc:"How willing a node is to relay for others, from 0 (never) to 7 (always)"`

	LinkFeedback bool `toml:"link_feedback" doc:"If true, a link is lost at once when the MAC or ARP cannot reach the neighbour, and its packets are routed again"`

	Hysteresis        bool    `toml:"hysteresis" doc:"If true, a link is used only while enough of the neighbour's packets arrive"`
	HystScaling       float64 `toml:"hyst_scaling" above:"0" max:"1" doc:"With hysteresis, the weight of each received or missed packet in the quality of a link"`
	HystThresholdHigh float64 `toml:"hyst_threshold_high" min:"0" max:"0.999" doc:"With hysteresis, a link is taken into use when its quality rises above this"`
	HystThresholdLow  float64 `toml:"hyst_threshold_low" min:"0" max:"0.999" doc:"With hysteresis, a link is given up when its quality falls below this"`
}

// Protocol describes "olsr".
func Protocol() netstack.Protocol {
	return netstack.Protocol{
		Name:     "olsr",
		About:    "Optimized Link State Routing, RFC 3626: chosen relays flood the topology, and every node works out all routes",
		Defaults: defaults,
	}
}

// defaults are those of section 18. ns-2 has no OLSR of its own, and ns-3's has no link feedback.
func defaults(preset netstack.Preset) netstack.Parameters {
	return &parameters{
		HelloInterval: 2 * world.Second, TCInterval: 5 * world.Second, HoldIntervals: 3, DupHoldTime: 30 * world.Second,
		Jitter: 0.25, PacketBytes: 1472, Willingness: willDefault, LinkFeedback: preset != netstack.NS2,
		HystScaling: 0.5, HystThresholdHigh: 0.8, HystThresholdLow: 0.3,
	}
}

func (p *parameters) neighbourHoldTime() world.Time { return p.HelloInterval.Scale(p.HoldIntervals) }
func (p *parameters) topologyHoldTime() world.Time  { return p.TCInterval.Scale(p.HoldIntervals) }
func (p *parameters) maxJitter() world.Time         { return p.HelloInterval.Scale(p.Jitter) }

// Validate reports settings that contradict each other.
func (p *parameters) Validate() error {
	if p.maxJitter() > p.TCInterval/2 {
		return world.BadSetting("tc_interval", "must be at least twice the longest jitter, %v; shorten hello_interval or jitter too", p.maxJitter())
	}
	if p.HystThresholdLow > p.HystThresholdHigh {
		return world.BadSetting("hyst_threshold_low", "must not be above hyst_threshold_high, %g", p.HystThresholdHigh)
	}
	return nil
}

// TableBytes implements netstack.TableSizer. It is from the peak of a run of 1,000 moving nodes.
func (*parameters) TableBytes(nodes int) int64 {
	const bytesPerOriginator = 200
	return int64(nodes) * bytesPerOriginator
}

// Deploy implements netstack.Parameters. While a change spreads, nodes know different topologies, so
// routes can loop.
func (p *parameters) Deploy(*netstack.Network) netstack.Deployment {
	shared := &workspace{}
	return netstack.Deployment{NewRouter: func(node *netstack.Node) netstack.Router { return newRouter(node, p, shared) }}
}
