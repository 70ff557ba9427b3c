package trace

import (
	"strings"

	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/routing/dsr"
	"manetsim/netstack/routing/none"
	"manetsim/world"
)

// onLoss writes a line for each copy of a packet that is lost, as ns-2 does, even if another copy arrives.
func (t *ns2Trace) onLoss(loss *netstack.Loss) {
	p := loss.Packet
	line := t.newEntry(drops, macLayer, &netstack.Event{At: t.network.World().Now(), Node: loss.Node, Packet: p, Frame: loss.Frame})
	switch {
	case loss.Cause == netstack.Collision && loss.Frame != nil:
		line.reason, line.bytes = "COL", t.bytesOnAir(loss.Frame)
		t.write(line)
	case loss.Cause == netstack.RetryLimit && loss.Frame != nil:
		t.writeRetryLimit(line)
	case loss.Cause == netstack.Duplicate && p.Routed() && p.Destination == loss.Node:
		t.writeDelivery(line) // ns-2's sinks receive duplicates like any other packet
	case !p.Routed() && loss.Cause == netstack.NodeDead:
	case p.ID == t.node(loss.Node).givenUp && !t.returnsToRouter(line):
	default:
		t.writeDrop(line, loss.Cause)
	}
}

// onDropped writes a line for a broadcast that nobody heard. No node drops such a packet, so onLoss does not see it.
func (t *ns2Trace) onDropped(e *netstack.Event) {
	if e.Cause == netstack.Unheard {
		t.writeDrop(t.newEntry(drops, routerLayer, e), e.Cause)
	}
}

// writeRetryLimit has a line for the RTS, if that is what went unanswered, and one for the packet.
func (t *ns2Trace) writeRetryLimit(line entry) {
	line.reason, t.node(line.node).givenUp = "RET", line.packet.ID
	if line.frame.Kind == mac.RTS {
		rts := line
		rts.packet, rts.bytes, rts.link.etherType = nil, t.bytesOnAir(line.frame), 0
		t.write(rts)
		line.link.microseconds = t.ackMicroseconds(line.node)
	}
	if !t.returnsToRouter(line) {
		line.bytes = t.bytesOnAir(&mac.Frame{From: line.node, Bytes: line.bytes + t.network.Nodes()[line.node].MAC().HeaderBytes})
	}
	t.write(line)
}

// returnsToRouter reports whether ns-2's MAC would take its headers off a packet that it gave up on, and hand it back.
func (t *ns2Trace) returnsToRouter(line entry) bool {
	return line.packet.Routed() && t.routes(line.node)
}

func (t *ns2Trace) routes(id netstack.NodeID) bool {
	_, isNone := t.network.Nodes()[id].Routing().Parameters.(*none.Parameters)
	return !isNone
}

// ackMicroseconds is the duration field of a unicast that never got on the air.
func (t *ns2Trace) ackMicroseconds(node netstack.NodeID) uint32 {
	const ackBits = 14 * 8
	config := t.network.Nodes()[node].MAC()
	return uint32((config.SIFS+config.Preamble)/world.Microsecond) + uint32(ackBits/config.BasicRate)
}

func (t *ns2Trace) writeDrop(line entry, cause netstack.Cause) {
	p := line.packet
	line.layer, line.link = routerLayer, t.headers.arrivals.get(arrivalOf(line.node, p))
	// The link layer has written its addresses over those with which the packet came.
	addressed := linkFields{line.link.microseconds, uint32(p.To), uint32(line.node), uint32(etherTypeOf(p))}
	switch cause {
	case netstack.QueueFull:
		line.layer, line.link = queueLayer, addressed
	case netstack.ARPFull:
		addressed.to = line.link.to
		line.layer, line.reason, line.link = queueLayer, "ARP", addressed
	case netstack.LinkFailure:
		if p.ID == t.node(line.node).givenUp {
			addressed.microseconds = t.ackMicroseconds(line.node)
		}
		line.reason, line.link = "CBK", addressed
	case dsr.SalvageLimit:
		line.reason = "SAL"
	case netstack.BufferFull:
		line.reason = "IFQ"
	case netstack.NoRoute:
		line.reason = "NRTE"
	case netstack.BufferTimeout:
		line.reason = "TOUT"
	case netstack.TTLExpired:
		line.reason = "TTL"
	case netstack.Duplicate:
		line.reason = "DUP"
	default:
		line.reason = oneWord(string(cause))
	}
	t.write(line)
}

// oneWord removes the spaces from a name that a protocol has chosen, because they would shift the fields after it.
func oneWord(name string) string { return strings.ToUpper(strings.Join(strings.Fields(name), "_")) }
