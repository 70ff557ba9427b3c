// Package entities says what a node is: a position, a way of moving, a radio, a MAC, a link
// layer, a routing protocol and a battery, each a component in the world. A Simulation builds the nodes
// and their traffic from a Scenario and runs them.
package entities

import (
	"manetsim/entities/mobility"
	"manetsim/netstack"
	"manetsim/world"
)

// Simulation is one run. Only commands change it from outside.
type Simulation struct {
	world   *world.World
	space   *world.Space
	network *netstack.Network

	scenario  *Scenario
	routing   netstack.Parameters // the level's
	roster    *roster
	members   *world.Store[member]
	settings  map[Equipment]*sharedSettings
	batteries *batteries
	present   []netstack.NodeID

	started  bool
	scripted []Command // not yet due
}

// New builds the world of a scenario that has passed Check, and keeps a reference to it.
// Nothing happens until Start or Step, so that observers can subscribe first.
func New(scenario *Scenario, routing netstack.Parameters) *Simulation {
	s := &Simulation{world: world.New(scenario.Seed, scenario.Tick), scenario: scenario, routing: routing, scripted: scenario.Commands}
	s.world.SetEnd(scenario.Duration)
	s.space, s.members, s.settings = world.NewSpace(s.world), world.StoreOf[member](s.world), map[Equipment]*sharedSettings{}
	roster, err := newRoster(scenario)
	mustFit(err)
	s.roster, s.batteries = roster, newBatteries(s)
	s.network = netstack.NewNetwork(s.world, s.space, s.roster.field, scenario.Config, routing, s.batteries)
	s.network.SetWalls(s.roster.terrain.radioWalls())
	s.batteries.watch(s.network)
	for i := range scenario.Nodes {
		mustFit(s.roster.admitNodes(&scenario.Nodes[i]))
		s.addNodes(&scenario.Nodes[i])
	}
	for i := range scenario.Flows {
		mustFit(s.roster.admitFlows(&scenario.Flows[i]))
		s.addFlows(&scenario.Flows[i])
	}
	return s
}

func mustFit(err *world.SettingError) {
	if err != nil {
		panic("entities: the scenario has not passed Check: " + err.Error())
	}
}

// site lets a local box reach beyond the area in which its node was placed.
func (s *Simulation) site(g *NodeGroup, placed bool) mobility.Site {
	site := mobility.Site{Area: g.area(s.roster.field), Buildings: s.roster.terrain.obstacles(), Placed: placed}
	if g.Mobility.Local != nil {
		site.Area = s.roster.field
	}
	return site
}

// Start switches on the nodes that are there from the beginning. Step calls it if need be.
func (s *Simulation) Start() {
	if s.started {
		return
	}
	s.started = true
	for id, m := range s.members.All() {
		s.schedule(id, m.group)
	}
	s.runScript()
}

func (s *Simulation) schedule(id netstack.NodeID, g *NodeGroup) {
	if g.Joins <= s.world.Now() {
		s.revive(id)
	} else {
		s.world.NewTimer(func() { s.revive(id) }).At(g.Joins)
	}
	if g.Leaves < world.Never {
		s.world.NewTimer(func() { s.leave(id) }).At(g.Leaves)
	}
}

// revive switches a node on, with a full battery if its own was empty.
func (s *Simulation) revive(id netstack.NodeID) {
	node := s.network.Nodes()[id]
	if node.Alive() {
		return
	}
	if b := s.batteries.Get(id); b != nil && b.level <= 0 {
		b.level = b.capacity
	}
	s.members.Get(id).left = false
	s.batteries.enter(id, awake)
	node.Start()
}

func (s *Simulation) kill(id netstack.NodeID) {
	s.batteries.enter(id, off)
	s.network.Nodes()[id].Kill()
}

func (s *Simulation) leave(id netstack.NodeID) {
	s.members.Get(id).left = s.network.Nodes()[id].Alive()
	s.kill(id)
}

// Left reports whether a node is off because its group's time to leave has come, and not because it
// has died. It holds already while the NodeDied event is observed.
func (s *Simulation) Left(id netstack.NodeID) bool { return s.members.Get(id).left }

// Step advances one tick, unless the run is over.
func (s *Simulation) Step() {
	s.Start()
	if !s.Done() {
		s.world.Step(s.scenario.Duration)
		s.runScript()
	}
}

func (s *Simulation) runScript() {
	for ; len(s.scripted) > 0 && s.scripted[0].At <= s.world.Now() && !s.Done(); s.scripted = s.scripted[1:] {
		mustFit(s.roster.admitCommand(&s.scripted[0]))
		s.execute(&s.scripted[0])
	}
}

// Done reports whether the run has reached its end or has been halted.
func (s *Simulation) Done() bool { return s.world.Now() >= s.scenario.Duration || s.world.Halted() }

// Now returns the current time.
func (s *Simulation) Now() world.Time { return s.world.Now() }

// Network returns the stack, and through it the world, the space and the stream of events.
func (s *Simulation) Network() *netstack.Network { return s.network }

// Present returns the nodes that take part, which is all but those that never join. Do not change the slice.
func (s *Simulation) Present() []netstack.NodeID { return s.present }

// Group returns the group that a node was made from. Do not change it.
func (s *Simulation) Group(id netstack.NodeID) *NodeGroup { return s.members.Get(id).group }

// Capacity returns the most that a node's battery has held, and false if its energy is unlimited.
func (s *Simulation) Capacity(id netstack.NodeID) (world.Joules, bool) {
	if b := s.batteries.Get(id); b != nil {
		return b.capacity, true
	}
	return 0, false
}
