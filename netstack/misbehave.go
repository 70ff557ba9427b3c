package netstack

import "manetsim/world"

// MisbehaviourKind is a way of harming a network.
type MisbehaviourKind string

// The kinds of misbehaviour. The stack does the first two for any protocol.
const (
	Dropper   MisbehaviourKind = "dropper"    // routes honestly, and drops a share of the data that it should forward
	Selfish   MisbehaviourKind = "selfish"    // takes no part in routing for others
	BlackHole MisbehaviourKind = "black-hole" // claims the best route to everything, and drops what comes
	Flooder   MisbehaviourKind = "flooder"    // searches for nodes that do not exist
)

// Misbehaviour is the component of a node that harms the network for a time.
type Misbehaviour struct {
	Kind  MisbehaviourKind `toml:"kind" selects:"true" required:"true" oneof:"dropper,selfish,black-hole,flooder" doc:"How the node misbehaves. Only some protocols support black-hole and flooder"`
	Share float64          `toml:"share" for:"dropper" min:"0" max:"1" doc:"The chance that the node drops a packet which it should forward"`
	Rate  float64          `toml:"rate" for:"flooder" unit:"1/s" min:"1e-6" max:"10000" doc:"How many route discoveries it starts in a second"`
	Start world.Time       `toml:"start" min:"0s" doc:"When it begins to misbehave"`
	Stop  world.Time       `toml:"stop" min:"0s" doc:"When it stops misbehaving"`
}

// SetDefaults makes it last the whole run. A dropper then drops everything.
func (m *Misbehaviour) SetDefaults() { *m = Misbehaviour{Share: 1, Rate: 20, Stop: world.Never} }

// Validate reports settings that contradict each other.
func (m *Misbehaviour) Validate() error {
	if m.Stop <= m.Start && m.Start < world.Never {
		return world.BadSetting("stop", "%v is not after the start, %v", m.Stop, m.Start)
	}
	return nil
}

// Misbehaver is Parameters whose routers play their own part in some kinds of misbehaviour, by asking
// Node.Misbehaves and calling Node.Flood. A level is refused if it asks any other protocol for a black
// hole or a flooder. For a selfish node of any other protocol, the stack holds back each broadcast
// that the router sends while it handles a received routing message, as when it passes a flood on.
type Misbehaver interface {
	CanMisbehave(MisbehaviourKind) bool
}

// Plays reports whether the routers of a protocol play their own part in a kind of misbehaviour.
// It is not for new code, because loading a level already calls it.
func (r *Routing) Plays(kind MisbehaviourKind) bool {
	m, ok := r.Parameters.(Misbehaver)
	return ok && m.CanMisbehave(kind)
}

// misbehaving is a Misbehaviour at work.
type misbehaving struct {
	*Misbehaviour
	random   world.Stream
	muted    bool // its router is handling a message, and may broadcast nothing
	searches NodeID
}

// Misbehaviour returns how the node misbehaves now, or "" while it is honest.
func (n *Node) Misbehaviour() MisbehaviourKind {
	if m := n.misbehaving; m != nil && m.Start <= n.Now() && n.Now() < m.Stop {
		return m.Kind
	}
	return ""
}

// Misbehaves reports whether the node now misbehaves in some way.
func (n *Node) Misbehaves(kind MisbehaviourKind) bool {
	return n.misbehaving != nil && n.Misbehaviour() == kind
}

// Flood calls search with the address of a node that does not exist, at a flooder's rate and for as
// long as it misbehaves. On any other node it does nothing. A router calls it once, when it is made.
func (n *Node) Flood(search func(missing NodeID)) {
	const firstMissing, addresses = 1 << 22, 1 << 20 // beyond the largest level
	m := n.misbehaving
	if m == nil || m.Kind != Flooder {
		return
	}
	gap := world.Seconds(1 / m.Rate)
	n.Every(max(0, m.Start-n.Now())+m.random.Time(gap), func() world.Time {
		if n.Now() >= m.Stop {
			return world.Never
		}
		m.searches++
		search(firstMissing + m.searches%addresses)
		return gap
	})
}

// refusesTransit reports whether the node drops others' packets before its router sees them.
func (n *Node) refusesTransit() bool { return n.Misbehaves(Selfish) || n.Misbehaves(BlackHole) }

// dropsOnPurpose reports whether a packet that the router has sent goes no further.
func (n *Node) dropsOnPurpose(p *Packet) bool {
	return p.Routed() && p.Source != n.id && n.Misbehaves(Dropper) && n.misbehaving.random.Float() < n.misbehaving.Share
}

// receiveControl is Router.Receive in a network where some nodes are foreign or misbehave.
func (n *Node) receiveControl(p *Packet) {
	if p.family != n.routing.family {
		return
	}
	if n.Misbehaves(Selfish) && !n.routing.Plays(Selfish) {
		n.misbehaving.muted = true
		defer func() { n.misbehaving.muted = false }()
	}
	n.router.Receive(p)
}
