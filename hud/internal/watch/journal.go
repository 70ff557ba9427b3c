package watch

import (
	"cmp"
	"fmt"
	"strings"

	"manetsim/netstack"
	"manetsim/world"
)

// Entry is an event as it is remembered.
type Entry struct {
	At                      world.Time
	Packet                  PacketID // 0 unless it is about a routed packet
	Label                   string   // a cause, a message type or a protocol's count
	Node, Peer, Destination netstack.NodeID
	Flow                    netstack.FlowID
	Hops                    int32
	Repeats                 int32 // earlier events like it that it stands for
	Kind                    netstack.EventKind
	Class                   netstack.Class
	Header                  netstack.HeaderDescriber // what routing had put in a packet that was forwarded, or nil
}

// leftLabel marks a node that was switched off because its time to leave had come.
const leftLabel = "left"

func entryOf(e *netstack.Event) Entry {
	entry := Entry{At: e.At, Kind: e.Kind, Node: e.Node, Peer: netstack.NoNode, Flow: netstack.NoFlow, Label: e.Name}
	switch p := e.Packet; {
	case p != nil && p.Routed():
		entry.Packet, entry.Label, entry.Flow = PacketID(p.ID), string(e.Cause), p.Flow
		entry.Class, entry.Peer, entry.Destination, entry.Hops = p.Class, p.To, p.Destination, int32(p.Hops)
		if e.Kind == netstack.PacketForwarded {
			entry.Header, _ = p.Option.(netstack.HeaderDescriber)
		}
	case p != nil:
		entry.Class, entry.Peer, entry.Label = p.Class, p.To, p.Message.Type()
	case e.Kind == netstack.RouteChanged:
		entry.Peer, entry.Destination, entry.Flow, entry.Hops = e.Peer, e.Destination, e.Flow, int32(e.Hops)
	case e.Kind == netstack.FlowStarted || e.Kind == netstack.FlowStopped:
		entry.Destination, entry.Flow = e.Destination, e.Flow
	}
	return entry
}

// What says what the entry's node did, as words to follow its name.
func (e *Entry) What() string {
	cargo := "data"
	if e.Class == netstack.Transport {
		cargo = "an ack"
	}
	switch e.Kind {
	case netstack.PacketSent:
		return fmt.Sprintf("created %s for %d", cargo, e.Destination)
	case netstack.PacketForwarded:
		if e.Peer == e.Destination {
			return fmt.Sprintf("forwarded %s to %d", cargo, e.Peer)
		}
		return fmt.Sprintf("forwarded %s to %s (for %d)", cargo, PeerName(e.Peer), e.Destination)
	case netstack.PacketDelivered:
		return fmt.Sprintf("received %s after %s", cargo, Plural(int(e.Hops), "hop"))
	case netstack.PacketDropped:
		return fmt.Sprintf("dropped %s: %s", cargo, Spaced(e.Label))
	case netstack.ControlSent:
		return fmt.Sprintf("sent %s to %s", e.Label, PeerName(e.Peer))
	case netstack.LinkBroken:
		return fmt.Sprintf("lost its link to %d", e.Peer)
	case netstack.RouteChanged:
		if e.Peer == netstack.NoNode {
			return fmt.Sprintf("lost its route to %d", e.Destination)
		}
		if e.Peer == e.Destination {
			return fmt.Sprintf("reaches %d directly", e.Peer)
		}
		return fmt.Sprintf("reaches %d via %d in %s", e.Destination, e.Peer, Plural(int(e.Hops), "hop"))
	case netstack.NodeStarted:
		return "switched on"
	case netstack.NodeDied:
		return cmp.Or(e.Label, "died")
	case netstack.NodeSlept:
		return "went to sleep"
	case netstack.NodeWoke:
		return "woke up"
	case netstack.RadioChanged:
		return "changed its radio"
	case netstack.NodeMoved:
		return "was moved"
	case netstack.FlowStarted:
		return fmt.Sprintf("started flow %d to %d", e.Flow, e.Destination)
	case netstack.FlowStopped:
		return fmt.Sprintf("stopped flow %d", e.Flow)
	case netstack.Counted:
		return "counted " + Spaced(e.Label)
	}
	return e.Kind.String()
}

// PeerName writes an addressee.
func PeerName(id netstack.NodeID) string {
	if id == netstack.Broadcast {
		return "all"
	}
	return fmt.Sprint(id)
}

// Plural writes a count of things.
func Plural(count int, thing string) string {
	if count == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", count, thing)
}

// Spaced turns a name such as no_route into words.
func Spaced(name string) string { return strings.ReplaceAll(name, "_", " ") }

// journal is a short list of recent events, in which repeats of an event share one entry.
type journal struct{ ring[Entry] }

func (j *journal) add(e Entry, limit int) {
	const lookBack = 4
	for n := range min(len(j.items), lookBack) {
		old := j.back(n)
		if old.Kind == e.Kind && old.Node == e.Node && old.Label == e.Label &&
			(e.Kind == netstack.PacketDropped || old.Peer == e.Peer && old.Destination == e.Destination && old.Flow == e.Flow && old.Hops == e.Hops) {
			e.Repeats = old.Repeats + 1
			for ; n > 0; n-- {
				*j.back(n) = *j.back(n - 1)
			}
			*j.back(0) = e
			return
		}
	}
	*j.next(limit) = e
}

func (j *journal) list() (entries []Entry) {
	for e := range j.newestFirst() {
		entries = append(entries, *e)
	}
	return entries
}
