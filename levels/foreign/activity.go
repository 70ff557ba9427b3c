package foreign

import (
	"manetsim/levels/document"
	"manetsim/world"
)

// activityChange is a line of SUMO's activity file: `$ns_ at 3.0 "$g(7) start"`, or stop.
type activityChange struct {
	node   int
	on     bool
	at     world.Time
	origin document.Origin
}

// ReadActivity parses the activity file of SUMO's ns-2 export, as UTF-8 with \n line ends, and
// makes each node join and leave when its vehicle does. Source names it in errors.
func (m *Movement) ReadActivity(source string, text []byte) error {
	s, err := readScript(source, plainPunctuation(text))
	if err != nil {
		return err
	}
	if len(s.switches) == 0 {
		return failAt(document.Origin{Source: source}, `it is not an activity file, which has lines like $ns_ at 3.0 "$g(7) start"`)
	}
	return m.applySwitches(s.switches)
}

func (s *script) addSwitch(at world.Time, order statement) error {
	id, err := s.nodeID(order[0], vehicleName)
	if err == nil {
		s.switches = append(s.switches, activityChange{id, order.is("_", "start"), at, s.origin})
	}
	return err
}

func (m *Movement) applySwitches(switches []activityChange) error {
	starts, stops := map[int]activityChange{}, map[int]activityChange{}
	for _, s := range switches {
		seen := stops
		if s.on {
			seen = starts
		}
		if s.node >= len(m.Nodes) || m.Nodes[s.node].Joins == world.Never {
			return failAt(s.origin, "there is no node %d in the movement file", s.node)
		}
		if earlier, twice := seen[s.node]; twice && earlier.at != s.at {
			return failAt(s.origin, "node %d was given another time on line %d; a node can join and leave only once", s.node, earlier.origin.Line)
		}
		seen[s.node] = s
	}
	var w warnings
	for id := range m.Nodes {
		g, start, stop := &m.Nodes[id], starts[id], stops[id]
		switch {
		case g.Joins == world.Never:
			continue
		case !start.on && stop.origin.Line == 0:
			w.add(document.Origin{Source: switches[0].origin.Source}, "node %d is neither started nor stopped, so it is on all the time", id)
			continue
		case stop.at == 0 || stop.at > world.Seconds(instant.high):
			// SUMO can write 0 for a vehicle that is still on the road at the end.
		case stop.at < start.at:
			return failAt(stop.origin, "node %d stops at %v, before it starts at %v", id, stop.at, start.at)
		default:
			g.Leaves = max(stop.at, start.at+world.Nanosecond)
			m.Last = max(m.Last, stop.at-world.Nanosecond)
		}
		g.Joins, m.Last = start.at, max(m.Last, start.at)
	}
	m.Warnings = append(m.Warnings, w.list()...)
	return nil
}
