// Package netstack is what is attached to a node to make it talk: packets, the link layer over
// radio and mac, the interface to routing protocols and transports, and the stream of events that
// metrics, replays and the app observe.
package netstack

import (
	"slices"

	"manetsim/netstack/internal/access"
	"manetsim/netstack/internal/channel"
	"manetsim/netstack/internal/medium"
	"manetsim/world"
)

// Network is the stack of every node in one run.
type Network struct {
	world     *world.World
	space     *world.Space
	field     world.Rect
	config    Config
	channel   *channel.Channel
	medium    *medium.Medium
	mac       access.MAC
	batteries Batteries

	deployments []*deployed // the level's first
	deployedBy  map[*Routing]*deployed
	families    map[string]uint16

	nodes       []*Node
	listeners   []listener // by node
	flows       []Flow
	overhearing bool // whether any node has asked to overhear
	mixed       bool // whether any node misbehaves, or does not understand the level's protocol
	ownDelays   bool // whether any node's link has another delay than the level's

	pool
	observers         [eventKinds][]Observer
	event, frameEvent Event
	lossObservers     []func(*Loss)
	loss              Loss
}

// Batteries tells the stack how much energy nodes have left.
// It is not for new code, which should call Node.Energy.
type Batteries interface {
	// Energy returns +Inf for a node without a battery.
	Energy(NodeID) world.Joules
	// Used returns what the node has drawn from its battery, or 0 without one.
	Used(NodeID) world.Joules
}

// Flow is a transport's side of one conversation.
type Flow interface {
	// Ends returns the source and the destination of the data.
	Ends() (source, destination NodeID)
	// Receive borrows one of the flow's packets at its destination and reports whether it is new,
	// and not a retransmission of what had already arrived.
	Receive(p *Packet) bool
	// Stop makes the source send no more.
	Stop()
	// Until returns when the source stopped or expects to, or world.Never if it cannot say.
	Until() world.Time
}

// NewNetwork returns a network with no nodes. It is not for new code, which should start a level or call entities.New.
func NewNetwork(w *world.World, space *world.Space, field world.Rect, config Config, routing Parameters, batteries Batteries) *Network {
	n := &Network{
		world: w, space: space, field: field, config: config, batteries: batteries, channel: channel.New(w, space, config.Radio),
		deployedBy: map[*Routing]*deployed{}, families: map[string]uint16{},
	}
	n.medium = medium.New(space, n.channel, config.Radio.Interference)
	n.mac = access.New(w, n.medium, config.MAC, (*macClient)(n))
	n.deploy(&Routing{Parameters: routing})
	return n
}

// AddFlow registers a flow and returns its id.
func (n *Network) AddFlow(f Flow) FlowID {
	n.flows = append(n.flows, f)
	return FlowID(len(n.flows) - 1)
}

// World returns the world that the network runs in.
func (n *Network) World() *world.World { return n.world }

// Space returns the true positions. A protocol that reads other nodes' assumes a location service.
func (n *Network) Space() *world.Space { return n.space }

// Field returns the area in which nodes are placed and roam.
func (n *Network) Field() world.Rect { return n.field }

// Config returns the level's settings below routing. A Node tells its own.
func (n *Network) Config() Config { return n.config }

// LoopFree reports whether every node's protocol promises routes without cycles.
func (n *Network) LoopFree() bool {
	return !slices.ContainsFunc(n.deployments, func(d *deployed) bool { return !d.LoopFree })
}

// Nodes returns every node, dead or alive, by id. Do not change the slice.
func (n *Network) Nodes() []*Node { return n.nodes }

// Flows returns every flow, by id. Do not change the slice.
func (n *Network) Flows() []Flow { return n.flows }

// Path follows next hops from a node for as long as there is one. The path begins with from, and
// ends with the destination, a dead end, or the first node to be met twice. A PathFinder gives its own.
func (n *Network) Path(from, destination NodeID, flow FlowID) []NodeID {
	if finder, ok := n.nodes[from].router.(PathFinder); ok && n.nodes[from].alive {
		return finder.Path(destination, flow)
	}
	path := []NodeID{from}
	for at := from; at != destination && n.nodes[at].alive; {
		at = n.nodes[at].router.NextHop(destination, flow)
		if at < 0 {
			break
		}
		path = append(path, at)
		if !n.nodes[from].Understands(n.nodes[at]) || slices.Index(path, at) < len(path)-1 {
			break
		}
	}
	return path
}
