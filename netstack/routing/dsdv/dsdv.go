// Package dsdv is Destination-Sequenced Distance-Vector routing (Perkins and Bhagwat, "Highly
// Dynamic Destination-Sequenced Distance-Vector Routing (DSDV) for Mobile Computers", 1994).
//
// The paper gives no constants and leaves the timing of updates open. In those matters this package follows ns-2.35.
package dsdv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// Parameters are DSDV's settings.
type Parameters struct {
	Period           world.Time `toml:"period" min:"10ms" max:"1000000s" doc:"The longest time between two full dumps. Each gap is drawn between 0.75 and 1 times this"`
	FirstUpdate      world.Time `toml:"first_update" min:"0s" max:"1000000s" doc:"A node sends its first full dump at a random moment within this time after it starts"`
	NeighbourTimeout world.Time `toml:"neighbour_timeout" min:"10ms" max:"1000000s" doc:"A neighbour is lost if no update comes from it for this long"`
	TriggerGap       world.Time `toml:"trigger_gap" min:"1ms" max:"1000000s" doc:"A triggered update waits until this long after the previous update"`
	Jitter           world.Time `toml:"jitter" min:"0s" max:"1000s" doc:"The longest random delay before an update is sent"`
	UpdateEntries    int        `toml:"update_entries" unit:"routes" min:"1" max:"5000" doc:"The most routes in one packet. A longer update is sent as several packets"`

	SettlingTime   world.Time `toml:"settling_time" min:"0s" max:"1000000s" doc:"The first estimate of the time between the first and the best route with one sequence number. A changed route is advertised after twice the estimate"`
	SettlingMemory float64    `toml:"settling_memory" min:"0" max:"1" doc:"The weight of the old estimate of the settling time when a new measurement is added"`

	LinkFeedback bool `toml:"link_feedback" doc:"If true, a neighbour is also lost when the MAC or ARP cannot reach it, and its packets are routed again"`
	BufferLimit  int  `toml:"buffer_limit" unit:"packets" min:"1" max:"1000000" doc:"How many packets may wait for a route to each destination. If the buffer is full, the oldest is dropped"`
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
		return world.BadSetting("neighbour_timeout", "must be above the period, %v, because otherwise a neighbour would be lost between two of its full dumps", p.Period)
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
