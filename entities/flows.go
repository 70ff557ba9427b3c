package entities

import (
	"slices"

	"manetsim/entities/traffic"
	"manetsim/netstack"
	"manetsim/world"
)

// addFlows picks the ends of a group that the roster has admitted, and sets its flows up.
func (s *Simulation) addFlows(g *FlowGroup) {
	sources, destinations, _ := s.roster.ends(g)
	if sources == nil {
		sources = s.Present()
	}
	if destinations == nil {
		destinations = s.Present()
	}
	sources = slices.Clone(sources)
	if len(destinations) == 1 {
		sources = slices.DeleteFunc(sources, func(id netstack.NodeID) bool { return id == destinations[0] })
	}
	random, nodes := s.world.Stream("flow ends", len(s.network.Flows())), s.network.Nodes()
	for i := range g.Count {
		// One step of a shuffle, begun again when every source has had its turn.
		unused := sources[i%len(sources):]
		pick := random.Int(len(unused))
		unused[0], unused[pick] = unused[pick], unused[0]
		from := unused[0]
		if g.Within != nil {
			destinations = s.neighbours(from, *g.Within)
		}
		to := from
		for to == from {
			to = destinations[random.Int(len(destinations))]
		}
		traffic.Add(&g.Config, nodes[from], nodes[to])
	}
}

// neighbours returns the other nodes within a radius, in order of id, or failing that the nearest.
func (s *Simulation) neighbours(of netstack.NodeID, radius world.Metres) []netstack.NodeID {
	at := s.space.Position(of)
	for reach := radius; ; reach = max(2*reach, 1) {
		near := slices.DeleteFunc(s.space.Near(at, reach, nil), func(id netstack.NodeID) bool { return id == of || s.roster.absent[id] })
		if len(near) == 0 {
			continue
		}
		slices.Sort(near)
		if reach == radius {
			return near
		}
		nearest := near[0]
		for _, id := range near {
			if s.space.Position(id).Distance(at) < s.space.Position(nearest).Distance(at) {
				nearest = id
			}
		}
		return []netstack.NodeID{nearest}
	}
}
