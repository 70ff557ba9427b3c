package watch

import (
	"iter"
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// Transmission is a frame as it is remembered.
type Transmission struct {
	mac.Frame
	At         world.Time
	Label      string   // RTS, rreq, data and so on
	Packet     PacketID // 0 unless it carries a routed packet
	Flow       netstack.FlowID
	Class      netstack.Class
	Ended      bool
	Heard      []netstack.NodeID // who decoded it
	CollidedAt []netstack.NodeID // at whom, of those that it was meant for, it collided
}

// End returns when the frame leaves the air.
func (x *Transmission) End() world.Time { return x.At + x.Airtime }

// transmissions remembers the latest frames and backoffs.
type transmissions struct {
	frames   log[Transmission]
	backoffs log[mac.Backoff]
	latest   []int // by node: what frames.added was after its latest frame
}

func (tx *transmissions) begin(e *netstack.Event) {
	x := Transmission{Frame: *e.Frame, At: e.At, Flow: netstack.NoFlow}
	switch p := e.Packet; {
	case p == nil:
		x.Label = e.Frame.Kind.String()
	case p.Class == netstack.ARP:
		x.Label, x.Class = "ARP", p.Class
	case p.Class == netstack.Control:
		x.Label, x.Class = p.Message.Type(), p.Class
	case p.Class == netstack.Transport:
		x.Label, x.Class, x.Packet, x.Flow = "TCP ack", p.Class, PacketID(p.ID), p.Flow
	default:
		x.Label, x.Packet, x.Flow = "data", PacketID(p.ID), p.Flow
	}
	tx.frames.add(x)
	*grown(&tx.latest, e.Node) = tx.frames.added
}

// last returns a node's latest frame, or nil if that is forgotten.
func (tx *transmissions) last(node netstack.NodeID) *Transmission {
	number, frames := *grown(&tx.latest, node), tx.frames.window()
	if newer := tx.frames.added - number; number > 0 && newer < len(frames) {
		return &frames[len(frames)-1-newer]
	}
	return nil
}

func (tx *transmissions) end(e *netstack.Event) {
	if x := tx.last(e.Node); x != nil && x.End() >= e.At {
		x.Ended, x.Heard = true, slices.Clone(e.Heard)
	}
}

func (t *Track) onLoss(loss *netstack.Loss) {
	if loss.Cause != netstack.Collision || t.Now() < t.showFrom {
		return
	}
	if x := t.transmissions.last(loss.Frame.From); x != nil && x.End() >= t.Now() {
		x.CollidedAt = append(x.CollidedAt, loss.Node)
	}
}

func (t *Track) onBackoff(b mac.Backoff) {
	if t.Now() >= t.showFrom {
		t.transmissions.backoffs.add(b)
	}
}

// Transmissions visits the frames that are remembered, newest first.
func (t *Track) Transmissions() iter.Seq[*Transmission] {
	return t.transmissions.frames.window().newestFirst()
}

// Backoffs visits the stretches of countdown that have ended and are remembered, newest first.
func (t *Track) Backoffs() iter.Seq[*mac.Backoff] {
	return t.transmissions.backoffs.window().newestFirst()
}
