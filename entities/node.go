package entities

import (
	"manetsim/entities/mobility"
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// member is the component that ties a node to the group that describes it.
type member struct {
	group *NodeGroup
	moves int  // by command
	left  bool // see Simulation.Left
}

// addNodes makes the nodes of a group that the roster has admitted.
func (s *Simulation) addNodes(g *NodeGroup) {
	site, origins := s.site(g, g.placed()), make([]mobility.Origin, g.Size())
	for index := range origins {
		id := s.world.Entities() + index
		random := s.world.Stream("placement", id)
		origins[index] = mobility.Origin{At: g.position(index, s.roster.field, site.Buildings, &random), Random: s.world.Stream("mobility", id)}
	}
	own := s.settingsFor(g.Equipment)
	for index, mover := range g.Mobility.NewMovers(site, origins) {
		s.assemble(g, own, origins[index].At, mover)
	}
}

// assemble is the one place where a node is put together from its components.
func (s *Simulation) assemble(g *NodeGroup, own *sharedSettings, at world.Vec, mover world.Mover) {
	id := s.world.Spawn()
	s.members.Set(id, member{group: g})
	s.space.Place(id, at, mover)

	attach(s.world, id, own.radio)
	attach(s.world, id, own.mac)
	attach(s.world, id, own.link)
	attach(s.world, id, g.Router)
	attach(s.world, id, g.Misbehave)
	s.network.AddNode() // builds the stack from those, and gives the level's for any that is missing

	s.batteries.add(id, own.draw)
	if g.Battery != nil {
		random := s.world.Stream("battery", int(id))
		s.batteries.set(id, g.Battery.Draw(&random))
	}
	if !s.roster.absent[id] {
		s.present = append(s.present, id)
	}
}

func attach[C any](w *world.World, id world.Entity, component *C) {
	if component != nil {
		world.StoreOf[*C](w).Set(id, component)
	}
}

// sharedSettings is the settings that nodes with the same Equipment share. What is nil is the level's.
type sharedSettings struct {
	radio *radio.Radio
	mac   *mac.Config
	link  *netstack.LinkConfig
	draw  *consumption
}

func (s *Simulation) settingsFor(e Equipment) *sharedSettings {
	if known := s.settings[e]; known != nil {
		return known
	}
	level, k := s.scenario, &sharedSettings{}
	usual := level.Radio.Radio()
	own := usual
	if e.Radio != nil {
		own = e.Radio.Over(usual, level.Radio)
		k.radio = &own
	}
	if e.MAC != nil {
		k.mac = new(e.MAC.Over(level.MAC))
	}
	if e.Link != nil {
		k.link = new(e.Link.Over(level.Link))
	}
	k.draw = newConsumption(&level.Energy, e.Energy, usual.TxPower, own.TxPower)
	s.settings[e] = k
	return k
}
