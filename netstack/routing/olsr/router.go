package olsr

import (
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/routing/internal/nodemap"
	"manetsim/world"
)

type router struct {
	node   *netstack.Node
	self   netstack.NodeID
	params *parameters
	*counters

	links      []*link // in order of neighbour
	linksByID  nodemap.Map[link]
	linkExpiry *world.Timer
	workspace  *workspace

	originators    originators
	advertised     []netstack.NodeID // in the last TC
	advertiseUntil world.Time        // when the last TC that named anyone runs out

	routes routingTable

	outbox []Message
	flush  *world.Timer
}

// counters outlive a restart, or the others would take the node's new messages for old ones.
type counters struct{ packets, messages, ansn Sequence }

func newRouter(node *netstack.Node, params *parameters, workspace *workspace) *router {
	r := &router{node: node, self: node.ID(), params: params, counters: netstack.Saved[counters](node), workspace: workspace}
	r.linkExpiry, r.flush = node.NewTimer(r.expireLinks), node.NewTimer(r.sendOutbox)
	r.repeat(params.HelloInterval, r.sendHello)
	r.repeat(params.TCInterval, r.sendTC)
	return r
}

// repeat takes a jitter off each interval, so that neighbours do not fall into step (3.5).
func (r *router) repeat(interval world.Time, send func()) {
	r.node.Every(r.node.Random().Time(interval), func() world.Time {
		send()
		return interval - r.jitter()
	})
}

func (r *router) jitter() world.Time { return r.node.Random().Time(r.params.maxJitter()) }

// originate sends a message now, and with it those that wait to be relayed (3.5).
func (r *router) originate(c Content, ttl uint8, bodyBytes int) {
	r.messages++
	c.Originator, c.Sequence, c.bytes = r.self, r.messages, messageHeaderBytes+bodyBytes
	r.outbox = append(r.outbox, Message{Content: &c, TTL: ttl})
	r.sendOutbox()
}

func (r *router) sendOutbox() {
	r.flush.Stop()
	for rest := r.outbox; len(rest) > 0; {
		count, bytes := 1, packetHeaderBytes+rest[0].bytes
		for count < len(rest) && bytes+rest[count].bytes <= r.params.PacketBytes {
			count, bytes = count+1, bytes+rest[count].bytes
		}
		r.packets++
		r.node.Send(&Packet{r.packets, slices.Clone(rest[:count])}, netstack.Broadcast, 1, 0)
		rest = rest[count:]
	}
	r.outbox = r.outbox[:0]
}

// Receive implements netstack.Router (3.4).
func (r *router) Receive(p *netstack.Packet) {
	packet := p.Message.(*Packet)
	sender := r.linkTo(p.From)
	if sender != nil && r.params.Hysteresis {
		r.ratePacket(sender, packet.Sequence)
	}
	for _, m := range packet.Messages {
		switch {
		case m.Hello != nil:
			if sender == nil {
				sender = r.addLink(p.From, packet.Sequence)
			}
			r.receiveHello(sender, m.Content)
		case m.Originator != r.self && sender != nil && sender.symmetric:
			r.receiveTC(sender, m)
		}
	}
}

// NextHop implements netstack.Router.
func (r *router) NextHop(destination netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	return r.routeTo(destination).nextHop
}

// Route implements netstack.Router. No packet waits for a route.
func (r *router) Route(p *netstack.Packet) { r.forwardOrDrop(p, netstack.NoRoute) }

func (r *router) forwardOrDrop(p *netstack.Packet, cause netstack.Cause) {
	route := r.routeTo(p.Destination)
	r.announce(p.Destination, route)
	if route.nextHop == netstack.NoNode {
		r.node.Drop(p, cause)
	} else {
		r.node.Forward(p, route.nextHop, 0)
	}
}

// LinkFailed implements netstack.Router (13). OLSR only broadcasts, so p is a routed packet.
func (r *router) LinkFailed(p *netstack.Packet) {
	if !r.params.LinkFeedback {
		r.node.Drop(p, netstack.LinkFailure)
		return
	}
	if l := r.linkTo(p.To); l != nil {
		l.lostUntil = r.node.Now() + r.params.neighbourHoldTime()
		l.keepUntil = l.lostUntil
		r.updateStatus(l)
	}
	for _, stranded := range append([]*netstack.Packet{p}, r.node.Recall(p.To)...) {
		r.forwardOrDrop(stranded, netstack.LinkFailure)
	}
}
