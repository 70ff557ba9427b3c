// Package trace writes what happens in a network in the formats of other tools: ns-2's wireless
// trace for awk scripts, and pcap for Wireshark. docs/interop.md describes both.
package trace

import (
	"io"
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// NS2Options choose among ns-2's ways of tracing. The zero value is the old format, with agents and routers.
type NS2Options struct {
	MAC       bool // frames too, as with -macTrace ON
	NewFormat bool // tagged fields, as after use-newtrace
	Movement  bool // a line for each leg, as with -movementTrace ON
	// NoAgent and NoRouter leave out what those layers send, receive and forward. Drops are always written.
	NoAgent, NoRouter bool
}

// NS2 writes a network's events as lines of ns-2's wireless trace. It does not report write
// errors, so give it a writer that keeps them, such as a bufio.Writer.
func NS2(w io.Writer, network *netstack.Network, options NS2Options) {
	t := &ns2Trace{NS2Options: options, network: network, lines: sortedLines{w: w}}
	network.World().AddSystem(t.onTick)
	network.Observe(t.onSent, netstack.PacketSent)
	network.Observe(t.onHandedDown, netstack.PacketForwarded, netstack.ControlSent)
	network.Observe(t.onDelivered, netstack.PacketDelivered)
	network.Observe(t.onDropped, netstack.PacketDropped)
	network.ObserveLoss(t.onLoss)
	network.Observe(t.onFrameEnded, netstack.FrameEnded)
	network.Observe(t.checkBattery, netstack.NodeStarted, netstack.NodeDied, netstack.FrameSent)
	if options.MAC {
		network.Observe(t.onFrameSent, netstack.FrameSent)
	}
	if options.Movement {
		network.Observe(t.onPlaced, netstack.NodeStarted, netstack.NodeMoved)
	}
}

type ns2Trace struct {
	NS2Options
	network *netstack.Network
	text    lineText
	heard   receptionText
	lines   sortedLines

	numbering numbering
	ports     [][2]int // by flow: at its source and at its destination
	nodes     []nodeState
	headers   headers
	search    pathSearch
	batteries bool // some node has been seen to have one
	near      []netstack.NodeID
}

type nodeState struct {
	agents   int
	handedUp bool       // the packet in its MAC has been received
	givenUp  uint64     // the id of the last packet that its MAC gave up on
	sensed   world.Time // how long it had sensed frames at its last N line
	reply    heardReply
	request  arrival // the last route request that it heard
	aomdv    bool    // it has received a message of that protocol
	movement movementLog
}

// action is the first letter of a line.
type action byte

const (
	sends    action = 's'
	receives action = 'r'
	forwards action = 'f'
	drops    action = 'D'
)

type layer string

const (
	agentLayer  layer = "AGT"
	routerLayer layer = "RTR"
	queueLayer  layer = "IFQ"
	macLayer    layer = "MAC"
)

// entry is one line of the trace.
type entry struct {
	action action
	layer  layer
	reason string // of a drop
	at     world.Time
	node   netstack.NodeID
	bytes  int
	packet *netstack.Packet // nil for RTS, CTS and ACK
	frame  *mac.Frame       // on the lines of the MAC
	link   linkFields
}

func (t *ns2Trace) newEntry(a action, l layer, e *netstack.Event) entry {
	line := entry{action: a, layer: l, at: e.At, node: e.Node, packet: e.Packet, frame: e.Frame, link: t.linkFieldsOf(e.Frame, e.Packet)}
	if e.Packet != nil {
		line.bytes = e.Packet.Bytes
	}
	return line
}

func (t *ns2Trace) write(line entry) {
	if line.action != drops && (line.layer == agentLayer && t.NoAgent || line.layer == routerLayer && t.NoRouter) || line.layer == macLayer && !t.MAC {
		return
	}
	if t.NewFormat {
		t.formatNew(&line)
	} else {
		t.formatOld(&line)
	}
	t.endLine(line.at)
}

// endLine hands on the line that has been built.
func (t *ns2Trace) endLine(at world.Time) {
	t.lines.add(at, t.text)
	t.text = t.text[:0]
}

// linkDelay is the delay between a node's router and its MAC. Our events have the time at the MAC, and ns-2's lines the time at the router.
func (t *ns2Trace) linkDelay(node netstack.NodeID) world.Time {
	return t.network.Nodes()[node].Link().Delay
}

func (t *ns2Trace) onTick() {
	now := t.network.World().Now()
	t.lines.writeUntil(now)
	t.headers.age(now)
}

func (t *ns2Trace) node(id netstack.NodeID) *nodeState {
	if missing := len(t.network.Nodes()) - len(t.nodes); missing > 0 {
		t.nodes = append(t.nodes, make([]nodeState, missing)...)
	}
	return &t.nodes[id]
}

// onSent gives a UDP packet the size of its payload, because ns-2's routers add the IP header.
func (t *ns2Trace) onSent(e *netstack.Event) {
	t.numbering.add(e.Packet.ID)
	t.headers.shortestPaths.put(e.Packet.ID, t.search.hops(t.network, e.Packet.Source, e.Packet.Destination))
	line := t.newEntry(sends, agentLayer, e)
	if e.Packet.Message == nil {
		line.bytes = e.Packet.Payload
	}
	t.write(line)
	line.action, line.layer = receives, routerLayer
	t.write(line)
}

func (t *ns2Trace) onHandedDown(e *netstack.Event) {
	line := t.newEntry(sends, routerLayer, e)
	line.at = max(e.At-t.linkDelay(e.Node), t.lines.written)
	line.link = t.headers.arrivals.get(arrivalOf(e.Node, e.Packet))
	if reply, ok := e.Packet.Message.(*aodv.Reply); ok && !reply.Hello {
		t.addressReply(&line, reply)
	} else if e.Packet.Hops > 0 || isRelayed(e.Packet) {
		line.action = forwards
	}
	t.write(line)
}

func (t *ns2Trace) onDelivered(e *netstack.Event) {
	t.writeDelivery(t.newEntry(receives, agentLayer, e))
}

func (t *ns2Trace) writeDelivery(line entry) {
	line.action, line.layer, line.link = receives, agentLayer, t.headers.arrivals.get(arrivalOf(line.node, line.packet))
	if p := line.packet; p.Message != nil {
		line.bytes = netstack.IPHeaderBytes + p.Message.Bytes() + p.Payload // scripts take 40 off for the payload
	} else if dsrHeaderOf(p) != nil {
		line.bytes = p.Payload // ns-2's DSR takes its headers off again
	}
	t.write(line)
}

func (t *ns2Trace) onFrameSent(e *netstack.Event) {
	line := t.newEntry(sends, macLayer, e)
	line.bytes = t.bytesOnAir(e.Frame)
	t.write(line)
}

// bytesOnAir counts the preamble into a frame's size, as ns-2 does.
func (t *ns2Trace) bytesOnAir(f *mac.Frame) int {
	const byteAtOneMbps = 8 * world.Microsecond
	if config := t.network.Nodes()[f.From].MAC(); config.Model == mac.DCF {
		return f.Bytes + int(config.Preamble/byteAtOneMbps)
	}
	return f.Bytes
}

// onFrameEnded writes the receptions.
func (t *ns2Trace) onFrameEnded(e *netstack.Event) {
	t.writeEnergyLines(e)
	line, receivers := t.newEntry(receives, macLayer, e), e.Heard
	if e.Frame.To != netstack.Broadcast { // only the addressee has a line
		i := slices.Index(receivers, e.Frame.To)
		receivers = receivers[max(i, 0) : i+1]
	}
	if e.Packet == nil {
		line.bytes = t.bytesOnAir(e.Frame)
	} else {
		sender := t.node(e.Node)
		again := sender.handedUp && e.Frame.Retry
		sender.handedUp = again || len(receivers) > 0
		if again {
			line.action, line.reason = drops, "DUP"
		}
		line.packet = new(*e.Packet)
		line.packet.Hops++
		t.heard = receptionText{line.packet, t.heard.summary[:0], t.heard.packet[:0]}
	}
	for _, line.node = range receivers {
		t.write(line)
		if line.packet != nil && line.action == receives && line.packet.Class != netstack.ARP {
			t.handUp(line)
		}
	}
}

// handUp writes the router's reception, unless the packet is for an agent of this node. DSR sees those too.
func (t *ns2Trace) handUp(line entry) {
	t.noteArrival(line)
	if p := line.packet; !p.Routed() || p.Destination != line.node || dsrHeaderOf(p) != nil {
		line.layer, line.at = routerLayer, line.at+t.linkDelay(line.node)
		t.write(line)
	}
}
