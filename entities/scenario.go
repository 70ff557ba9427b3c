package entities

import (
	"fmt"
	"iter"
	"math"

	"manetsim/entities/mobility"
	"manetsim/entities/traffic"
	"manetsim/netstack"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Limits on a scenario, far above real use.
const (
	MaxNodes = 2_000_000
	MaxFlows = 1_000_000
	maxTicks = 1_000_000_000
)

// Scenario is everything about a run but its routing protocol.
type Scenario struct {
	Seed     uint64     `toml:"seed" doc:"The seed decides every random draw"`
	Duration world.Time `toml:"duration" above:"0s" max:"10000000s" doc:"The simulated time"`
	Tick     world.Time `toml:"tick" min:"1us" max:"1000s" doc:"The length of one step of the world. Only commands and samples are rounded to ticks"`
	Field    Field      `toml:"field"`
	netstack.Config
	Energy    Power        `toml:"energy"`
	Walls     []radio.Wall `toml:"walls" doc:"Walls weaken frames, but do not stop nodes. Their ids count from 0 in this order"`
	Buildings []Building   `toml:"buildings" doc:"The sides of a building are walls. Nodes that are placed or move at random stay outside"`
	Nodes     []NodeGroup  `toml:"nodes" doc:"Groups of nodes. Ids count from 0 in this order"`
	Flows     []FlowGroup  `toml:"flows" doc:"Groups of flows. Ids count from 0 in this order"`
	Commands  []Command    `toml:"commands" doc:"Changes to the running world, in order of time"`
}

// Defaults returns a scenario with a preset's settings and no nodes.
func Defaults(preset netstack.Preset) Scenario {
	return Scenario{
		Seed: 1, Duration: 100 * world.Second, Tick: 10 * world.Millisecond,
		Field: Field{Width: 1000, Height: 1000}, Config: netstack.Defaults(preset), Energy: defaultPower(preset),
	}
}

// Field is the rectangle in which nodes are placed and roam.
type Field struct {
	Width  world.Metres `toml:"width" min:"1" max:"2e7" doc:"The size along x"`
	Height world.Metres `toml:"height" min:"1" max:"2e7" doc:"The size along y"`
	Origin world.Vec    `toml:"origin" unit:"m" min:"-1e7" max:"1e7" doc:"The corner with the lowest x and y"`
}

// FieldAround returns the smallest field in whole metres that holds an area.
func FieldAround(area world.Rect) Field {
	origin := world.Vec{X: math.Floor(area.Min.X), Y: math.Floor(area.Min.Y)}
	size := area.Max.Sub(origin)
	return Field{world.Metres(max(math.Ceil(size.X), 1)), world.Metres(max(math.Ceil(size.Y), 1)), origin}
}

// Rect returns the field as an area.
func (f Field) Rect() world.Rect {
	return world.Rect{Min: f.Origin, Max: f.Origin.Add(world.Vec{X: float64(f.Width), Y: float64(f.Height)})}
}

// NodeGroup is one or more nodes that are alike.
type NodeGroup struct {
	Name  string `toml:"name" doc:"Flows and commands can use it in place of an id. A flow picks one of the nodes with that name; a command acts on all"`
	Count int    `toml:"count" min:"0" max:"2e6" doc:"How many the group has"`
	Placement
	Mobility mobility.Config                   `toml:"mobility"`
	Battery  *world.Distribution[world.Joules] `toml:"battery" doc:"The energy in the battery, drawn for each node. If you leave it out, energy is unlimited"`
	Joins    world.Time                        `toml:"joins" min:"0s" doc:"When the nodes switch on. With never, the nodes only keep their ids free"`
	Leaves   world.Time                        `toml:"leaves" min:"0s" doc:"When they switch off"`
	Equipment
}

// SetDefaults makes it one static node, placed at random.
func (g *NodeGroup) SetDefaults() {
	*g = NodeGroup{Count: 1, Placement: Placement{Layout: Random}, Mobility: mobility.Defaults(), Leaves: world.Never}
}

// FlowGroup is one or more flows that are alike.
type FlowGroup struct {
	Count  int           `toml:"count" min:"0" max:"1e6" doc:"How many the group has"`
	From   *NodeRef      `toml:"from" doc:"The id or name of the source. If you leave it out, it is a random node, and no node is used twice until all have been used"`
	To     *NodeRef      `toml:"to" doc:"The id or name of the destination. If you leave it out, it is any other node"`
	Within *world.Metres `toml:"within" excludes:"to" above:"0" doc:"Pick the destination among the nodes that begin this near the source, or the nearest if there are none"`
	traffic.Config
}

// SetDefaults makes it one flow with the defaults of package traffic, between random nodes.
func (g *FlowGroup) SetDefaults() { *g = FlowGroup{Count: 1, Config: traffic.Defaults()} }

// Check reports the first thing that does not fit the rest, such as a flow to a node that is not
// there. The error is a *world.SettingError.
func (s *Scenario) Check() error {
	if s.Duration/s.Tick > maxTicks {
		return world.BadSetting("tick", "%v makes more than %d ticks in %v", s.Tick, maxTicks, s.Duration)
	}
	r, err := newRoster(s)
	if err != nil {
		return err
	}
	for i := range s.Nodes {
		if err := r.admitNodes(&s.Nodes[i]); err != nil {
			return within(fmt.Sprintf("nodes.%d", i), err)
		}
	}
	if r.present == 0 {
		return world.BadSetting("nodes", "there are none; add a [[nodes]] table or a movement file")
	}
	for i := range s.Flows {
		if err := r.admitFlows(&s.Flows[i]); err != nil {
			return within(fmt.Sprintf("flows.%d", i), err)
		}
	}
	for i := range s.Commands {
		c := &s.Commands[i]
		err := r.admitCommand(c)
		if i > 0 && c.At < s.Commands[i-1].At {
			err = fault("at", "%v is before the command above it, at %v", c.At, s.Commands[i-1].At)
		}
		if err != nil {
			return within(fmt.Sprintf("commands.%d", i), err)
		}
	}
	return nil
}

// Layout returns what a protocol may know of a scenario before it runs.
// It is not for new code, because loading a level already calls it.
func (s *Scenario) Layout() netstack.Layout {
	layout := netstack.Layout{Field: s.Field.Rect(), Config: s.Config}
	for _, g := range s.NodeGroups() {
		layout.Nodes += g.Size()
	}
	for _, g := range s.FlowGroups() {
		layout.Flows += g.Count
	}
	return layout
}

// NodeGroups visits the groups in order of id, each with its dotted path: first the scenario's own,
// then those that its commands add.
func (s *Scenario) NodeGroups() iter.Seq2[string, *NodeGroup] {
	return groups(s, "nodes", s.Nodes, func(c *Command) (*NodeGroup, bool) { return c.Nodes, c.Do == AddNode })
}

// FlowGroups is NodeGroups for the flows.
func (s *Scenario) FlowGroups() iter.Seq2[string, *FlowGroup] {
	return groups(s, "flows", s.Flows, func(c *Command) (*FlowGroup, bool) { return c.Flows, c.Do == StartFlow })
}

func groups[G any](s *Scenario, key string, listed []G, added func(*Command) (*G, bool)) iter.Seq2[string, *G] {
	return func(yield func(string, *G) bool) {
		for i := range listed {
			if !yield(fmt.Sprintf("%s.%d", key, i), &listed[i]) {
				return
			}
		}
		for i := range s.Commands {
			if g, adds := added(&s.Commands[i]); adds && g != nil && !yield(fmt.Sprintf("commands.%d.%s", i, key), g) {
				return
			}
		}
	}
}

// fault is a SettingError of the concrete type, so that a caller can lengthen its path.
func fault(key, format string, args ...any) *world.SettingError {
	return &world.SettingError{Key: key, Cause: fmt.Sprintf(format, args...)}
}

func within(path string, err *world.SettingError) *world.SettingError {
	if err != nil {
		err.Key = path + "." + err.Key
	}
	return err
}
