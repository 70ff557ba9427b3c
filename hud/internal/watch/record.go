package watch

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// Selection says which details the app shows now, and so which ones a snapshot must hold.
type Selection struct {
	Node   netstack.NodeID // or NoNode
	Flow   netstack.FlowID // or NoFlow
	Packet PacketID        // or 0
	Links  bool
}

// NoSelection asks for no details.
var NoSelection = Selection{Node: netstack.NoNode, Flow: netstack.NoFlow}

func (s Selection) includes(other Selection) bool {
	return (other.Node == netstack.NoNode || other.Node == s.Node) && (other.Flow == netstack.NoFlow || other.Flow == s.Flow) &&
		(other.Packet == 0 || other.Packet == s.Packet) && (!other.Links || s.Links)
}

// These bound the time and the memory that one track spends on snapshots.
const (
	maxSnapshots     = 64
	maxSnapshotBytes = 48 << 20
	maxNodeSnapshots = 200_000 // nodes and flows, added up over all the snapshots
	maxLinkPairs     = 200_000 // that one snapshot may examine
)

// Roughly what one of each takes in a snapshot.
const nodeBytes, linkBytes, wallBytes, flowBytes, rowBytes, journeyBytes, sampleBytes = 120, 24, 48, 400, 400, 120, 80

// recorder keeps a snapshot of each of a track's latest ticks.
type recorder struct {
	from      world.Time // earlier ticks are not recorded
	selection Selection
	past      []*snapshot // of consecutive ticks up to the one before the present, oldest first
	bytes     int         // of past
	tooDense  bool        // there are too many links to record
}

// pastSpan returns how much of its past a track can keep as snapshots.
func (t *Track) pastSpan() world.Time {
	return t.Level.Tick * world.Time(min(maxSnapshots, maxNodeSnapshots/(1+t.NodeCount()+t.FlowCount())))
}

// recordUpTo asks for snapshots of the ticks just before a time, or of none if that is Never.
func (t *Track) recordUpTo(goal world.Time, selection Selection) {
	t.recorder.from, t.recorder.selection = goal-t.pastSpan(), selection
}

// recordLastTick asks for a snapshot of only the tick that a step back from a time would show.
func (t *Track) recordLastTick(goal world.Time, selection Selection) {
	t.recorder.from, t.recorder.selection = (goal-1)/t.Level.Tick*t.Level.Tick, selection
}

// worthRecordingInPlay reports whether to take a snapshot in every screen frame. A small level does not
// need it, and on a very large one, or where links must be worked out, it would lower the frame rate.
func (t *Track) worthRecordingInPlay() bool {
	return t.NodeCount() > maxNodesAskedForShapes && t.pastSpan() == maxSnapshots*t.Level.Tick && t.Circular()
}

// record is called between two ticks, just before the next one runs.
func (t *Track) record() {
	r := &t.recorder
	var latest *snapshot
	if t.Now() >= r.from && !r.tooDense {
		latest = t.takeSnapshot(r.selection)
		r.tooDense = latest == nil
	}
	if latest == nil {
		r.past, r.bytes = nil, 0
		return
	}
	r.past, r.bytes = append(r.past, latest), r.bytes+latest.bytes
	for len(r.past) > 0 && (r.bytes > maxSnapshotBytes || r.past[0].Now() <= t.Now()-t.pastSpan()) {
		r.bytes -= r.past[0].bytes
		r.past = slices.Delete(r.past, 0, 1)
	}
}

// earliest returns the earliest time that the track can show without running again from the start.
func (t *Track) earliest() world.Time {
	if past := t.recorder.past; len(past) > 0 {
		return past[0].Now()
	}
	return t.Now()
}

// snapshotAt returns the snapshot of a time, or nil.
func (t *Track) snapshotAt(at world.Time) *snapshot {
	for _, s := range t.recorder.past {
		if s.Now() == at {
			return s
		}
	}
	return nil
}

// takeSnapshot returns nil if the links are wanted and there are too many.
func (t *Track) takeSnapshot(selection Selection) *snapshot {
	s := &snapshot{at: t.moment(), selection: selection, cues: t.cueCount(), shapes: t.copyShapes(), paths: map[pathKey][]netstack.NodeID{}}
	if !s.copyLinks(t) {
		return nil
	}
	s.copyNodes(t)
	s.copyFrames(t)
	s.copyTraffic(t)
	if t.Has(selection.Node) {
		s.copyDetails(t, selection.Node)
	}
	return s
}

func (s *snapshot) copyLinks(t *Track) (fits bool) {
	s.open, s.circular, s.levelRange, s.buildings = t.Open(), t.Circular(), t.Range(), t.Buildings()
	for id, wall := range t.Walls() {
		s.walls = append(s.walls, placedWall{id, wall})
	}
	s.bytes += wallBytes * len(s.walls)
	if s.circular { // the links follow from the positions
		s.selection.Links = true
		return true
	}
	if !s.selection.Links {
		return true
	}
	var links []Link
	budget := maxLinkPairs
	s.links = make([][]Link, t.NodeCount())
	for _, id := range t.Present() {
		links = t.appendLinks(links[:0], id, &budget)
		if budget < 0 {
			return false
		}
		s.links[id] = slices.Clone(links)
		s.bytes += linkBytes * (1 + len(links))
	}
	return true
}

func (s *snapshot) copyNodes(t *Track) {
	s.nodes, s.present, s.markings = make([]nodeSnapshot, t.NodeCount()), slices.Clone(t.Present()), *t.applyLabels()
	s.markings.byNode = slices.Clone(s.markings.byNode)
	for i := range s.nodes {
		id := netstack.NodeID(i)
		receive, sense := t.Ranges(id)
		s.nodes[i] = nodeSnapshot{t.Status(id), t.Position(id), receive, sense, t.Group(id)}
	}
	s.bytes += nodeBytes * len(s.nodes)
}

// copyFrames shares the track's logs, in which only a frame that is still on the air ever changes.
func (s *snapshot) copyFrames(t *Track) {
	tx := &t.transmissions
	s.pulses, s.frames, s.backoffs = t.recentPulses(), tx.frames.window(), tx.backoffs.window()
	s.onAir = map[*Transmission]*Transmission{}
	for id := range netstack.NodeID(len(tx.latest)) {
		if x := tx.last(id); x != nil && x.End() >= t.Now() {
			s.onAir[x] = new(*x)
		}
	}
}

func (s *snapshot) copyTraffic(t *Track) {
	s.result, s.news = t.Result(), t.News()
	s.result.PerNode = nil // it is large, and the app does not show it
	for id := range netstack.FlowID(t.FlowCount()) {
		from, to := t.Ends(id)
		s.flows = append(s.flows, flowSnapshot{from, to, t.Running(id)})
		s.copyPath(t, from, to, id)
	}
	if s.selection.Packet != 0 {
		s.journey = t.Journey(s.selection.Packet).share()
	}
	if s.selection.Flow != netstack.NoFlow {
		for _, j := range t.Journeys(s.selection.Flow) {
			s.journeys = append(s.journeys, j.share())
		}
	}
	s.bytes += flowBytes*len(s.flows) + journeyBytes*(len(s.journeys)+len(s.news)) + sampleBytes*len(s.result.Timeline)
}

func (s *snapshot) copyPath(t *Track, from, to netstack.NodeID, flow netstack.FlowID) {
	s.paths[pathKey{from, to, flow}] = slices.Clone(t.Path(from, to, flow))
}

func (s *snapshot) copyDetails(t *Track, id netstack.NodeID) {
	s.details, s.description, s.componentTable = t.Details(id), cloneDescription(t.Describe(id)), t.components(id)
	if !s.open {
		s.coverage = t.Coverage(id)
	}
	for _, table := range s.description.Tables {
		s.bytes += rowBytes * len(table.Rows)
		for _, row := range table.Rows {
			if r := row.Route; r != nil && t.Has(r.NextHop) && t.Has(r.Destination) {
				s.copyPath(t, r.NextHop, r.Destination, r.Flow)
			}
		}
	}
}

// cloneDescription shares nothing that can change, because a router may hand out its own memory.
func cloneDescription(d netstack.Description) netstack.Description {
	d.Tables, d.Shapes = slices.Clone(d.Tables), cloneShapes(d.Shapes)
	for i := range d.Tables {
		table := &d.Tables[i]
		table.Rows = slices.Clone(table.Rows)
		for j := range table.Rows {
			row := &table.Rows[j]
			row.Cells = slices.Clone(row.Cells)
			if row.Route != nil {
				row.Route = new(*row.Route)
			}
			if row.Belief != nil {
				row.Belief = new(*row.Belief)
			}
			if row.Path != nil {
				row.Path = &netstack.PathHint{Nodes: slices.Clone(row.Path.Nodes)}
			}
		}
	}
	return d
}

func cloneShapes(shapes []netstack.Shape) []netstack.Shape {
	shapes = slices.Clone(shapes)
	for i := range shapes {
		shapes[i].Points = slices.Clone(shapes[i].Points)
	}
	return shapes
}
