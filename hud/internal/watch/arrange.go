package watch

import (
	"slices"
	"strings"

	"manetsim/entities"
	"manetsim/entities/mobility"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Arrangement returns a level that starts from the present state of this run. Nodes keep their ids,
// positions and mobility models. A dead node takes no part, but its id stays reserved. Flows between
// living nodes keep their start and stop times. What was due 5 s from now is due 5 s after the start.
func (t *Track) Arrangement() (*levels.Level, error) {
	past, future := t.pastAndFuture()
	level := *t.Level
	if t.Now() == 0 && len(t.Script().Commands) == 0 {
		return &level, level.Check()
	}
	level.Notes, level.Labels = nil, t.labelsFromNow()
	level.Nodes, level.Commands = t.arrangeNodes(past), nil
	var ids []netstack.FlowID
	level.Flows, ids = t.arrangeFlows(past)
	var wallIDs map[entities.WallID]entities.WallID
	level.Walls, wallIDs = t.arrangeWalls(past, future)
	for _, c := range past { // what these did is kept by doing it again at the start
		if c.Do == entities.SetRadio || c.Do == entities.Sleep || c.Do == entities.Wake {
			c.At = 0
			level.Commands = append(level.Commands, c)
		}
	}
	for _, c := range future {
		if id, stands := wallIDs[c.Wall]; c.Do == entities.RemoveWall && !stands {
			continue
		} else if c.Do == entities.RemoveWall {
			c.Wall = id
		}
		c.At -= t.Now()
		if aboutFlow := c.Do == entities.StopFlow || c.Do == entities.ControlFlow; aboutFlow && int(c.Flow) < len(ids) {
			c.Flow = ids[c.Flow]
		} else if aboutFlow {
			c.Flow -= netstack.FlowID(len(ids) - len(level.Flows))
		}
		if c.Order != nil {
			c.Order = new(*c.Order)
			c.Order.At = t.fromNow(c.Order.At, 0)
		}
		level.Commands = append(level.Commands, c)
	}
	if level.Check() != nil { // some of them are about nodes or flows that are gone
		wanted := level.Commands
		level.Commands = nil
		for _, c := range wanted {
			level.Commands = append(level.Commands, c)
			if level.Check() != nil {
				level.Commands = level.Commands[:len(level.Commands)-1]
			}
		}
	}
	return &level, level.Check()
}

// pastAndFuture returns all commands carried out, in order, and the level's own that are yet to be.
func (t *Track) pastAndFuture() (past, future []entities.Command) {
	lastTick := t.Now() - t.Now()%t.Level.Tick
	toCome := func(c entities.Command) bool { return c.At > lastTick }
	past = slices.DeleteFunc(inOrder(t.Level.Commands, t.Script().Commands), toCome)
	for _, c := range t.Level.Commands {
		if toCome(c) {
			c.At = max(c.At, t.Now())
			future = append(future, c)
		}
	}
	return past, future
}

func (t *Track) arrangeNodes(past []entities.Command) (groups []entities.NodeGroup) {
	var lastPlain *entities.NodeGroup // what the last group was made from, if more can join it
	for _, node := range t.Network().Nodes() {
		original, at := t.Group(node.ID()), t.State().onField(node.Position())
		g, plain := t.arrangeNode(node, past)
		if plain && original == lastPlain {
			last := &groups[len(groups)-1]
			last.Positions, last.Count = append(last.Positions, at), last.Count+1
			continue
		}
		g.Count, g.Placement = 1, entities.Placement{Positions: []world.Vec{at}, Layout: entities.Random, Area: original.Area}
		groups, lastPlain = append(groups, g), nil
		if plain {
			lastPlain = original
		}
	}
	return groups
}

// arrangeNode returns a node's group, and whether nothing in it is special to that node.
func (t *Track) arrangeNode(node *netstack.Node, past []entities.Command) (g entities.NodeGroup, plain bool) {
	g, plain = *t.Group(node.ID()), true
	underwent := func(verb entities.Verb) bool {
		return slices.ContainsFunc(past, func(c entities.Command) bool {
			return c.Do == verb && (c.Node.Name == "" && c.Node.ID == node.ID() || c.Node.Name != "" && strings.EqualFold(c.Node.Name, g.Name))
		})
	}
	g.Joins, g.Leaves = t.fromNow(g.Joins, 0), t.fromNow(g.Leaves, world.Never)
	if gone(node) {
		g.Joins, g.Leaves, plain = world.Never, world.Never, false
	} else if node.Alive() && g.Joins > 0 {
		g.Joins, plain = 0, false
	}
	if node.Alive() && underwent(entities.SetBattery) {
		g.Battery, plain = new(world.Constant(node.Energy())), false
	}
	if g.Misbehave != nil {
		how := *g.Misbehave
		how.Start, how.Stop, g.Misbehave = t.fromNow(how.Start, 0), t.fromNow(how.Stop, 0), &how
		if how.Stop == 0 {
			g.Misbehave = nil
		}
	}
	switch m := &g.Mobility; {
	case m.Model == mobility.Waypoints && underwent(entities.Move):
		*m, plain = mobility.Defaults(), false
	case m.Model == mobility.Waypoints:
		m.Waypoints = t.waypointsFromNow(m.Waypoints)
	case m.Start == mobility.Steady:
		m.Start = mobility.Moving
	}
	return g, plain
}

// gone tells a node that has died from one that has yet to join.
func gone(node *netstack.Node) bool { return !node.Alive() && node.Router() != nil }

func (t *Track) fromNow(at, ifPast world.Time) world.Time {
	switch {
	case at >= world.Never:
		return at
	case at <= t.Now():
		return ifPast
	}
	return at - t.Now()
}

func (t *Track) waypointsFromNow(all []mobility.Waypoint) (rest []mobility.Waypoint) {
	for _, w := range all {
		if w.At <= t.Now() {
			rest = rest[:0] // it replaced the orders before it
		}
		w.At = t.fromNow(w.At, 0)
		rest = append(rest, w)
	}
	return rest
}

// arrangeFlows returns the flows that stay, and the new id of each present one, or NoFlow.
func (t *Track) arrangeFlows(past []entities.Command) (flows []entities.FlowGroup, ids []netstack.FlowID) {
	groups, stopped := slices.Clone(t.Level.Flows), map[netstack.FlowID]bool{}
	for _, c := range past {
		switch c.Do {
		case entities.StartFlow:
			groups = append(groups, *c.Flows)
		case entities.StopFlow:
			stopped[c.Flow] = true
		}
	}
	nodes := t.Network().Nodes()
	for _, g := range groups {
		for range g.Count {
			id := netstack.FlowID(len(ids))
			from, to := t.Network().Flows()[id].Ends()
			ids = append(ids, netstack.NoFlow)
			if !stopped[id] && !gone(nodes[from]) && !gone(nodes[to]) {
				ids[id] = netstack.FlowID(len(flows))
				flows = append(flows, entities.FlowGroup{Count: 1, From: &entities.NodeRef{ID: from}, To: &entities.NodeRef{ID: to}, Config: g.Config})
			}
		}
	}
	return flows, ids
}

// arrangeWalls returns the walls that stand, and the new ids of those and of the walls still to come.
func (t *Track) arrangeWalls(past, future []entities.Command) (walls []radio.Wall, ids map[entities.WallID]entities.WallID) {
	ids = map[entities.WallID]entities.WallID{}
	for id, wall := range t.Walls() {
		ids[id], walls = entities.WallID(len(walls)), append(walls, wall)
	}
	next := entities.WallID(len(t.Level.Walls))
	for i, c := range slices.Concat(past, future) {
		if c.Do != entities.AddWall {
			continue
		}
		if i >= len(past) {
			ids[next] = entities.WallID(len(ids))
		}
		next++
	}
	return walls, ids
}
