// Package watch is what the app knows about a run: the clock, seeking and interfering, and a bounded
// memory of what has just happened. It draws nothing.
package watch

import (
	"manetsim/entities"
	"manetsim/entities/metrics"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/replay"
	"manetsim/world"
)

// Track is one run and what is remembered of it.
type Track struct {
	*replay.Player
	stepper  *stepper
	recorder recorder

	// The user can give commands after a track was made. These wait here until their time comes.
	pending   []entities.Command
	scheduled int // how many of its rerun's given commands it has taken
	applied   int // counts the calls of Apply

	// Frames and pulses from before showFrom are not kept, which saves work on the way to a far time.
	showFrom       world.Time
	pulseLog       pulseLog
	transmissions  transmissions
	journeys       journeys
	cues           []Cue // by note
	markings       markings
	linkCache      linkCache
	coverage       coverage
	shapes         shapes
	marks          Marks
	journals       []journal // by node
	news           journal
	sources        []bool // by node: it has started a flow
	running        []bool // by flow
	energyReadings [2]energyReading

	wanted func(*Entry) bool // while looking for the next event
	found  *Entry

	result     *metrics.Result
	resultTime moment
}

// moment tells whether a run may have changed: commands change it without time passing.
type moment struct {
	track    *Track
	now      world.Time
	commands int
}

func (t *Track) moment() moment { return moment{t, t.Now(), t.applied} }

const (
	entriesPerNode = 24
	newsEntries    = 100
)

// Preview returns a level at its start, to be looked at and not run.
func Preview(level *levels.Level) *Track { return newTrack(replay.Script{Level: level}) }

func newTrack(script replay.Script) *Track {
	t := &Track{Player: replay.NewPlayer(script), marks: Marks{duration: script.Level.Duration}}
	t.stepper, t.journeys.byID = newStepper(t.Player), map[PacketID]*Journey{}
	t.recordUpTo(world.Never, NoSelection)
	n := t.Network()
	n.Observe(t.onEvent, netstack.NetworkEvents()...)
	n.Observe(t.onFrameSent, netstack.FrameSent)
	n.Observe(t.onFrameEnded, netstack.FrameEnded)
	n.ObserveLoss(t.onLoss)
	n.ObserveBackoff(t.onBackoff)
	n.World().AddSystem(t.readEnergy)
	t.timeNotes()
	t.Start()
	return t
}

func (t *Track) onEvent(e *netstack.Event) {
	if e.Kind == netstack.Measured || e.Kind == netstack.WallsChanged || e.Kind == netstack.NodeStarted && e.At == 0 {
		return
	}
	entry := entryOf(e)
	if e.Kind == netstack.NodeDied && t.Left(e.Node) {
		entry.Label = leftLabel
	}
	var journey *Journey
	if entry.Packet != 0 {
		journey = t.journeys.add(entry, e.Packet)
	}
	if e.At >= t.showFrom {
		t.pulseLog.pulseFor(&entry, journey)
	}
	t.marks.add(e, t.Player)
	t.cueNote(&entry)
	grown(&t.journals, e.Node).add(entry, entriesPerNode)
	switch e.Kind {
	case netstack.ControlSent:
		t.pulseLog.noteControl(e.Packet, entry.Label)
	case netstack.FlowStarted:
		*grown(&t.sources, e.Node), *grown(&t.running, e.Flow) = true, true
		t.news.add(entry, newsEntries)
	case netstack.FlowStopped:
		*grown(&t.running, e.Flow) = false
		t.news.add(entry, newsEntries)
	case netstack.PacketDropped, netstack.LinkBroken, netstack.NodeDied, netstack.NodeStarted, netstack.NodeMoved:
		t.news.add(entry, newsEntries)
	}
	if t.wanted != nil && t.found == nil {
		if seen := entry; t.wanted(&seen) {
			t.found = &seen
			t.stepper.stopSoon()
		}
	}
}

// Recent returns a node's latest events, newest first.
func (t *Track) Recent(id netstack.NodeID) []Entry { return grown(&t.journals, id).list() }

// News returns the latest losses, breaks, deaths and other changes anywhere, newest first.
func (t *Track) News() []Entry { return t.news.list() }

// Figures returns the results, as they were at most some simulated time ago.
func (t *Track) Figures(age world.Time) *metrics.Result {
	now := t.moment()
	if t.result == nil || now.commands != t.resultTime.commands || now.now-t.resultTime.now > age {
		t.result, t.resultTime = t.Result(), now
	}
	return t.result
}

// Has reports whether a node takes part in the run by now.
func (t *Track) Has(id netstack.NodeID) bool {
	if id < 0 || int(id) >= len(t.Network().Nodes()) {
		return false
	}
	return t.Group(id).Joins < world.Never
}

// Running reports whether a flow has started and not stopped.
func (t *Track) Running(id netstack.FlowID) bool { return *grown(&t.running, id) }

// Charge returns the share of its capacity that a node's battery holds, or false if it has none.
func (t *Track) Charge(id netstack.NodeID) (float64, bool) {
	capacity, limited := t.Capacity(id)
	if !limited || capacity <= 0 {
		return 0, limited
	}
	return float64(max(t.Network().Nodes()[id].Energy(), 0) / capacity), true
}

// energyReading is the energy that each node had used by some time.
type energyReading struct {
	at   world.Time
	used []world.Joules
}

const energyPeriod = 2 * world.Second

func (t *Track) readEnergy() {
	if t.Now() < t.energyReadings[1].at+energyPeriod {
		return
	}
	t.energyReadings[0], t.energyReadings[1] = t.energyReadings[1], energyReading{t.Now(), t.energyReadings[0].used[:0]}
	for _, node := range t.Network().Nodes() {
		t.energyReadings[1].used = append(t.energyReadings[1].used, node.EnergyUse().Total())
	}
}

// Drain returns the power that a node has drawn over the last two to four seconds.
func (t *Track) Drain(id netstack.NodeID) world.Watts {
	node, span := t.Network().Nodes()[id], t.Now()-t.energyReadings[0].at
	if !node.Alive() || span == 0 {
		return 0
	}
	return world.Watts(float64(node.EnergyUse().Total()-*grown(&t.energyReadings[0].used, id)) / span.Seconds())
}
