package watch

import (
	"math"

	"manetsim/entities"
	"manetsim/netstack"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// rounded returns a point in the tenths of a metre that read well in a file.
func rounded(p world.Vec) world.Vec {
	return world.Vec{X: math.Round(p.X*10) / 10, Y: math.Round(p.Y*10) / 10}
}

// onField returns the nearest point of the field.
func (s State) onField(p world.Vec) world.Vec { return s.Level.Field.Rect().Clamp(rounded(p)) }

// Move returns the command that puts a node at the point of the field nearest to one.
func (s State) Move(id netstack.NodeID, to world.Vec) entities.Command {
	return entities.Command{Do: entities.Move, Node: entities.NodeRef{ID: id}, To: s.onField(to)}
}

// Switch returns the command that revives or kills a node.
func Switch(id netstack.NodeID, on bool) entities.Command {
	if on {
		return entities.Command{Do: entities.Revive, Node: entities.NodeRef{ID: id}}
	}
	return entities.Command{Do: entities.Kill, Node: entities.NodeRef{ID: id}}
}

// AddNode returns the command that adds a node which stands still and has no battery.
func (s State) AddNode(at world.Vec) entities.Command {
	group := &entities.NodeGroup{}
	group.SetDefaults()
	group.At = new(s.onField(at))
	return entities.Command{Do: entities.AddNode, Nodes: group}
}

// FirstBattery is what a node with unlimited energy is left with when it is drained.
const FirstBattery world.Joules = 5

// DrainBattery returns the command that takes a quarter of its capacity out of a node's battery.
func (t *Track) DrainBattery(id netstack.NodeID) entities.Command {
	c := entities.Command{Do: entities.SetBattery, Node: entities.NodeRef{ID: id}, Energy: FirstBattery}
	if capacity, limited := t.Capacity(id); limited {
		c.Energy = max(t.Network().Nodes()[id].Energy()-capacity/4, 0)
	}
	return c
}

// StartFlow returns the command that begins a flow with the default traffic at once.
func StartFlow(from, to netstack.NodeID) entities.Command {
	group := &entities.FlowGroup{}
	group.SetDefaults()
	group.From, group.To, group.Start = &entities.NodeRef{ID: from}, &entities.NodeRef{ID: to}, world.Constant[world.Time](0)
	return entities.Command{Do: entities.StartFlow, Flows: group}
}

// StopFlow returns the command that ends a flow.
func StopFlow(id netstack.FlowID) entities.Command {
	return entities.Command{Do: entities.StopFlow, Flow: id}
}

// AddWall returns the command that puts up a wall through which nothing passes.
func AddWall(from, to world.Vec) entities.Command {
	return entities.Command{Do: entities.AddWall, NewWall: &radio.Wall{From: rounded(from), To: rounded(to)}}
}

// RemoveWall returns the command that takes a wall away.
func RemoveWall(id entities.WallID) entities.Command {
	return entities.Command{Do: entities.RemoveWall, Wall: id}
}
