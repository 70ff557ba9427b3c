package watch

import (
	"iter"
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// PulseKind says how a Pulse is shown. Routing messages are sorted by how they travel, not by name.
type PulseKind uint8

// The kinds of pulse.
const (
	Data    PulseKind = iota // a routed packet crosses a link
	Flood                    // a broadcast of a type that is relayed, such as a request
	Reply                    // a routing message to one neighbour
	Beacon                   // a broadcast that goes one hop
	Frame                    // RTS, CTS, ACK or ARP
	Arrival                  // a packet is delivered
	Drop                     // a packet is lost
	Break                    // a link fails
)

// Pulse is the animation of a brief event, such as a packet crossing a link. It lasts longer than the event did.
type Pulse struct {
	Kind        PulseKind
	Retry, Ack  bool
	From, To    netstack.NodeID
	Parent      netstack.NodeID // whom a relayed message was heard from, or NoNode
	Flow        netstack.FlowID
	Packet      PacketID
	Label       string
	At, Airtime world.Time
	chain       chain
}

// chain places a pulse among those that caused it. A packet crosses five links in less than a
// screen frame, so each link is shown when the one before it has been.
type chain struct {
	root, last world.Time // of the first pulse, and of the latest
	depth      int
}

// HopShown is how long a packet is shown crossing one link, on the wall clock.
const HopShown = 200 * world.Millisecond

const (
	chainGap     = 150 * world.Millisecond // what comes later than this is not an answer
	maxDepth     = 24
	heardPerNode = 6
	// longestHops is how many times HopShown a pulse can be late by and last for.
	longestHops = maxDepth + 12
)

// next returns the place of a pulse that follows the chain's latest by some links.
func (c chain) next(now world.Time, links int) chain {
	if c.last == 0 || now-c.last > chainGap {
		return chain{root: now, last: now}
	}
	return chain{c.root, now, min(c.depth+links, maxDepth)}
}

// Pace is how much simulated time a second on the wall clock stands for, when pulses are stretched.
type Pace float64

// Span returns the simulated time that passes in a time on the wall clock.
func (p Pace) Span(wall world.Time) world.Time { return max(wall.Scale(float64(p)), 1) }

// Pulses visits the pulses that show now, newest first, each with how far along it is from 0 to 1.
func (s State) Pulses(pace Pace) iter.Seq2[*Pulse, float64] {
	hopsShown := [...]world.Time{Data: 1, Flood: 4, Reply: 1, Beacon: 3, Frame: 1, Arrival: 2, Drop: 12, Break: 8}
	now, hop := s.Now(), pace.Span(HopShown)
	return func(yield func(*Pulse, float64) bool) {
		for p := range s.recentPulses().newestFirst() {
			if now-p.At > longestHops*hop+world.Second {
				return
			}
			start, length := max(p.At, p.chain.root+world.Time(p.chain.depth)*hop), max(p.Airtime, hopsShown[p.Kind]*hop)
			if start <= now && now < start+length && !yield(p, float64(now-start)/float64(length)) {
				return
			}
		}
	}
}

// pulseLog turns frames into pulses.
type pulseLog struct {
	pulses  log[Pulse]
	heard   []ring[heardMessage] // by node: its latest few, because floods overlap
	sending []chain              // by node: of its latest routing message
	relayed []string             // the types of message that have been broadcast with a TTL above 1
}

// heardMessage is the routing message that a node may be about to answer or relay.
type heardMessage struct {
	chain
	from    netstack.NodeID
	label   string
	ttl     int
	relayed bool
}

func (t *Track) recentPulses() window[Pulse] { return t.pulseLog.pulses.window() }

func (a *pulseLog) noteControl(p *netstack.Packet, label string) {
	if p.To == netstack.Broadcast && p.TTL > 1 && !slices.Contains(a.relayed, label) {
		a.relayed = append(a.relayed, label)
	}
}

func (t *Track) onFrameSent(e *netstack.Event) {
	if e.At < t.showFrom {
		return
	}
	t.transmissions.begin(e)
	f, p := e.Frame, e.Packet
	pulse := Pulse{Kind: Frame, Retry: f.Retry, From: f.From, To: f.To, Parent: netstack.NoNode, Flow: netstack.NoFlow, At: e.At, Airtime: f.Airtime}
	switch {
	case f.Kind != mac.Data:
		pulse.Label = f.Kind.String()
	case p.Class == netstack.ARP:
		pulse.Label = "ARP"
	case p.Routed():
		pulse.Kind, pulse.Flow, pulse.Packet, pulse.Ack = Data, p.Flow, PacketID(p.ID), p.Class == netstack.Transport
		if j := t.journeys.byID[pulse.Packet]; j != nil && f.Retry {
			j.chain = j.chain.next(e.At, 0)
			pulse.chain = j.chain
		} else if j != nil {
			j.chain = j.chain.next(e.At, 1)
			pulse.chain = j.chain
		}
	default:
		t.pulseLog.classify(&pulse, p)
	}
	t.pulseLog.pulses.add(pulse)
	if pulse.Parent == netstack.NoNode && (pulse.Kind == Flood || pulse.Kind == Beacon && *grown(&t.sources, f.From)) {
		t.lookForShapes(f.From) // a search can be over long before the next screen frame
	}
}

// classify sorts a routing message, and finds the one that it answers or relays.
func (a *pulseLog) classify(pulse *Pulse, p *netstack.Packet) {
	pulse.Label, pulse.chain = p.Message.Type(), chain{root: pulse.At, last: pulse.At}
	switch {
	case p.To != netstack.Broadcast:
		pulse.Kind = Reply
	case slices.Contains(a.relayed, pulse.Label):
		pulse.Kind = Flood
	default:
		pulse.Kind = Beacon
	}
	for c := range grown(&a.heard, pulse.From).newestFirst() {
		relays := pulse.Kind == Flood && !c.relayed && c.label == pulse.Label && p.TTL == c.ttl-1
		if pulse.At-c.last <= chainGap && (relays || pulse.Kind == Reply) {
			pulse.Parent, pulse.chain, c.relayed = c.from, c.next(pulse.At, 1), c.relayed || relays
			break
		}
	}
	*grown(&a.sending, pulse.From) = pulse.chain
}

func (t *Track) onFrameEnded(e *netstack.Event) {
	if e.At < t.showFrom {
		return
	}
	t.transmissions.end(e)
	p := e.Packet
	if p == nil || p.Class != netstack.Control {
		return
	}
	heard := heardMessage{*grown(&t.pulseLog.sending, e.Node), e.Node, p.Message.Type(), p.TTL, false}
	heard.last = e.At
	if p.To == netstack.Broadcast && !slices.Contains(t.pulseLog.relayed, heard.label) {
		return
	}
	for _, id := range e.Heard {
		// Of the copies of one flood, the first is the one that is relayed.
		messages := grown(&t.pulseLog.heard, id)
		if id == p.To || p.To == netstack.Broadcast && !slices.ContainsFunc(messages.items, func(c heardMessage) bool { return c.root == heard.root }) {
			*messages.next(heardPerNode) = heard
		}
	}
}

// pulseFor shows the end of a packet, or of a link, once the packet's last hop has been shown.
func (a *pulseLog) pulseFor(e *Entry, j *Journey) {
	pulse := Pulse{From: e.Node, To: e.Peer, Flow: e.Flow, Packet: e.Packet, Label: e.Label, At: e.At, Ack: e.Class == netstack.Transport}
	switch e.Kind {
	case netstack.PacketDelivered:
		pulse.Kind = Arrival
	case netstack.PacketDropped:
		pulse.Kind = Drop
	case netstack.LinkBroken:
		pulse.Kind = Break
	default:
		return
	}
	if j != nil {
		pulse.chain = j.chain.next(e.At, 1)
	}
	a.pulses.add(pulse)
}
