package replay

import (
	"fmt"

	"manetsim/netstack"
	"manetsim/world"
)

// Checkpoint is the kind of the Event that holds the fingerprint of the run so far, which covers
// the MAC frames that a replay does not store.
const Checkpoint netstack.EventKind = 127

const checkpointPeriod = world.Second

// Event is a network-level event as a replay keeps it. The fields that its kind does not use are zero.
type Event struct {
	At                world.Time
	Kind              netstack.EventKind
	Class             netstack.Class
	Node              netstack.NodeID
	Peer, Destination netstack.NodeID
	Flow              netstack.FlowID
	Sequence          uint32
	Hops, TTL, Bytes  int
	Label             string // a cause or a message type
	Fingerprint       uint64
}

// observe calls take with each event that a replay keeps. The event is valid only during the call.
func observe(p *Player, take func(*Event)) {
	var kept Event
	for _, kind := range netstack.NetworkEvents() {
		if kind == netstack.Counted || kind == netstack.Measured {
			continue
		}
		p.Network().Observe(func(e *netstack.Event) {
			kept = Event{At: e.At, Kind: e.Kind, Node: e.Node, Peer: e.Peer, Destination: e.Destination, Flow: e.Flow, Hops: e.Hops, Label: string(e.Cause)}
			if packet := e.Packet; packet != nil {
				kept.Class, kept.Peer, kept.Destination, kept.Flow = packet.Class, packet.To, packet.Destination, packet.Flow
				kept.Sequence, kept.Hops, kept.TTL, kept.Bytes = packet.Sequence, packet.Hops, packet.TTL, packet.Bytes
				if packet.Class == netstack.Control {
					kept.Label = packet.Message.Type()
				}
			}
			kept.Label = kept.Label[:min(len(kept.Label), maxLabelBytes)]
			take(&kept)
		}, kind)
	}
	next := checkpointPeriod
	p.Network().World().AddSystem(func() {
		if p.Now() >= next {
			next, kept = p.Now()+checkpointPeriod, checkpoint(p)
			take(&kept)
		}
	})
}

func checkpoint(p *Player) Event {
	return Event{At: p.Now(), Kind: Checkpoint, Fingerprint: uint64(p.Fingerprint())}
}

// String describes the event on one line.
func (e Event) String() string {
	if e.Kind == Checkpoint {
		return fmt.Sprintf("%.9fs  fingerprint %016x", e.At.Seconds(), e.Fingerprint)
	}
	if e.Kind == netstack.WallsChanged {
		return fmt.Sprintf("%.9fs  the walls changed", e.At.Seconds())
	}
	return fmt.Sprintf("%.9fs  node %d  %s", e.At.Seconds(), e.Node, e.what())
}

func (e Event) what() string {
	packet := fmt.Sprintf("packet %d of flow %d", e.Sequence, e.Flow)
	switch e.Class {
	case netstack.Transport:
		packet = "transport " + packet
	case netstack.Control:
		packet = fmt.Sprintf("%q", e.Label)
	}
	peer := fmt.Sprint("node ", e.Peer)
	if e.Peer == netstack.Broadcast {
		peer = "all"
	}
	switch e.Kind {
	case netstack.PacketSent:
		return fmt.Sprintf("sent %s for node %d (%d bytes, TTL %d)", packet, e.Destination, e.Bytes, e.TTL)
	case netstack.PacketForwarded, netstack.ControlSent:
		return fmt.Sprintf("passed %s to %s (%d bytes, TTL %d)", packet, peer, e.Bytes, e.TTL)
	case netstack.PacketDelivered:
		return fmt.Sprintf("received %s after %d hops", packet, e.Hops)
	case netstack.PacketDropped:
		return fmt.Sprintf("dropped %s for %q", packet, e.Label)
	case netstack.LinkBroken:
		return fmt.Sprintf("could not get %s to %s", packet, peer)
	case netstack.RouteChanged:
		if e.Peer == netstack.NoNode {
			return fmt.Sprintf("lost its route to node %d", e.Destination)
		}
		return fmt.Sprintf("reaches node %d by %s in %d hops", e.Destination, peer, e.Hops)
	case netstack.RadioChanged:
		return "changed its radio"
	case netstack.FlowStarted, netstack.FlowStopped:
		return fmt.Sprintf("%v: flow %d to node %d", e.Kind, e.Flow, e.Destination)
	}
	return e.Kind.String()
}
