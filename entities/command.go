package entities

import (
	"cmp"
	"errors"
	"fmt"

	"manetsim/entities/mobility"
	"manetsim/entities/traffic"
	"manetsim/netstack"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Verb is what a Command does.
type Verb string

// The commands.
const (
	Move        Verb = "move"
	Kill        Verb = "kill"
	Revive      Verb = "revive"
	AddNode     Verb = "add-node"
	SetBattery  Verb = "set-battery"
	StartFlow   Verb = "start-flow"
	StopFlow    Verb = "stop-flow"
	ControlFlow Verb = "control-flow"
	SetRadio    Verb = "set-radio"
	Sleep       Verb = "sleep"
	Wake        Verb = "wake"
	AddWall     Verb = "add-wall"
	RemoveWall  Verb = "remove-wall"
)

// Command is a change to a running world, scripted in a level or given by a user.
type Command struct {
	At      world.Time      `toml:"at" required:"true" min:"0s" doc:"The command takes effect on the first tick at or after this time"`
	Do      Verb            `toml:"do" selects:"true" required:"true" oneof:"move,kill,revive,add-node,set-battery,start-flow,stop-flow,control-flow,set-radio,sleep,wake,add-wall,remove-wall" doc:"What the command does. A revived node gets a new router, and a full battery if its own was empty"`
	Node    NodeRef         `toml:"node" for:"move,kill,revive,set-battery,set-radio,sleep,wake" required:"true" doc:"The id or the name of a node"`
	To      world.Vec       `toml:"to" for:"move" required:"true" unit:"m" doc:"The point [x, y] that the node moves to. A node with random movement goes on from there, and any other stays there"`
	Speed   *world.Speed    `toml:"speed" for:"move" above:"0" max:"1e9" doc:"The speed of the move. If you leave it out, the node jumps"`
	Energy  world.Joules    `toml:"energy" for:"set-battery" required:"true" min:"0" max:"1e15" doc:"The new level of the battery. 0 kills the node"`
	Nodes   *NodeGroup      `toml:"nodes" for:"add-node" required:"true" doc:"A table like those of [[nodes]]. They take the next free ids"`
	Flows   *FlowGroup      `toml:"flows" for:"start-flow" required:"true" doc:"A table like those of [[flows]]. A flow whose start is in the past starts at once"`
	Flow    netstack.FlowID `toml:"flow" for:"stop-flow,control-flow" required:"true" min:"0" doc:"The flow's id"`
	Order   *traffic.Order  `toml:"order" for:"control-flow" required:"true" doc:"A table like those of a flow's schedule"`
	Radio   *radio.Own      `toml:"radio" for:"set-radio" required:"true" doc:"A table like a group's own radio. What it leaves out stays as it is"`
	NewWall *radio.Wall     `toml:"wall" for:"add-wall" required:"true" doc:"A table like those of [[walls]]. It takes the next free id"`
	Wall    WallID          `toml:"wall_id" for:"remove-wall" required:"true" min:"0" doc:"The wall's id"`
}

// Apply carries out a command between two ticks, after any that the scenario has for that tick, and
// sets its At to now. The simulation keeps a reference to it. A command that makes no sense changes nothing.
func (s *Simulation) Apply(c *Command) error {
	s.Start()
	if s.Done() {
		return errors.New("the run is over")
	}
	c.At = s.world.Now()
	if c.Do == AddNode && c.Nodes != nil {
		if err := c.Nodes.CheckRouting(s.routing); err != nil {
			return fmt.Errorf("%s: nodes.%w", c.Do, err)
		}
	}
	if err := s.roster.admitCommand(c); err != nil {
		return fmt.Errorf("%s: %w", c.Do, err)
	}
	s.execute(c)
	return nil
}

func (r *roster) admitCommand(c *Command) *world.SettingError {
	switch {
	case c.Do == AddNode && c.Nodes != nil && c.Nodes.Mobility.Model == mobility.Manhattan && c.Nodes.Mobility.Buildings:
		return fault("nodes.mobility.buildings", "buildings cannot be added to a running world")
	case c.Do == AddWall && c.NewWall != nil:
		return within("wall", r.terrain.addWall(*c.NewWall))
	case c.Do == RemoveWall:
		return r.terrain.removeWall(c.Wall)
	case c.Do == AddNode && c.Nodes != nil:
		return within("nodes", r.admitNodes(c.Nodes))
	case c.Do == StartFlow && c.Flows != nil:
		return within("flows", r.admitFlows(c.Flows))
	case (c.Do == StopFlow || c.Do == ControlFlow) && (c.Flow < 0 || int(c.Flow) >= r.flows):
		return fault("flow", "there is no flow %d among the %d so far", c.Flow, r.flows)
	case c.Do == StopFlow:
		return nil
	case c.Do == ControlFlow && c.Order != nil:
		return within("order", r.admitOrder(c.Flow, c.Order))
	case c.Do == Move && !r.field.Contains(c.To):
		return r.outside("to", c.To)
	case c.Do == Move || c.Do == Kill || c.Do == Revive || c.Do == SetBattery || c.Do == Sleep || c.Do == Wake:
		_, err := r.resolve("node", c.Node)
		return err
	case c.Do == SetRadio && c.Radio != nil:
		_, err := r.resolve("node", c.Node)
		return cmp.Or(err, settingIn("radio", c.Radio.Check(r.config.Radio)))
	}
	return fault("do", "%q is not a complete command", c.Do)
}

// execute carries out a command that the roster has admitted.
func (s *Simulation) execute(c *Command) {
	switch c.Do {
	case AddNode:
		first := s.world.Entities()
		s.addNodes(c.Nodes)
		for id := first; id < s.world.Entities(); id++ {
			s.schedule(netstack.NodeID(id), c.Nodes)
		}
	case AddWall, RemoveWall:
		s.network.SetWalls(s.roster.terrain.radioWalls())
		s.network.Report(netstack.Event{Kind: netstack.WallsChanged, Node: netstack.NoNode})
	case StartFlow:
		s.addFlows(c.Flows)
	case StopFlow:
		s.network.Flows()[c.Flow].Stop()
	case ControlFlow:
		traffic.Give(s.network.Flows()[c.Flow], *c.Order)
	default:
		nodes, _ := s.roster.resolve("node", c.Node)
		for _, id := range nodes {
			s.executeOn(id, c)
		}
	}
}

func (s *Simulation) executeOn(id netstack.NodeID, c *Command) {
	switch c.Do {
	case Move:
		s.move(id, c.To, c.Speed)
	case Kill:
		s.kill(id)
	case Revive:
		s.revive(id)
	case SetRadio:
		_ = s.network.Nodes()[id].SetRadio(*c.Radio) // the roster has checked it
	case Sleep:
		s.network.Nodes()[id].Sleep()
	case Wake:
		s.network.Nodes()[id].Wake()
	case SetBattery:
		s.batteries.set(id, c.Energy)
		if c.Energy == 0 {
			s.kill(id)
		}
	}
}

func (s *Simulation) move(id netstack.NodeID, to world.Vec, speed *world.Speed) {
	m := s.members.Get(id)
	m.moves++
	var mover world.Mover
	if model := m.group.Mobility; model.Roams() {
		if model.Start == mobility.Steady {
			model.Start = mobility.Moving
		}
		// A new stream, because how far the old one was read depends on who has looked ahead.
		origin := mobility.Origin{At: to, Random: s.world.Stream(fmt.Sprint("mobility after move ", m.moves), int(id))}
		mover = model.NewMovers(s.site(m.group, true), []mobility.Origin{origin})[0]
	}
	if speed != nil {
		mover, to = mobility.Detour(to, *speed, mover), s.space.Position(id)
	}
	s.space.Place(id, to, mover)
	s.network.Report(netstack.Event{Kind: netstack.NodeMoved, Node: id})
}
