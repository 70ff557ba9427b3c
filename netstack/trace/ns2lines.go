package trace

import (
	"cmp"
	"fmt"
	"math"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/netstack/tcp"
	"manetsim/world"
)

func (t *ns2Trace) printf(format string, args ...any) { t.text = fmt.Appendf(t.text, format, args...) }

// printEither prints the same values in the old format or in the new.
func (t *ns2Trace) printEither(old, tagged string, args ...any) {
	if t.NewFormat {
		old = tagged
	}
	t.printf(old, args...)
}

func (t *ns2Trace) formatOld(line *entry) {
	reason := cmp.Or(line.reason, "---")
	t.text = append(t.text, byte(line.action)).time(" ", line.at).node(" _", line.node).word("_ ", string(line.layer))
	t.text = t.text.word("     "[min(len(reason), 4):], reason)
	t.printShared(&t.heard.summary, line, func() {
		link := line.link
		t.text = t.text.uint(" ", t.numbering.of(line.packet)).word(" ", t.typeOf(*line)).int(" ", line.bytes).
			hex(" [", link.microseconds).hex(" ", link.to).hex(" ", link.from).hex(" ", link.etherType).word("] ", "")
	})
	t.printEnergy(line.node)
	t.printShared(&t.heard.packet, line, func() {
		switch p := line.packet; {
		case p == nil:
		case p.Class == netstack.ARP:
			t.printARP(p)
		default:
			ip := t.ipFieldsOf(*line)
			sourcePort, destinationPort := t.portsOf(p)
			t.text = t.text.node("------- [", ip.source).int(":", sourcePort).node(" ", ip.destination).int(":", destinationPort).
				int(" ", ip.ttl).node(" ", max(ip.nextHop, 0)).word("] ", "")
			t.printContent(p)
		}
	})
}

func (t *ns2Trace) formatNew(line *entry) {
	node, link, p := t.network.Nodes()[line.node], line.link, line.packet
	energy, nextHop, position, letter := float64(node.Energy()), netstack.NoNode, node.Position(), byte(line.action)
	if p != nil && p.Class != netstack.ARP {
		nextHop = t.ipFieldsOf(*line).nextHop
	}
	if line.action == drops {
		letter = 'd'
	}
	t.text = append(t.text, letter).time(" -t ", line.at).node(" -Hs ", line.node).node(" -Hd ", nextHop).node(" -Ni ", line.node).
		fixed(" -Nx ", position.X, 2).fixed(" -Ny ", position.Y, 2)
	if math.IsInf(energy, 1) {
		t.text = t.text.word(" -Nz 0.00 -Ne ", "-1.000000")
	} else {
		t.text = t.text.fixed(" -Nz 0.00 -Ne ", energy, 6)
	}
	t.text = t.text.word(" -Nl ", string(line.layer)).word(" -Nw ", cmp.Or(line.reason, "---"))
	t.printShared(&t.heard.packet, line, func() {
		t.text = t.text.hex(" -Ma ", link.microseconds).hex(" -Md ", link.to).hex(" -Ms ", link.from).hex(" -Mt ", link.etherType).word(" ", "")
		switch {
		case p == nil:
		case p.Class == netstack.ARP:
			t.printARP(p)
		default:
			ip := t.ipFieldsOf(*line)
			sourcePort, destinationPort := t.portsOf(p)
			t.text = t.text.node("-Is ", ip.source).int(".", sourcePort).node(" -Id ", ip.destination).int(".", destinationPort).
				word(" -It ", t.typeOf(*line)).int(" -Il ", line.bytes).int(" -If ", t.flowID(p)).uint(" -Ii ", t.numbering.of(p)).int(" -Iv ", ip.ttl).word(" ", "")
			t.printContent(p)
		}
	})
}

// receptionText is what the lines about the reception of one frame have in common. A broadcast has many.
type receptionText struct {
	of              *netstack.Packet // the copy that onFrameEnded has made
	summary, packet []byte
}

// printShared prints a part of a line, or repeats it from the line of another receiver.
func (t *ns2Trace) printShared(kept *[]byte, line *entry, printAnew func()) {
	shared := line.packet != nil && line.packet == t.heard.of && t.routes(line.node)
	if shared && len(*kept) > 0 {
		t.text = append(t.text, *kept...)
		return
	}
	from := len(t.text)
	printAnew()
	if shared {
		*kept = append(*kept, t.text[from:]...)
	}
}

// labelledFlow is a flow that has ns-2's fid_, and ns-2's name for its UDP packets.
type labelledFlow interface {
	TraceID() int
	TraceType() string
}

func (t *ns2Trace) flowID(p *netstack.Packet) int {
	if !p.Routed() {
		return 0
	}
	if flow, ok := t.network.Flows()[p.Flow].(labelledFlow); ok {
		return flow.TraceID()
	}
	return int(p.Flow)
}

func (t *ns2Trace) typeOf(line entry) string {
	p := line.packet
	switch {
	case p == nil:
		return line.frame.Kind.String()
	case p.Class == netstack.ARP:
		return "ARP"
	case p.Message == nil:
		if flow, ok := t.network.Flows()[p.Flow].(labelledFlow); ok {
			return flow.TraceType()
		}
		return "cbr"
	case p.Routed():
		return p.Message.Type()
	case isAODV(p.Message):
		return "AODV"
	}
	return routingTypeOf(p.Message)
}

func (t *ns2Trace) printARP(p *netstack.Packet) {
	operation, target := "REQUEST", netstack.NodeID(0)
	if p.To != netstack.Broadcast {
		operation, target = "REPLY", p.Destination
	}
	t.printEither("------- [%s %d/%d %d/%d]", "-P arp -Po %s -Pms %d -Ps %d -Pmd %d -Pd %d ", operation, p.Source, p.Source, target, p.Destination)
}

// printContent writes what follows the IP header. The last number of a data packet is the length
// of the shortest path when it was sent.
func (t *ns2Trace) printContent(p *netstack.Packet) {
	switch m := p.Message.(type) {
	case nil:
		shortest := t.headers.shortestPaths.get(p.ID)
		if t.NewFormat {
			t.text = t.text.uint("-Pn cbr -Pi ", uint64(p.Sequence)).int(" -Pf ", p.Hops).int(" -Po ", shortest).word(" ", "")
		} else {
			t.text = t.text.uint("[", uint64(p.Sequence)).int("] ", p.Hops).int(" ", shortest)
		}
	case tcp.Header:
		segment := int64(m.Segment)
		if m.Ack {
			segment-- // ns-2 names the last segment that arrived in order
		}
		t.printEither("[%d 0] %d %d", "-Pn tcp -Ps %d -Pa 0 -Pf %d -Po %d ", segment, p.Hops, t.headers.shortestPaths.get(p.ID))
	case *aodv.Request:
		t.printRequest(m)
	case *aodv.Reply:
		code, name := 0x4, "REPLY"
		if m.Hello {
			code, name = 0x1, "HELLO"
		}
		t.printLikeReply(code, name, m.Hops+1, m.Destination, m.Sequence, m.Lifetime)
	case *aodv.RouteError:
		var first aodv.Unreachable
		if len(m.Unreachable) > 0 {
			first = m.Unreachable[0]
		}
		t.printLikeReply(0x8, "ERROR", len(m.Unreachable), first.Destination, first.Sequence, 0)
	case aodv.ReplyAck:
		t.printLikeReply(0x10, "ACK", 0, 0, 0, 0)
	default:
		t.printRoutingMessage(p)
	}
}

// printLikeReply is how ns-2 prints every AODV message but a request.
func (t *ns2Trace) printLikeReply(code int, name string, count int, destination netstack.NodeID, sequence aodv.Sequence, lifetime world.Time) {
	t.printEither("[%#x %d [%d %d] %f] (%s)", "-P aodv -Pt %#x -Ph %d -Pd %d -Pds %d -Pl %f -Pc %s ",
		code, count, destination, sequence, lifetime.Seconds(), name)
}

func (t *ns2Trace) printRequest(m *aodv.Request) {
	before := [...]string{"[0x2 ", " ", " [", " ", "] [", " ", "]] (REQUEST)"}
	if t.NewFormat {
		before = [...]string{"-P aodv -Pt 0x2 -Ph ", " -Pb ", " -Pd ", " -Pds ", " -Ps ", " -Pss ", " -Pc REQUEST "}
	}
	t.text = t.text.uint(before[0], uint64(m.Hops+1)).uint(before[1], uint64(m.ID)).node(before[2], m.Destination).
		uint(before[3], uint64(m.DestinationSequence)).node(before[4], m.Origin).uint(before[5], uint64(m.OriginSequence)).word(before[6], "")
}
