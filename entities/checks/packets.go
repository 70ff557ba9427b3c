package checks

import (
	"maps"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// packetAccounts has every data packet that has been sent and is neither delivered nor dropped.
type packetAccounts struct {
	open map[uint64]openPacket
}

type openPacket struct {
	flow     netstack.FlowID
	sequence uint32
	lastSeen netstack.NodeID
}

// packetCheckPeriod is how often the queues are searched, which costs a visit to every node.
const packetCheckPeriod = 100 * world.Millisecond

func (c *Checker) watchPackets() {
	c.open = map[uint64]openPacket{}
	c.network.Observe(c.onPacket, netstack.PacketSent, netstack.PacketDelivered, netstack.PacketDropped)
	c.network.Observe(func(e *netstack.Event) {
		if p := e.Packet; p != nil && slices.Contains(e.Heard, p.To) {
			if entry, open := c.open[p.ID]; open {
				entry.lastSeen = p.To
				c.open[p.ID] = entry
			}
		}
	}, netstack.FrameEnded)
	w, next := c.network.World(), world.Time(0)
	w.AddSystem(func() {
		if w.Now() >= next {
			next = w.Now() + packetCheckPeriod
			c.countPackets()
		}
	})
}

func (c *Checker) onPacket(e *netstack.Event) {
	p := e.Packet
	if p.Class != netstack.Data {
		return
	}
	if e.Kind == netstack.PacketSent {
		c.open[p.ID] = openPacket{p.Flow, p.Sequence, e.Node}
		return
	}
	if _, open := c.open[p.ID]; !open {
		c.fail(Accounting, []netstack.NodeID{e.Node}, "packet %d of flow %d was %v, but it was not under way", p.Sequence, p.Flow, e.Kind)
	}
	delete(c.open, p.ID)
}

// countPackets checks that the open packets are exactly those that the nodes hold.
func (c *Checker) countPackets() {
	held := c.network.InFlight()
	for _, p := range held {
		if _, open := c.open[p.ID]; !open {
			c.fail(Accounting, []netstack.NodeID{p.From}, "packet %d of flow %d is still in a queue or buffer after it was delivered or dropped", p.Sequence, p.Flow)
		}
	}
	if len(held) >= len(c.open) {
		return
	}
	missing := maps.Clone(c.open)
	for _, p := range held {
		delete(missing, p.ID)
	}
	p := missing[slices.Min(slices.Collect(maps.Keys(missing)))]
	c.fail(Accounting, []netstack.NodeID{p.lastSeen},
		"packet %d of flow %d was last seen at this node; it was neither delivered nor dropped and is in no queue or buffer", p.sequence, p.flow)
}
