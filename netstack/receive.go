package netstack

import (
	"manetsim/netstack/mac"
	"manetsim/world"
)

// macClient is the Network as the MAC sees it. The type keeps these methods out of the API.
type macClient Network

func (c *macClient) FrameSent(f *mac.Frame) { (*Network)(c).reportFrame(FrameSent, f, nil) }

func (c *macClient) FrameEnded(f *mac.Frame, heard []NodeID) {
	n := (*Network)(c)
	n.reportFrame(FrameEnded, f, heard)
	if !n.overhearing || f.Kind != mac.Data || f.To == Broadcast {
		return
	}
	for _, id := range heard {
		p, node := n.nodes[f.From].sending, n.nodes[id]
		if node.overhear != nil && id != f.To && p.Class != ARP && p.family == node.routing.family {
			p.signal = *n.medium.Signal(f.From)
			node.overhear(p)
		}
	}
}

// Received makes one copy of the packet and sets one timer, however many receive it with the same delay.
func (c *macClient) Received(from NodeID, by []NodeID) {
	n := (*Network)(c)
	if !n.ownDelays {
		n.passUp(from, by, n.config.Link.Delay)
		return
	}
	for i, id := range by {
		n.passUp(from, by[i:i+1], n.nodes[id].link.Delay)
	}
}

func (n *Network) passUp(from NodeID, by []NodeID, delay world.Time) {
	p := n.copyOf(n.nodes[from].sending)
	p.Hops, p.signal = p.Hops+1, *n.medium.Signal(from)
	receivers := takeLast(&n.freeLists)
	if receivers == nil {
		receivers = new([]NodeID)
	}
	*receivers, p.slot.receivers = append((*receivers)[:0], by...), receivers
	p.slot.timer.After(delay)
}

func (c *macClient) Finished(node NodeID, succeeded bool) { c.nodes[node].finished(succeeded) }

// reportFrame is Report for the events of every frame, which fills only the fields that they use.
func (n *Network) reportFrame(kind EventKind, f *mac.Frame, heard []NodeID) {
	if len(n.observers[kind]) == 0 {
		return
	}
	e := &n.frameEvent
	e.Kind, e.Node, e.Frame, e.Heard, e.Packet = kind, f.From, f, heard, nil
	if f.Kind == mac.Data {
		e.Packet = n.nodes[f.From].sending
	}
	n.show(e)
}

// listener is a live node's router, kept in a dense list so that a broadcast need not visit the Node.
type listener struct {
	router     Router
	prefetcher Prefetcher
}

// handUp is where a packet from the link layer reaches the routers of its receivers.
func (n *Network) handUp(p *Packet, receivers []NodeID) {
	if p.Routed() {
		last := len(receivers) - 1
		for _, id := range receivers[:last] {
			n.nodes[id].receiveRouted(n.copyOf(p))
		}
		n.nodes[receivers[last]].receiveRouted(p)
		return
	}
	if len(n.nodes) > tablesInCache {
		n.prefetchReceivers(p, receivers)
	}
	for _, id := range receivers {
		switch router := n.listeners[id].router; {
		case router == nil:
		case p.Class == ARP:
			n.nodes[id].receiveARP(p)
		case n.mixed:
			n.nodes[id].receiveControl(p)
		default:
			router.Receive(p)
		}
	}
	n.release(p)
}

func (n *Node) receiveRouted(p *Packet) {
	p.To = n.id
	switch {
	case !n.alive:
		n.Drop(p, NodeDead)
	case p.family != n.routing.family:
		n.Drop(p, ForeignProtocol)
	case p.Destination == n.id:
		n.deliver(p)
	case n.misbehaving != nil && n.refusesTransit():
		n.Drop(p, Misbehaved)
	case p.TTL <= 1:
		n.Drop(p, TTLExpired)
	default:
		p.TTL--
		n.router.Route(p)
	}
}

func (n *Node) deliver(p *Packet) {
	if sink, ok := n.router.(Sink); ok {
		sink.Arrived(p)
	}
	if !p.outcome.delivered && n.network.flows[p.Flow].Receive(p) {
		p.outcome.delivered = true
		n.network.Report(Event{Kind: PacketDelivered, Node: n.id, Packet: p})
		n.network.release(p)
		return
	}
	n.Drop(p, Duplicate) // counts only if no copy was delivered
}
