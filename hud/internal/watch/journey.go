package watch

import (
	"manetsim/netstack"
	"manetsim/world"
)

// PacketID names a routed packet. It is the same in every rerun, and never 0.
type PacketID uint64

// Journey is the life of one routed packet.
type Journey struct {
	ID                  PacketID
	Flow                netstack.FlowID
	Sequence            uint32
	Class               netstack.Class
	Source, Destination netstack.NodeID
	Bytes               int
	Steps               []Entry // the first is its creation

	chain  chain
	shared bool // a snapshot reads Steps, so its memory must not be used again
}

// End returns the packet's delivery or drop, or nil while it is on its way.
func (j *Journey) End() *Entry {
	for i := len(j.Steps) - 1; i >= 0; i-- {
		if step := &j.Steps[i]; step.Kind == netstack.PacketDelivered || step.Kind == netstack.PacketDropped {
			return step
		}
	}
	return nil
}

// Began returns when the packet was made.
func (j *Journey) Began() world.Time { return j.Steps[0].At }

// share returns a copy that later steps do not change, or nil for nil.
func (j *Journey) share() *Journey {
	if j == nil {
		return nil
	}
	j.shared = true
	return new(*j)
}

const (
	maxJourneys = 4096
	maxSteps    = 80
)

// journeys follows the latest packets, and one more that the user is looking at.
type journeys struct {
	latest ring[*Journey]
	byID   map[PacketID]*Journey
	pinned PacketID
	kept   *Journey // the pinned one, once it is no longer among the latest
}

func (js *journeys) add(e Entry, p *netstack.Packet) *Journey {
	if e.Kind == netstack.PacketSent {
		j := js.recycle()
		if j.shared {
			j.Steps = nil
		}
		*j = Journey{ID: e.Packet, Flow: p.Flow, Sequence: p.Sequence, Class: p.Class, Source: p.Source, Destination: p.Destination, Bytes: p.Bytes, Steps: j.Steps[:0]}
		js.byID[j.ID] = j
	}
	j := js.byID[e.Packet]
	if j != nil && (len(j.Steps) < maxSteps || e.Kind == netstack.PacketDelivered || e.Kind == netstack.PacketDropped) {
		j.Steps = append(j.Steps, e)
	}
	return j
}

func (js *journeys) recycle() *Journey {
	place := js.latest.next(maxJourneys)
	if *place != nil && (*place).ID == js.pinned {
		*place, js.kept = js.kept, *place
	}
	if *place == nil {
		*place = &Journey{}
	}
	delete(js.byID, (*place).ID)
	return *place
}

// Journey returns a packet's journey, or nil if it is yet to begin or has been forgotten. The last
// one asked for is not forgotten.
func (t *Track) Journey(id PacketID) *Journey {
	t.journeys.pinned = id
	return t.journeys.byID[id]
}

// Journeys returns the remembered data packets of a flow, newest first.
func (t *Track) Journeys(flow netstack.FlowID) (list []*Journey) {
	for j := range t.journeys.latest.newestFirst() {
		if (*j).Flow == flow && (*j).Class == netstack.Data {
			list = append(list, *j)
		}
	}
	return list
}

// Explain says what a cause of loss means, if it is one of the stack's.
func Explain(cause string) string {
	switch netstack.Cause(cause) {
	case netstack.QueueFull:
		return "The node's interface queue was full, because packets came faster than the radio could send them."
	case netstack.NoRoute:
		return "The node had no route to the destination and could not find one."
	case netstack.LinkFailure:
		return "The next hop did not answer. It had moved away or died, or every attempt ended in a collision."
	case netstack.ARPFull:
		return "A newer packet replaced this one while ARP was looking for the next hop's address."
	case netstack.BufferFull:
		return "Too many packets were waiting for a route."
	case netstack.BufferTimeout:
		return "The packet waited too long for a route."
	case netstack.TTLExpired:
		return "The packet had crossed as many links as its time to live (TTL) allows."
	case netstack.Looped:
		return "The packet came back to a node that it had already visited."
	case netstack.NodeDead:
		return "The node died while it held the packet."
	case netstack.Unheard:
		return "The packet was broadcast, and no node received it."
	case netstack.Misbehaved:
		return "The node misbehaves, and it dropped the packet on purpose."
	case netstack.ForeignProtocol:
		return "The node does not understand the routing protocol of the node that sent it the packet."
	case netstack.Duplicate:
		return "The packet held data that had already arrived."
	}
	return "The routing protocol gave this cause."
}
