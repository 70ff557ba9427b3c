// Package dsdv is Destination-Sequenced Distance-Vector routing (Perkins and Bhagwat, "Highly
// Dynamic Destination-Sequenced Distance-Vector Routing (DSDV) for Mobile Computers", 1994).
//
// The paper gives no constants and leaves the timing of updates open. There it behaves as ns-2.35 does.
package dsdv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// Parameters are DSDV's settings.
type Parameters struct {
	Period           world.Time `toml:"period" min:"10ms" max:"1000000s" doc:"Longest time between full dumps; each gap is drawn from 0.75 to 1 times this"`
	FirstUpdate      world.Time `toml:"first_update" min:"0s" max:"1000000s" doc:"A node's first full dump comes at random within this time of its start"`
	NeighbourTimeout world.Time `toml:"neighbour_timeout" min:"10ms" max:"1000000s" doc:"Time without an update after which a neighbour is lost"`
	TriggerGap       world.Time `toml:"trigger_gap" min:"1ms" max:"1000000s" doc:"Least time from any update to a triggered one"`
	Jitter           world.Time `toml:"jitter" min:"0s" max:"1000s" doc:"Longest random delay of an update"`
	UpdateEntries    int        `toml:"update_entries" unit:"routes" min:"1" max:"5000" doc:"A longer update leaves as several packets"`

	SettlingTime   world.Time `toml:"settling_time" min:"0s" max:"1000000s" doc:"First guess of the time from a sequence number's first route to its best. A change is advertised after twice the estimate"`
	SettlingMemory float64    `toml:"settling_memory" min:"0" max:"1" doc:"Weight of the old estimate against each new measurement"`

	LinkFeedback bool `toml:"link_feedback" doc:"A neighbour is also lost when the MAC or ARP gives up on it, and its packets are routed again"`
	BufferLimit  int  `toml:"buffer_limit" unit:"packets" min:"1" max:"1000000" doc:"Packets that may wait for a route, for each destination; the oldest goes first"`
}

// Protocols describes "dsdv".
func Protocols() netstack.Protocols {
	return netstack.Protocols{{
		Name:     "dsdv",
		About:    "Destination-Sequenced Distance-Vector routing: every node keeps a route to every other",
		Defaults: defaults,
	}}
}

func defaults(preset netstack.Preset) netstack.Parameters {
	p := &Parameters{
		Period: 15 * world.Second, FirstUpdate: 2 * world.Second, NeighbourTimeout: 45 * world.Second,
		TriggerGap: world.Second, Jitter: 10 * world.Millisecond,
		UpdateEntries: 189, // they fill the largest 802.11 frame
		SettlingTime:  6 * world.Second, SettlingMemory: 0.875, LinkFeedback: true, BufferLimit: 5,
	}
	if preset == netstack.NS2 {
		p.UpdateEntries, p.LinkFeedback = 255, false
	}
	return p
}

// Validate reports settings that contradict each other.
func (p *Parameters) Validate() error {
	if p.NeighbourTimeout <= p.Period {
		return world.BadSetting("neighbour_timeout", "must be above the period, %v, or a neighbour is lost between two of its dumps", p.Period)
	}
	if p.Jitter >= p.Period/2 {
		return world.BadSetting("jitter", "must be below half the period, %v", p.Period)
	}
	return nil
}

// TableBytes implements netstack.TableSizer.
func (*Parameters) TableBytes(nodes int) int64 {
	const bytesPerRoute = 55
	return int64(nodes) * bytesPerRoute
}

// Deploy implements netstack.Parameters.
func (p *Parameters) Deploy(*netstack.Network) netstack.Deployment {
	scratch := &shared{}
	return netstack.Deployment{
		NewRouter: func(node *netstack.Node) netstack.Router { return newRouter(node, p, scratch) },
		LoopFree:  true,
	}
}
