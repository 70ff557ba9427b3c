package netstack

import "manetsim/world"

// Segment is what a transport hands to IP.
type Segment struct {
	Class       Class // Data or Transport
	Destination NodeID
	Flow        FlowID
	Sequence    uint32
	Payload     int     // application bytes
	Header      Message // nil for UDP
}

// Originate sends a transport's segment from this node. A dead node sends nothing.
func (n *Node) Originate(s Segment) {
	if !n.alive {
		return
	}
	ip := &n.network.config.IP
	headerBytes := ip.UDPHeaderBytes
	if s.Header != nil {
		headerBytes = s.Header.Bytes()
	}
	p := n.network.newPacket(&Packet{
		Class: s.Class, Source: n.id, Destination: s.Destination, From: n.id, To: NoNode, TTL: ip.TTL,
		Bytes: IPHeaderBytes + headerBytes + s.Payload, Flow: s.Flow, Sequence: s.Sequence, Payload: s.Payload, Message: s.Header,
	})
	n.network.Report(Event{Kind: PacketSent, Node: n.id, Packet: p})
	n.router.Route(p)
}

// Forward sends a routed packet to a neighbour, or to all of them with Broadcast, after a delay.
// Given a control packet, which is only borrowed, it sends a copy.
func (n *Node) Forward(p *Packet, nextHop NodeID, delay world.Time) {
	n.sendDown(n.toForward(p), nextHop, delay, 0)
}

func (n *Node) toForward(p *Packet) *Packet {
	if p.Routed() {
		return n.pooled(p)
	}
	return n.Clone(p)
}

// Send sends a routing message to a neighbour, or to all of them with Broadcast, after a delay.
// The stack only carries the TTL; a protocol that floods counts it down itself.
func (n *Node) Send(m Message, to NodeID, ttl int, delay world.Time) {
	n.sendDown(n.newControl(m, to, ttl), to, delay, 0)
}

func (n *Node) newControl(m Message, to NodeID, ttl int) *Packet {
	udpBytes := n.network.config.IP.UDPHeaderBytes
	if _, overIP := m.(OverIP); overIP {
		udpBytes = 0
	}
	return n.network.newPacket(&Packet{
		Class: Control, Source: n.id, Destination: to, TTL: ttl, Flow: NoFlow, Message: m,
		Bytes: IPHeaderBytes + udpBytes + m.Bytes(),
	})
}

func (n *Node) sendDown(p *Packet, nextHop NodeID, delay world.Time, power world.Watts) {
	if p.slot.timer.Due() != world.Never {
		panic(usedAfterRelease)
	}
	if n.misbehaving != nil && n.misbehaving.muted && nextHop == Broadcast && !p.Routed() {
		n.network.release(p)
		return
	}
	p.From, p.To, p.family, p.txPower = n.id, nextHop, n.routing.family, power
	p.slot.lifetime = n.lifetime
	p.slot.timer.After(delay + n.link.Delay)
}

// Drop ends a routed packet here. It does nothing to a control packet, which is only borrowed.
func (n *Node) Drop(p *Packet, cause Cause) {
	if p.Routed() {
		n.network.drop(n.pooled(p), n.id, cause)
	}
}

// Recall empties the interface queue of packets for a neighbour. It discards the control packets
// and returns the routed ones, which the caller then owns.
func (n *Node) Recall(neighbour NodeID) []*Packet {
	var routed []*Packet
	n.queue.remove(neighbour, func(p *Packet) {
		if p.Routed() {
			routed = append(routed, p)
		} else {
			n.network.drop(p, n.id, LinkFailure)
		}
	})
	return routed
}

// handDown is where a packet from routing reaches the link layer.
func (n *Node) handDown(p *Packet, lifetime int) {
	if lifetime != n.lifetime || !n.alive {
		n.network.drop(p, n.id, NodeDead)
		return
	}
	if n.misbehaving != nil && n.dropsOnPurpose(p) {
		n.network.drop(p, n.id, Misbehaved)
		return
	}
	if p.Routed() {
		n.network.Report(Event{Kind: PacketForwarded, Node: n.id, Packet: p})
	} else {
		n.network.Report(Event{Kind: ControlSent, Node: n.id, Packet: p})
	}
	if p.To == Broadcast || !n.link.ARP || n.arp.knows(p.To) {
		n.enqueue(p)
	} else {
		n.resolve(p)
	}
}

func (n *Node) enqueue(p *Packet) {
	if n.sending == nil {
		n.transmit(p)
		return
	}
	config := n.link
	if n.queue.byClass {
		if !n.queue.addByClass(p, config.QueueLimit) {
			n.network.drop(p, n.id, QueueFull)
		}
		return
	}
	n.queue.add(p, config)
	if n.Queued() > config.QueueLimit {
		n.network.drop(n.queue.takeLast(), n.id, QueueFull)
	}
}

// transmit gives a packet to the MAC, or keeps it until the radio wakes.
func (n *Node) transmit(p *Packet) {
	n.sending = p
	if !n.asleep {
		n.network.mac.Send(n.id, p.To, p.Bytes, p.txPower)
	}
}

// finished takes a packet back from the MAC. The router hears of a failure before the next packet
// leaves the queue, so that it can still recall that one.
func (n *Node) finished(succeeded bool) {
	p := n.sending
	n.sending = nil
	if succeeded {
		n.network.release(p)
	} else {
		n.linkFailed(p)
	}
	if next := n.queue.takeFirst(); next != nil {
		n.transmit(next)
	}
}

func (n *Node) linkFailed(p *Packet) {
	routed := p.Routed()
	if p.Class != ARP {
		n.network.Report(Event{Kind: LinkBroken, Node: n.id, Peer: p.To, Packet: p})
		n.router.LinkFailed(p)
	}
	if !routed {
		n.network.drop(p, n.id, LinkFailure)
	}
}
