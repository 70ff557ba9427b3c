package ns2

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"manetsim/entities"
	"manetsim/levels/document"
	"manetsim/netstack"
	"manetsim/world"
)

// Parts are what node-config puts a node together from.
type Parts struct {
	Phy, Antenna, Propagation, MAC, Queue, LinkLayer, Router *Object
	Battery                                                  *Battery // nil without an energy model
	ErrorModels                                              []*Object
}

// Battery is ns-2's EnergyModel, with the powers that go with it.
type Battery struct {
	Initial             world.Joules
	Send, Receive, Idle world.Watts
}

// DefaultBattery has the powers that ns-2 takes when a script gives none.
func DefaultBattery() Battery {
	power := entities.Defaults(netstack.NS2).Energy
	return Battery{Send: power.Send, Receive: power.Receive, Idle: power.Idle}
}

// Node is a mobile node.
type Node struct {
	*Object
	Parts
	ID netstack.NodeID

	track     Track
	planned   int // waypoints from before Reacting
	speed     world.Speed
	frequency setting // ns-2 works the wavelength out once, when it makes the radio
	atStart   []Entry // its settings, once they have changed during the run
	nextPort  int
}

// AddNode makes a node of parts.
func (m *Model) AddNode(parts Parts) (*Node, error) {
	if len(m.nodes) == entities.MaxNodes {
		return nil, fmt.Errorf("that makes more than the limit of %d nodes", entities.MaxNodes)
	}
	n := &Node{Object: m.classes["Node/MobileNode"].New(), Parts: parts, ID: netstack.NodeID(len(m.nodes)), frequency: *parts.Phy.setting("freq_")}
	for _, o := range []*Object{n.Object, n.Phy, n.Antenna, n.MAC, n.Queue, n.LinkLayer, n.Router} {
		o.node = n
	}
	for _, shared := range append([]*Object{n.Propagation}, n.ErrorModels...) {
		shared.users = append(shared.users, n)
	}
	m.nodes = append(m.nodes, n)
	if m.Now > 0 {
		return n, Unsupported("making a node during the run is not supported; make it before, and place it out of range until it is needed")
	}
	return n, nil
}

// NodeByNumber stands for a node of which only the id is known, as in a traffic file.
func NodeByNumber(id netstack.NodeID) *Node { return &Node{ID: id} }

// Position returns where the node is now.
func (n *Node) Position() world.Vec { return n.track.At(n.model.Now) }

func (n *Node) get(name string) float64 {
	switch name {
	case "X_":
		return n.Position().X
	case "Y_":
		return n.Position().Y
	case "speed_":
		return float64(n.speed)
	}
	return n.value(name)
}

const farthest = 1e7 // metres from the origin

func (n *Node) set(name string, value float64) error {
	switch {
	case name == "speed_" && (n.speed == 0 || float64(n.speed) == value):
		return nil // it has no heading
	case name == "speed_":
		return Unsupported("setting speed_ of a moving node is not supported; give it a new setdest")
	case math.Abs(value) > farthest:
		return fmt.Errorf("%s is %g m, and the limit is %g m", name, value, farthest)
	case name == "Z_":
		return n.changeSettings(name, func() { *n.setting(name) = setting{value, n.model.reporter.Origin()} })
	}
	n.track.Place(n.model.Now, Axis(name[0]-'X'), value)
	n.moved(Entry{"to", point(n.Position())})
	return nil
}

// SetDestination sends the node on its way.
func (n *Node) SetDestination(to world.Vec, speed world.Speed) error {
	if speed < 0 {
		return Unsupported("a negative speed is not supported")
	}
	n.speed = speed
	n.track.SetDestination(n.model.Now, to, speed)
	switch {
	case !n.model.Reacting:
		n.moved()
	case speed == 0:
		n.moved(Entry{"to", point(n.Position())})
	default:
		n.moved(Entry{"to", point(to)}, Entry{"speed", Number(float64(speed))})
	}
	return nil
}

func (n *Node) moved(how ...Entry) {
	if n.model.Reacting {
		n.command(entities.Move, how...)
	} else {
		n.planned = len(n.track.Waypoints)
	}
}

func (n *Node) command(verb entities.Verb, entries ...Entry) {
	n.model.command(string(verb), append([]Entry{{"node", Number(float64(n.ID))}}, entries...)...)
}

var errNoBattery = errors.New("the node has no energy model; give node-config -energyModel EnergyModel and -initialEnergy")

// Energy returns what is left in the battery.
func (n *Node) Energy() (world.Joules, error) {
	if n.Battery == nil {
		return 0, errNoBattery
	}
	if left, known := n.model.Live.Energy(n.ID); known {
		return max(left, 0), nil
	}
	return n.Battery.Initial, nil
}

// SetEnergy fills or drains the battery.
func (n *Node) SetEnergy(level world.Joules) error {
	switch {
	case n.Battery == nil:
		return errNoBattery
	case n.model.Now == 0:
		n.Battery.Initial = level
	default:
		n.command(entities.SetBattery, Entry{"energy", Number(float64(level))})
	}
	return nil
}

// SetPower changes what the radio draws in one state, which pick chooses.
func (n *Node) SetPower(pick func(*Battery) *world.Watts, power world.Watts) error {
	if n.Battery == nil {
		return nil // without a battery the power has no effect
	}
	return n.changeSettings("the power that is drawn", func() { *pick(n.Battery) = power })
}

// Switch turns the node on or off.
func (n *Node) Switch(on bool) error {
	switch {
	case n.Battery == nil:
		return errNoBattery
	case on:
		n.command(entities.Revive)
	default:
		n.command(entities.Kill)
	}
	return nil
}

func (o *Object) changePart(name string, change func()) error {
	switch {
	case name == "freq_":
		o.model.warn("as in ns-2, freq_ has no effect on a radio that has been made; set it on the class, before the nodes")
	case o.node != nil:
		return o.node.changeSettings(name+" of "+o.Class.Name, change)
	case len(o.users) > 0 && o.model.Now > 0:
		return o.unsupportedChange(name)
	}
	change()
	return nil
}

// changeSettings turns a change during the run into a command.
func (n *Node) changeSettings(what string, change func()) error {
	if n.model.Now == 0 {
		change()
		return nil
	}
	before := n.settings()
	if n.atStart == nil {
		n.atStart = before
	}
	change()
	changed := differing(n.settings(), before)
	for _, e := range changed {
		if !strings.HasPrefix(e.Key, "radio.") {
			return Unsupportedf("changing %s during the run is not supported", what)
		}
	}
	if len(changed) > 0 {
		n.command("set-radio", changed...)
	}
	return nil
}

// largestHeightGap changes a distance of 250 m by 20 cm, which the flat world leaves out.
const largestHeightGap = 10 // m

func (m *Model) heightRefusals() []Refusal {
	if len(m.nodes) == 0 {
		return nil
	}
	lowest, highest := m.nodes[0].setting("Z_"), m.nodes[0].setting("Z_")
	for _, n := range m.nodes {
		if z := n.setting("Z_"); z.value < lowest.value {
			lowest = z
		} else if z.value > highest.value {
			highest = z
		}
	}
	origin := highest.origin
	if origin == (document.Origin{}) {
		origin = lowest.origin
	}
	switch gap := highest.value - lowest.value; {
	case gap > largestHeightGap:
		return []Refusal{{origin, fmt.Sprintf("the nodes' Z_ differ by %g m; the world is flat, so they may differ by at most %d m", gap, largestHeightGap)}}
	case gap > 0:
		m.reporter.Warn(origin, "Z_ raises a node's antenna, but distances are measured on the ground")
	}
	return nil
}
