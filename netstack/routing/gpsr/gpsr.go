// Package gpsr is Greedy Perimeter Stateless Routing (Karp and Kung, "GPSR: Greedy Perimeter
// Stateless Routing for Wireless Networks", 2000). Section numbers in the comments are the paper's.
package gpsr

import (
	"manetsim/netstack"
	"manetsim/world"
)

type planarGraph string

const (
	relativeNeighbourhood planarGraph = "rng"
	gabriel               planarGraph = "gabriel"
)

type parameters struct {
	BeaconInterval   world.Time  `toml:"beacon_interval" min:"10ms" max:"1000000s" doc:"The mean time between beacons. Each gap is drawn from 0.5 to 1.5 times this"`
	TimeoutIntervals float64     `toml:"timeout_intervals" above:"1.5" max:"1000" doc:"A neighbour is forgotten after this many beacon intervals of silence"`
	Perimeter        bool        `toml:"perimeter" doc:"Use perimeter mode to go around a void. Without it, a packet is dropped where no neighbour is nearer to its destination"`
	Graph            planarGraph `toml:"graph" oneof:"rng,gabriel" doc:"The planar graph for perimeter mode. It is the relative neighbourhood graph or the Gabriel graph, which has more links"`
	LinkFeedback     bool        `toml:"link_feedback" doc:"A neighbour is forgotten when the MAC or ARP gives up on it, and its packets are routed again"`
	PositionsOnData  bool        `toml:"positions_on_data" doc:"A data packet carries its sender's position to every node that hears it, and so takes the place of a beacon"`
	WithinRange      bool        `toml:"within_range" doc:"Ignore a node that is heard from beyond this node's own range, because that link would work in one direction only"`
	UpdatePeriod     world.Time  `toml:"update_period" min:"0s" max:"1000000s" doc:"How often a node tells the location service where it is. With 0, a source always knows the exact position"`
}

// Protocol describes "gpsr".
func Protocol() netstack.Protocol {
	return netstack.Protocol{
		Name:  "gpsr",
		About: "Greedy Perimeter Stateless Routing: each hop goes to the neighbour nearest to the destination, or around a void",
		Defaults: func(netstack.Preset) netstack.Parameters {
			return &parameters{
				BeaconInterval: 1500 * world.Millisecond, TimeoutIntervals: 4.5, Perimeter: true, Graph: relativeNeighbourhood,
				LinkFeedback: true, PositionsOnData: true, WithinRange: true,
			}
		},
	}
}

// Deploy implements netstack.Parameters. A packet in perimeter mode can visit a node twice, so GPSR does
// not promise freedom from loops.
func (p *parameters) Deploy(network *netstack.Network) netstack.Deployment {
	locations := network.Locations()
	return netstack.Deployment{NewRouter: func(node *netstack.Node) netstack.Router {
		locations.Enrol(node, p.UpdatePeriod)
		return newRouter(node, p, locations)
	}}
}

// CanMisbehave implements netstack.Misbehaver. GPSR never searches, and no false position is the
// nearest to every destination, so it has neither a flooder nor a black hole.
func (*parameters) CanMisbehave(kind netstack.MisbehaviourKind) bool { return kind == netstack.Selfish }
