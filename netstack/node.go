package netstack

import (
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Node is one node's stack, and all that its router can see and do.
type Node struct {
	id       NodeID
	alive    bool
	asleep   bool
	router   Router
	network  *Network
	lifetime int // how many times it has died
	random   world.Stream

	routing     *deployed
	link        *LinkConfig
	misbehaving *misbehaving // nil for an honest node

	sending   *Packet // in the MAC
	queue     queue
	arp       arpTable
	arpRandom world.Stream
	buffers   []*Buffer
	overhear  func(*Packet)
	saved     []any // one pointer for each type; see Saved
}

// ID returns the node's address.
func (n *Node) ID() NodeID { return n.id }

// Network returns the network that the node is part of.
func (n *Node) Network() *Network { return n.network }

// Now returns the current time.
func (n *Node) Now() world.Time { return n.network.world.Now() }

// Random returns the node's stream for routing. Drawing from it moves neither nodes nor traffic.
func (n *Node) Random() *world.Stream { return &n.random }

// Position returns where the node is.
func (n *Node) Position() world.Vec { return n.network.space.Position(n.id) }

// Velocity returns how the node is moving.
func (n *Node) Velocity() world.Vec { return n.network.space.Velocity(n.id) }

// Energy returns what is left in the battery, or +Inf without one.
func (n *Node) Energy() world.Joules { return n.network.batteries.Energy(n.id) }

// EnergyUsed returns what the node has drawn from its battery so far. Setting the battery leaves it alone.
func (n *Node) EnergyUsed() world.Joules { return n.network.batteries.Used(n.id) }

// Activity returns how long the radio has been sending, receiving and overhearing.
// It goes on counting what is on the air while the node is off.
func (n *Node) Activity() radio.Activity { return n.network.medium.Activity(n.id) }

// Alive reports whether the node is switched on.
func (n *Node) Alive() bool { return n.alive }

// Router returns the node's latest router, or nil before its first. While a revived node's new
// router is being made this is still the old one, from which it may take what a disk would keep.
func (n *Node) Router() Router { return n.router }

// Queued returns how many packets wait in the interface queue and the MAC.
func (n *Node) Queued() int {
	if n.sending == nil {
		return 0
	}
	return 1 + n.queue.length()
}

// Overhear lends listen each packet that the node decodes but that is addressed to another.
func (n *Node) Overhear(listen func(*Packet)) { n.overhear, n.network.overhearing = listen, true }

// RouteChanged tells observers that the way to a destination is new, or gone if nextHop is NoNode.
func (n *Node) RouteChanged(destination NodeID, flow FlowID, nextHop NodeID, hops int) {
	n.network.Report(Event{Kind: RouteChanged, Node: n.id, Destination: destination, Flow: flow, Peer: nextHop, Hops: hops})
}

// Count adds one to a total that the results report under a name.
func (n *Node) Count(name string) {
	n.network.Report(Event{Kind: Counted, Node: n.id, Name: name})
}

// Measure adds a sample to a mean that the results report under a name, which should end in its unit.
func (n *Node) Measure(name string, value float64) {
	n.network.Report(Event{Kind: Measured, Node: n.id, Name: name, Value: value})
}

// Start switches a dead node on, with a new router and an empty ARP table. It is not for new code,
// which should give the command that revives a node.
func (n *Node) Start() {
	if n.alive {
		return
	}
	n.alive = true
	n.network.medium.Switch(n.id, true)
	n.network.Report(Event{Kind: NodeStarted, Node: n.id})
	n.router = n.routing.NewRouter(n)
	prefetcher, _ := n.router.(Prefetcher)
	n.network.listeners[n.id] = listener{n.router, prefetcher}
}

// Kill switches the node off and drops every packet that it holds. It is not for new code,
// which should give the command that kills a node. A router must never call it.
func (n *Node) Kill() {
	if !n.alive {
		return
	}
	n.alive, n.asleep = false, false
	n.lifetime++
	n.network.listeners[n.id] = listener{}
	n.network.medium.Switch(n.id, false)
	n.network.mac.Abandon(n.id)
	n.network.Report(Event{Kind: NodeDied, Node: n.id})
	n.visitHeld(func(p *Packet) { n.network.drop(p, n.id, NodeDead) })
	n.sending, n.queue, n.arp, n.buffers, n.overhear = nil, queue{}, arpTable{}, nil, nil
}

func (n *Node) visitHeld(visit func(*Packet)) {
	if n.sending != nil {
		visit(n.sending)
	}
	lists := [][]*Packet{n.queue.urgent, n.queue.ordinary}
	for _, r := range n.arp.pending {
		lists = append(lists, r.held)
	}
	for _, list := range lists {
		for _, p := range list {
			visit(p)
		}
	}
	for _, b := range n.buffers {
		for _, w := range b.waiting {
			visit(w.packet)
		}
	}
}
