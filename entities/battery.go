package entities

import (
	"math"

	"manetsim/netstack"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// meter is the component that counts a node's energy. Nothing is charged frame by frame: what the
// node has drawn follows from how long its radio has spent in each state since the last reading.
type meter struct {
	*consumption
	state    state
	since    world.Time
	activity radio.Activity     // at since
	use      netstack.EnergyUse // before since
}

type state uint8

const (
	off state = iota
	awake
	asleep
)

// battery is the component of a node whose energy is limited.
type battery struct {
	capacity       world.Joules
	level          world.Joules // at its meter's last reading
	used           world.Joules // before that
	highestTxPower world.Watts  // the most that it has radiated, or the level's power
	check          *world.Timer
}

// batteries keeps the meter of every node, and the battery of each that has one.
type batteries struct {
	*world.Store[battery]
	meters *world.Store[meter]
	sim    *Simulation

	watchesPower, watchesReceiving bool
}

func newBatteries(s *Simulation) *batteries {
	return &batteries{Store: world.StoreOf[battery](s.world), meters: world.StoreOf[meter](s.world), sim: s}
}

func (bs *batteries) watch(n *netstack.Network) {
	n.Observe(func(e *netstack.Event) { bs.enter(e.Node, asleep) }, netstack.NodeSlept)
	n.Observe(func(e *netstack.Event) { bs.enter(e.Node, awake) }, netstack.NodeWoke)
}

func (bs *batteries) add(id netstack.NodeID, d *consumption) {
	bs.meters.Set(id, meter{consumption: d})
}

// drawn returns what a node has drawn since its meter's last reading.
func (bs *batteries) drawn(id netstack.NodeID) netstack.EnergyUse {
	switch m := bs.meters.Get(id); m.state {
	case awake:
		return m.awakeFor(bs.sim.Now()-m.since, m.activity, bs.sim.network.Nodes()[id].Activity())
	case asleep:
		return netstack.EnergyUse{Sleep: m.Sleep.Over(bs.sim.Now() - m.since)}
	}
	return netstack.EnergyUse{}
}

// Use implements netstack.EnergyMeter.
func (bs *batteries) Use(id netstack.NodeID) netstack.EnergyUse {
	before, lately := bs.meters.Get(id).use, bs.drawn(id)
	// A death is noticed a moment late, but a node draws no more than its battery held.
	share := world.Joules(1)
	if b := bs.Get(id); b != nil && lately.Total() > b.level {
		share = b.level / lately.Total()
	}
	add := func(before, lately world.Joules) world.Joules { return before + world.Joules(share*lately) }
	return netstack.EnergyUse{
		Send: add(before.Send, lately.Send), Receive: add(before.Receive, lately.Receive), Overhear: add(before.Overhear, lately.Overhear),
		Idle: add(before.Idle, lately.Idle), Sleep: add(before.Sleep, lately.Sleep),
	}
}

// Energy implements netstack.Batteries.
func (bs *batteries) Energy(id netstack.NodeID) world.Joules {
	b := bs.Get(id)
	if b == nil {
		return world.Joules(math.Inf(1))
	}
	use := bs.drawn(id)
	left := b.level - use.Send - use.Receive - use.Overhear - use.Idle - use.Sleep
	if left < 0 && b.check.Due() <= bs.sim.Now()+deathPrecision {
		return 0 // it ran out a moment ago, and check is about to see it
	}
	return left
}

// Used implements netstack.Batteries.
func (bs *batteries) Used(id netstack.NodeID) world.Joules {
	if b := bs.Get(id); b != nil {
		return b.used + (b.level - bs.Energy(id))
	}
	return 0
}

// enter notes that a node's radio passes into another state.
func (bs *batteries) enter(id netstack.NodeID, next state) {
	if bs.Get(id) != nil {
		bs.set(id, max(0, bs.Energy(id)))
	} else {
		bs.read(id)
	}
	bs.meters.Get(id).state = next
}

// read starts a node's meter afresh from now.
func (bs *batteries) read(id netstack.NodeID) {
	m := bs.meters.Get(id)
	m.use = bs.Use(id)
	m.since, m.activity = bs.sim.Now(), bs.sim.network.Nodes()[id].Activity()
}

// set puts a node's battery at a level, and gives it one if it had none.
func (bs *batteries) set(id netstack.NodeID, level world.Joules) {
	used := bs.Used(id)
	bs.read(id)
	if bs.Get(id) == nil {
		bs.fit(id)
	}
	b := bs.Get(id)
	b.capacity, b.level, b.used = max(b.capacity, level), level, used
	b.check.After(0)
}

// fit gives a node an empty battery. Frames are watched only once some battery needs it.
func (bs *batteries) fit(id netstack.NodeID) {
	m, network := bs.meters.Get(id), bs.sim.network
	highestTxPower := max(m.levelTxPower, network.Nodes()[id].Radio().TxPower)
	bs.Set(id, battery{highestTxPower: highestTxPower, check: bs.sim.world.NewTimer(func() { bs.check(id) })})
	if !bs.watchesPower {
		bs.watchesPower = true
		network.Observe(bs.onFrameSent, netstack.FrameSent)
	}
	if !bs.watchesReceiving && m.Receive > m.Overhear {
		bs.watchesReceiving = true
		network.Observe(bs.onFrameEnded, netstack.FrameEnded)
	}
}

// deathPrecision is how late the end of a battery may be noticed.
const deathPrecision = 10 * world.Microsecond

// check kills a node whose battery is empty, and otherwise looks again at the earliest time it could be.
func (bs *batteries) check(id netstack.NodeID) {
	if !bs.sim.network.Nodes()[id].Alive() {
		return
	}
	left := bs.Energy(id)
	if left <= 0 {
		bs.sim.kill(id)
		return
	}
	bs.Get(id).check.After(max(bs.leastTimeFor(id, left), deathPrecision))
}

// leastTimeFor returns how soon a node could have drawn some energy.
func (bs *batteries) leastTimeFor(id netstack.NodeID, energy world.Joules) world.Time {
	m := bs.meters.Get(id)
	peak := m.peak(bs.Get(id).highestTxPower)
	if m.state == asleep {
		peak = m.Sleep
	}
	return world.Seconds(float64(energy) / float64(peak))
}

// onFrameSent looks at a battery again if its node sends more strongly than check had foreseen.
func (bs *batteries) onFrameSent(e *netstack.Event) {
	if b := bs.Get(e.Node); b != nil && e.Frame.TxPower > b.highestTxPower {
		b.highestTxPower = e.Frame.TxPower
		b.check.After(0)
	}
}

// onFrameEnded looks at the batteries of a frame's receivers. Its time moves from overhearing to
// receiving all at once, which check could not have foreseen.
func (bs *batteries) onFrameEnded(e *netstack.Event) {
	for _, id := range e.Heard {
		if b, m := bs.Get(id), bs.meters.Get(id); b != nil && m.Receive > m.Overhear {
			extra := (m.Receive - m.Overhear).Over(e.Frame.Airtime)
			b.check.NoLaterThan(max(e.At, b.check.Due()-bs.leastTimeFor(id, extra)))
		}
	}
}
