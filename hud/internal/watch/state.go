package watch

import (
	"fmt"
	"iter"

	"manetsim/entities"
	"manetsim/entities/metrics"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// State is a run at one moment. All that the app draws comes from a State. Its source is a Track, or
// a snapshot of a Track after a step back.
type State struct {
	Level *levels.Level
	source
}

type source interface {
	nodeSource
	radioSource
	trafficSource
	detailSource
	Now() world.Time
	Done() bool
	Caption() string
	moment() moment
	recentPulses() window[Pulse]
	knownShapes() []routerShapes
	cueCount() int
}

type nodeSource interface {
	NodeCount() int
	Present() []netstack.NodeID
	Has(netstack.NodeID) bool
	Group(netstack.NodeID) *entities.NodeGroup
	Position(netstack.NodeID) world.Vec
	Listening(netstack.NodeID) bool
	Status(netstack.NodeID) Status
	Marking(netstack.NodeID) Marking
}

type radioSource interface {
	Open() bool
	Circular() bool
	Range() world.Metres
	Ranges(netstack.NodeID) (receive, sense world.Metres)
	LinksOf(id netstack.NodeID, budget *int) []Link
	Walls() iter.Seq2[entities.WallID, radio.Wall]
	Buildings() []entities.Building
	Transmissions() iter.Seq[*Transmission]
	Backoffs() iter.Seq[*mac.Backoff]
}

type trafficSource interface {
	FlowCount() int
	Ends(netstack.FlowID) (from, to netstack.NodeID)
	Running(netstack.FlowID) bool
	Path(from, to netstack.NodeID, flow netstack.FlowID) []netstack.NodeID
	Figures(age world.Time) *metrics.Result
	News() []Entry
}

// detailSource has what would cost too much to keep of every node and packet. A snapshot has it only
// for the Selection that it Covers, and returns zero values for the rest.
type detailSource interface {
	Covers(Selection) bool
	Details(netstack.NodeID) Details
	Describe(netstack.NodeID) netstack.Description
	Coverage(netstack.NodeID) []Contour
	Journey(PacketID) *Journey
	Journeys(netstack.FlowID) []*Journey
	components(netstack.NodeID) netstack.Table
}

// Status is what the field shows of a node, apart from its position.
type Status struct {
	Protocol     string
	Misbehaviour netstack.MisbehaviourKind
	Charge       float64 // the share of its capacity that the battery holds
	Queued       int32

	Alive, Asleep bool
	Died          bool // it is off, and not because it has left or has yet to join
	HasBattery    bool
}

// Details is what the side panel shows of a node, apart from its Status and its tables.
type Details struct {
	Velocity   world.Vec
	QueueLimit int
	Capacity   world.Joules
	Drain      world.Watts
	Recent     []Entry // newest first
}

// State returns the track's present. It changes as the track runs.
func (t *Track) State() State { return State{t.Level, t} }

// NodeCount returns how many node ids are in use.
func (t *Track) NodeCount() int { return len(t.Network().Nodes()) }

// Position returns where a node is.
func (t *Track) Position(id netstack.NodeID) world.Vec { return t.Network().Nodes()[id].Position() }

// Status returns the status of a node.
func (t *Track) Status(id netstack.NodeID) Status {
	node := t.Network().Nodes()[id]
	status := Status{
		Protocol: t.ProtocolOf(id), Misbehaviour: node.Misbehaviour(), Queued: int32(node.Queued()),
		Alive: node.Alive(), Asleep: node.Asleep(), Died: !node.Alive() && node.Router() != nil && !t.Left(id),
	}
	status.Charge, status.HasBattery = t.Charge(id)
	return status
}

// Details returns the details of a node.
func (t *Track) Details(id netstack.NodeID) Details {
	node := t.Network().Nodes()[id]
	capacity, _ := t.Capacity(id)
	return Details{node.Velocity(), node.Link().QueueLimit, capacity, t.Drain(id), t.Recent(id)}
}

// FlowCount returns how many flow ids are in use.
func (t *Track) FlowCount() int { return len(t.Network().Flows()) }

// Ends returns the source and the destination of a flow.
func (t *Track) Ends(id netstack.FlowID) (from, to netstack.NodeID) {
	return t.Network().Flows()[id].Ends()
}

// Path returns the nodes that a packet would visit now, as far as there is a route.
func (t *Track) Path(from, to netstack.NodeID, flow netstack.FlowID) []netstack.NodeID {
	return t.Network().Path(from, to, flow)
}

// Covers is always true, because a track can be asked about anything.
func (t *Track) Covers(Selection) bool { return true }

// Name returns a node's name if it has one of its own, and otherwise its id.
func (s State) Name(id netstack.NodeID) string {
	if g := s.Group(id); g.Name != "" && g.Size() == 1 {
		return g.Name
	}
	return fmt.Sprint(id)
}
