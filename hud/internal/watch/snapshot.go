package watch

import (
	"iter"
	"slices"

	"manetsim/entities"
	"manetsim/entities/metrics"
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// snapshot is a copy of what the app shows of a Track at the end of a tick. It cannot run on.
// Each method returns what the Track's method of the same name returned then.
type snapshot struct {
	at        moment
	selection Selection
	bytes     int // an estimate of the memory that it takes

	nodes    []nodeSnapshot
	present  []netstack.NodeID
	markings markings
	cues     int
	shapes   []routerShapes

	open, circular bool
	levelRange     world.Metres
	links          [][]Link // by node
	walls          []placedWall
	buildings      []entities.Building
	pulses         window[Pulse]
	frames         window[Transmission]
	onAir          map[*Transmission]*Transmission // copies of the frames that could still change
	backoffs       window[mac.Backoff]

	flows  []flowSnapshot
	paths  map[pathKey][]netstack.NodeID
	result *metrics.Result
	news   []Entry

	// These are of the selection only.
	details        Details
	description    netstack.Description
	componentTable netstack.Table
	coverage       []Contour
	journey        *Journey
	journeys       []*Journey
}

type nodeSnapshot struct {
	status         Status
	position       world.Vec
	receive, sense world.Metres
	group          *entities.NodeGroup
}

type placedWall struct {
	id   entities.WallID
	wall radio.Wall
}

type flowSnapshot struct {
	from, to netstack.NodeID
	running  bool
}

type pathKey struct {
	from, to netstack.NodeID
	flow     netstack.FlowID
}

func (s *snapshot) Now() world.Time                              { return s.at.now }
func (s *snapshot) Caption() string                              { return s.markings.caption }
func (s *snapshot) moment() moment                               { return s.at }
func (s *snapshot) recentPulses() window[Pulse]                  { return s.pulses }
func (s *snapshot) knownShapes() []routerShapes                  { return s.shapes }
func (s *snapshot) cueCount() int                                { return s.cues }
func (s *snapshot) NodeCount() int                               { return len(s.nodes) }
func (s *snapshot) Present() []netstack.NodeID                   { return s.present }
func (s *snapshot) Group(id netstack.NodeID) *entities.NodeGroup { return s.nodes[id].group }
func (s *snapshot) Position(id netstack.NodeID) world.Vec        { return s.nodes[id].position }
func (s *snapshot) Status(id netstack.NodeID) Status             { return s.nodes[id].status }
func (s *snapshot) Marking(id netstack.NodeID) Marking           { return s.markings.of(id) }
func (s *snapshot) Open() bool                                   { return s.open }
func (s *snapshot) Circular() bool                               { return s.circular }
func (s *snapshot) Range() world.Metres                          { return s.levelRange }
func (s *snapshot) Buildings() []entities.Building               { return s.buildings }
func (s *snapshot) Backoffs() iter.Seq[*mac.Backoff]             { return s.backoffs.newestFirst() }
func (s *snapshot) FlowCount() int                               { return len(s.flows) }
func (s *snapshot) Running(id netstack.FlowID) bool              { return s.flows[id].running }
func (s *snapshot) Figures(world.Time) *metrics.Result           { return s.result }
func (s *snapshot) News() []Entry                                { return s.news }
func (s *snapshot) Covers(wanted Selection) bool                 { return s.selection.includes(wanted) }

// Done is always false, because a snapshot is taken just before the run goes on.
func (s *snapshot) Done() bool { return false }

func (s *snapshot) Has(id netstack.NodeID) bool {
	return id >= 0 && int(id) < len(s.nodes) && s.Group(id).Joins < world.Never
}

func (s *snapshot) Listening(id netstack.NodeID) bool {
	return s.nodes[id].status.Alive && !s.nodes[id].status.Asleep
}

func (s *snapshot) Ranges(id netstack.NodeID) (receive, sense world.Metres) {
	return s.nodes[id].receive, s.nodes[id].sense
}

func (s *snapshot) LinksOf(id netstack.NodeID, _ *int) []Link {
	if s.links == nil {
		return nil
	}
	return s.links[id]
}

func (s *snapshot) Walls() iter.Seq2[entities.WallID, radio.Wall] {
	return func(yield func(entities.WallID, radio.Wall) bool) {
		for _, w := range s.walls {
			if !yield(w.id, w.wall) {
				return
			}
		}
	}
}

func (s *snapshot) Transmissions() iter.Seq[*Transmission] {
	return func(yield func(*Transmission) bool) {
		for x := range s.frames.newestFirst() {
			if x.End() >= s.Now() && s.onAir[x] != nil {
				x = s.onAir[x]
			}
			if !yield(x) {
				return
			}
		}
	}
}

func (s *snapshot) Ends(id netstack.FlowID) (from, to netstack.NodeID) {
	return s.flows[id].from, s.flows[id].to
}

// Path knows the path of each flow, and of each route in the selected node's tables.
func (s *snapshot) Path(from, to netstack.NodeID, flow netstack.FlowID) []netstack.NodeID {
	if path := s.paths[pathKey{from, to, flow}]; path != nil {
		return path
	}
	return []netstack.NodeID{from}
}

func (s *snapshot) Details(id netstack.NodeID) Details {
	return onlyIf(id == s.selection.Node, s.details)
}

func (s *snapshot) Describe(id netstack.NodeID) netstack.Description {
	return onlyIf(id == s.selection.Node, s.description)
}

func (s *snapshot) components(id netstack.NodeID) netstack.Table {
	return onlyIf(id == s.selection.Node, s.componentTable)
}

func (s *snapshot) Coverage(id netstack.NodeID) []Contour {
	return onlyIf(id == s.selection.Node, s.coverage)
}

func (s *snapshot) Journey(id PacketID) *Journey { return onlyIf(id == s.selection.Packet, s.journey) }

func (s *snapshot) Journeys(flow netstack.FlowID) []*Journey {
	return onlyIf(flow == s.selection.Flow, slices.Clone(s.journeys))
}

func onlyIf[T any](known bool, value T) (result T) {
	if known {
		return value
	}
	return result
}
