// Package lmd is AODV with link merge and redundancy deletion (Otchere, 2018).
//
// Route discovery is AODV's. The members of a route put their height, which is their number of hops
// from the source, in their hellos. A bystander that hears two members is a JointNode, and offers
// itself to the upstream one. After a break, that member puts it into the route, which is a merge.
// A member that hears another one further down the route skips the nodes between, which is a deletion.
package lmd

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// NominationMode says when a JointNode offers itself. The thesis has all three, in different places.
type NominationMode string

// The nomination modes.
const (
	Periodic     NominationMode = "periodic"
	EachHello    NominationMode = "each-hello"
	NewNeighbour NominationMode = "new-neighbour"
)

// Parameters are AODV's settings and those of the two repairs.
type Parameters struct {
	aodv.Parameters

	Merge             bool    `toml:"merge" doc:"Repair a broken route by putting a JointNode into it"`
	Deletion          bool    `toml:"deletion" doc:"Send straight to a member further down the route as soon as it is heard"`
	LoopGuard         bool    `toml:"loop_guard" doc:"Refuse a merge or a deletion that could form a loop. With false, the rules are exactly those of the thesis"`
	PreviousFromHello bool    `toml:"previous_from_hello" doc:"A member that hears another one further up the route takes it as its previous hop at once. With false, it waits for data from that member"`
	SignalThreshold   float64 `toml:"signal_threshold" unit:"dB" min:"0" max:"200" doc:"A merge or a deletion uses a new link only if its signal is this far above the weakest one that can be decoded. 0 allows every link"`
	Fallback          bool    `toml:"fallback" doc:"Use local_repair for a break that has no JointNode. With false, merge turns local_repair off"`

	Nominate             NominationMode `toml:"nominate" oneof:"periodic,each-hello,new-neighbour" doc:"When a JointNode offers itself: on a timer, on each hello from a member, or when it hears a new member"`
	BroadcastNominations bool           `toml:"broadcast_nominations" doc:"Broadcast nominations, as the thesis's code does. Its text says that they are unicast"`
	BroadcastBackOffs    bool           `toml:"broadcast_back_offs" doc:"Broadcast a back-off, so that every JointNode obeys it. With false, only the rejected JointNode is told"`
	NominationInterval   world.Time     `toml:"nom_interval" min:"1ms" max:"100000s" doc:"The mean time between periodic nominations. Each gap is drawn from 0.75 to 1.25 times this"`
	JointNodeLifetime    world.Time     `toml:"jointnode_lifetime" min:"1ms" max:"1000000s" doc:"How long a nomination is kept"`
	JointNodes           int            `toml:"jointnodes" unit:"nodes" min:"1" max:"1000" doc:"How many JointNodes a member keeps"`
	BackOff              world.Time     `toml:"back_off" min:"0s" max:"1000000s" doc:"How long a rejected JointNode sends no nominations"`
	MergeWait            world.Time     `toml:"merge_wait" min:"100us" max:"1000s" doc:"How long a JointNode has to acknowledge a merge"`
	RepairTimeout        world.Time     `toml:"repair_timeout" min:"100us" max:"1000s" doc:"For how long a member tries its JointNodes, one after another"`
}

// Protocols describes "aodv-lmd".
func Protocols() netstack.Protocols {
	return netstack.Protocols{{
		Name:     "aodv-lmd",
		About:    "AODV that repairs a broken route with a nearby node, the JointNode, and skips relays that are not needed",
		Base:     "aodv",
		Keeps:    []string{"hello"},
		Defaults: defaults,
	}}
}

// defaults follow the thesis's code where its text differs.
func defaults(preset netstack.Preset) netstack.Parameters {
	p := &Parameters{
		Parameters: aodv.Defaults(preset), Merge: true, Deletion: true, LoopGuard: true,
		PreviousFromHello: true, Nominate: NewNeighbour, BroadcastNominations: true, BroadcastBackOffs: true,
		NominationInterval: world.Second, JointNodeLifetime: 4500 * world.Millisecond, JointNodes: 3,
		BackOff: 3 * world.Second, MergeWait: 70 * world.Millisecond, RepairTimeout: 300 * world.Millisecond,
	}
	p.Hello = aodv.HelloActive
	return p
}

// Validate reports settings that contradict each other.
func (p *Parameters) Validate() error {
	if p.Hello == aodv.HelloOff {
		return world.BadSetting("hello", "cannot be off, because aodv-lmd carries heights in hellos")
	}
	return p.Parameters.Validate()
}

// Deploy implements netstack.Parameters.
func (p *Parameters) Deploy(network *netstack.Network) netstack.Deployment {
	base := p.Parameters
	if p.Merge && !p.Fallback {
		base.LocalRepair = aodv.RepairOff
	}
	routers := world.StoreOf[*router](network.World())
	return netstack.Deployment{
		NewRouter: func(node *netstack.Node) netstack.Router {
			r := newRouter(node, p, &base)
			r.allRouters = routers
			routers.Set(node.ID(), r)
			return r.engine
		},
		LoopFree: p.LoopFree() && (p.LoopGuard || !p.Merge && !p.Deletion),
	}
}
