// Watchdog is manetsim with one more protocol: AODV in which a node listens whether its next hop
// passes each packet on, and avoids one that does not (Marti, Giuli, Lai and Baker, "Mitigating Routing
// Misbehavior in Mobile Ad Hoc Networks", 2000).
//
//	go run . run black-hole --protocol aodv,watchdog
//	go run . play black-hole --protocol watchdog
//
// It also shows a component of your own, which the inspector lists, and a system that runs on each tick.
package main

import (
	"fmt"
	"slices"

	"manetsim/cli"
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

func main() { cli.Main(watchdog) }

var watchdog = netstack.Protocol{
	Name:  "watchdog",
	About: "AODV whose nodes avoid a next hop that drops their packets",
	Base:  "aodv",
	Defaults: func(preset netstack.Preset) netstack.Parameters {
		return &parameters{Parameters: aodv.Defaults(preset), Timeout: 500 * world.Millisecond, Threshold: 5}
	},
}

type parameters struct {
	aodv.Parameters
	Timeout   world.Time `toml:"timeout" above:"0s" doc:"How long a next hop may take to pass a packet on"`
	Threshold int        `toml:"threshold" min:"1" doc:"A next hop is accused when it has failed to pass on this many packets in a row"`
}

// Watch is the component that holds what one node has seen of its next hops.
type Watch struct {
	*parameters
	node     *netstack.Node
	engine   *aodv.Engine
	awaited  []awaited               // oldest first
	failures map[netstack.NodeID]int // by next hop
	accused  []netstack.NodeID
}

// awaited is a packet that the next hop has not yet been heard to pass on.
type awaited struct {
	packet   uint64
	nextHop  netstack.NodeID
	deadline world.Time
}

// Inspect implements world.Inspectable.
func (w *Watch) Inspect() string {
	return fmt.Sprintf("awaits %d packets, accuses %v", len(w.awaited), w.accused)
}

// Deploy adds the system, and gives each node that starts its component.
func (p *parameters) Deploy(network *netstack.Network) netstack.Deployment {
	watches := world.StoreOf[*Watch](network.World())
	network.World().AddSystem(func() {
		for _, w := range watches.All() {
			(*w).checkTimeouts()
		}
	})
	return netstack.Deployment{
		LoopFree: p.LoopFree(),
		NewRouter: func(node *netstack.Node) netstack.Router {
			w := &Watch{parameters: p, node: node, failures: map[netstack.NodeID]int{}}
			w.engine = aodv.New(node, &p.Parameters, aodv.Hooks{Data: w.await, Reply: w.ignoreAccused, Break: w.forgetNeighbour})
			node.Overhear(w.overhear)
			watches.Set(node.ID(), w)
			return w.engine
		},
	}
}

func (w *Watch) await(p *netstack.Packet, route *aodv.Route) {
	if route != nil && route.NextHop != p.Destination {
		w.awaited = append(w.awaited, awaited{p.ID, route.NextHop, w.node.Now() + w.Timeout})
	}
}

func (w *Watch) overhear(p *netstack.Packet) {
	if i := slices.IndexFunc(w.awaited, func(a awaited) bool { return a.packet == p.ID && a.nextHop == p.From }); i >= 0 {
		w.awaited = slices.Delete(w.awaited, i, i+1)
		delete(w.failures, p.From)
	}
}

// forgetNeighbour forgets the packets for a neighbour that has gone, because they may never have reached it.
func (w *Watch) forgetNeighbour(neighbour netstack.NodeID, _ *netstack.Packet) (handled bool) {
	w.awaited = slices.DeleteFunc(w.awaited, func(a awaited) bool { return a.nextHop == neighbour })
	return false
}

// checkTimeouts counts the packets that are overdue, and drops the routes through a next hop with too many.
func (w *Watch) checkTimeouts() {
	for w.node.Alive() && len(w.awaited) > 0 && w.awaited[0].deadline <= w.node.Now() {
		suspect := w.awaited[0].nextHop
		w.awaited = w.awaited[1:]
		w.failures[suspect]++
		if w.failures[suspect] == w.Threshold && !slices.Contains(w.accused, suspect) {
			w.accused = append(w.accused, suspect)
			w.node.Count("accusations")
			w.engine.BreakLink(suspect)
		}
	}
}

// ignoreAccused ignores the routes that an accused node offers, except the route to that node itself.
func (w *Watch) ignoreAccused(reply *aodv.Reply, from netstack.NodeID) (handled bool) {
	return slices.Contains(w.accused, from) && reply.Destination != from
}
