package netstack

import "manetsim/world"

// slot holds one packet, and is used again for later ones.
type slot struct {
	packet    Packet
	timer     *world.Timer // runs while the packet is between two layers
	lifetime  int          // which life of packet.From sent it down
	receivers *[]NodeID    // set while it goes up to their routers; otherwise it goes down to the link of packet.From
}

// outcome is shared by the copies of one routed packet. There can be several, because a sender that
// misses an acknowledgement still holds what the next hop already has. The packet counts as dropped
// only when its last copy is gone and none was delivered.
type outcome struct {
	id        uint64 // the packet's
	copies    int
	delivered bool
	cause     Cause // of the latest drop
	droppedAt NodeID
}

// pool recycles packets, so that forwarding allocates nothing.
type pool struct {
	slots        []*slot
	freeSlots    []*slot
	freeOutcomes []*outcome
	freeLists    []*[]NodeID // of receivers
	lastID       uint64
}

// copyOf returns a packet of the pool with the contents of p.
func (n *Network) copyOf(p *Packet) *Packet {
	s := takeLast(&n.freeSlots)
	if s == nil {
		s = n.newSlot()
	}
	s.packet = *p
	s.packet.slot = s
	if p.outcome != nil {
		p.outcome.copies++
	}
	return &s.packet
}

func (n *Network) newSlot() *slot {
	s := &slot{}
	s.timer = n.world.NewTimer(func() {
		if receivers := s.receivers; receivers != nil {
			s.receivers = nil
			n.handUp(&s.packet, *receivers)
			n.freeLists = append(n.freeLists, receivers)
		} else {
			n.nodes[s.packet.From].handDown(&s.packet, s.lifetime)
		}
	})
	n.slots = append(n.slots, s)
	return s
}

// newPacket returns a packet of the pool with the contents of p and a new id.
func (n *Network) newPacket(p *Packet) *Packet {
	n.lastID++
	p.ID, p.Created, p.outcome = n.lastID, n.world.Now(), nil
	if p.Routed() {
		p.outcome = takeLast(&n.freeOutcomes)
		if p.outcome == nil {
			p.outcome = new(outcome)
		}
		*p.outcome = outcome{id: p.ID, cause: Unheard, droppedAt: p.Source}
	}
	return n.copyOf(p)
}

const usedAfterRelease = "netstack: a packet was used after it had been sent on or dropped; to keep one, call Node.Clone first"

// Clone returns a copy of a packet, which the caller owns. The copies of a routed packet count as
// one: it is delivered when the first arrives, and dropped when the last is lost.
func (n *Node) Clone(p *Packet) *Packet {
	if p.slot == nil || p.outcome != nil && (p.outcome.id != p.ID || p.outcome.copies == 0) {
		panic(usedAfterRelease)
	}
	return n.network.copyOf(p)
}

// pooled returns a packet that the stack can take over. A copy made by assignment becomes a clone.
func (n *Node) pooled(p *Packet) *Packet {
	if p.slot != nil && p == &p.slot.packet {
		return p
	}
	return n.Clone(p)
}

// drop ends one copy of a packet at a node.
func (n *Network) drop(p *Packet, at NodeID, cause Cause) {
	n.reportLoss(at, cause, nil, p)
	if p.outcome != nil {
		p.outcome.cause, p.outcome.droppedAt = cause, at
	}
	n.release(p)
}

// release ends a copy that has done its job.
func (n *Network) release(p *Packet) {
	s := p.slot
	if s == nil {
		panic(usedAfterRelease)
	}
	if f := p.outcome; f != nil {
		f.copies--
		if f.copies == 0 {
			if !f.delivered {
				n.Report(Event{Kind: PacketDropped, Node: f.droppedAt, Packet: p, Cause: f.cause})
			}
			n.freeOutcomes = append(n.freeOutcomes, f)
		}
	}
	p.slot, p.outcome, p.Message, p.Option = nil, nil, nil, nil
	n.freeSlots = append(n.freeSlots, s)
}

func takeLast[T any](list *[]*T) *T {
	last := len(*list) - 1
	if last < 0 {
		return nil
	}
	item := (*list)[last]
	*list = (*list)[:last]
	return item
}

// InFlight returns the data packets that are still on their way, each once. It finds them by
// searching every queue and buffer, so a packet that a protocol has lost track of is not among them.
func (n *Network) InFlight() []*Packet {
	var found []*Packet
	seen := map[*outcome]bool{}
	visit := func(p *Packet) {
		if p != nil && p.Class == Data && p.outcome != nil && !p.outcome.delivered && !seen[p.outcome] {
			seen[p.outcome] = true
			found = append(found, p)
		}
	}
	for _, s := range n.slots {
		if s.timer.Due() != world.Never {
			visit(&s.packet)
		}
	}
	for _, node := range n.nodes {
		node.visitHeld(visit)
	}
	return found
}
