package main

import (
	"manetsim/netstack"
	"manetsim/world"
)

// duplicateHoldTime is longer than any packet takes to cross the network.
const duplicateHoldTime = 10 * world.Second

type router struct {
	*parameters
	node       *netstack.Node
	lastNumber *packetNumber // it survives a restart, so that new packets are not mistaken for duplicates
	nextHops   map[netstack.NodeID]netstack.NodeID
	seen       netstack.Duplicates
}

// Route owns the packet, so every branch ends in Forward or Drop.
func (r *router) Route(p *netstack.Packet) {
	if p.Hops == 0 {
		*r.lastNumber++
		p.SetOption(header{number: *r.lastNumber})
	}
	switch nextHop := r.NextHop(p.Destination, p.Flow); {
	case !r.learnFrom(p):
		r.node.Drop(p, netstack.Duplicate)
	case p.Option.(header).flooded || nextHop == netstack.NoNode || nextHop == p.From:
		r.flood(p)
	default:
		r.node.Forward(p, nextHop, 0)
	}
}

// learnFrom reports whether a packet is new here, and if so learns the route back to its source.
func (r *router) learnFrom(p *netstack.Packet) (isNew bool) {
	isNew = !r.seen.Seen(p.Source, uint32(p.Option.(header).number), r.node.Now(), duplicateHoldTime)
	if isNew && p.Hops > 0 {
		r.learn(p.Source, p.From, p.Hops)
	}
	return isNew
}

func (r *router) learn(destination, nextHop netstack.NodeID, hops int) {
	if r.NextHop(destination, netstack.NoFlow) != nextHop {
		r.nextHops[destination] = nextHop
		r.node.RouteChanged(destination, netstack.NoFlow, nextHop, hops)
	}
}

func (r *router) flood(p *netstack.Packet) {
	h := p.Option.(header)
	h.flooded = true
	p.SetOption(h)
	r.node.Count("flooded")
	r.node.Forward(p, netstack.Broadcast, r.node.Random().Time(r.Jitter))
}

// Arrived sees a packet at its destination, and answers one that was flooded.
func (r *router) Arrived(p *netstack.Packet) {
	if r.learnFrom(p) && p.Option.(header).flooded {
		r.node.Send(answer{from: r.node.ID(), to: p.Source}, p.From, r.node.Network().Config().IP.TTL, 0)
	}
}

// Receive learns a route from an answer, and sends the answer on in a new packet.
func (r *router) Receive(p *netstack.Packet) {
	a := p.Message.(answer)
	r.learn(a.from, p.From, r.node.Network().Config().IP.TTL-p.TTL+1)
	if nextHop := r.NextHop(a.to, netstack.NoFlow); nextHop != netstack.NoNode && p.TTL > 1 {
		r.node.Send(a, nextHop, p.TTL-1, 0)
	}
}

// LinkFailed forgets the route and floods the packet from here. The answer then gives a new route.
func (r *router) LinkFailed(p *netstack.Packet) {
	if p.Routed() {
		r.learn(p.Destination, netstack.NoNode, 0)
		r.flood(p)
	}
}

func (r *router) NextHop(destination netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	if nextHop, known := r.nextHops[destination]; known {
		return nextHop
	}
	return netstack.NoNode
}
