// Package mobility has the models of how nodes move. Each is a world.Mover that draws straight legs.
package mobility

import (
	"fmt"

	"manetsim/world"
)

// Model names a way of moving.
type Model string

// The mobility models.
const (
	Static         Model = "static"
	Waypoints      Model = "waypoints"
	RandomWaypoint Model = "random-waypoint"
	RandomWalk     Model = "random-walk"
	GaussMarkov    Model = "gauss-markov"
	Group          Model = "group"
	Manhattan      Model = "manhattan"
)

// Start is the state in which a random waypoint node begins.
type Start string

// The starts.
const (
	Moving Start = "moving"
	Paused Start = "paused"
	Steady Start = "steady"
)

// Border is what a random walk does at the edge of its area.
type Border string

// The border rules.
const (
	Bounce Border = "bounce"
	Avoid  Border = "avoid"
)

// Config describes one group's movement.
type Config struct {
	Model Model                           `toml:"model" selects:"true" oneof:"static,waypoints,random-waypoint,random-walk,gauss-markov,group,manhattan" doc:"How the nodes move"`
	Speed world.Distribution[world.Speed] `toml:"speed" for:"random-waypoint,random-walk,gauss-markov,group,manhattan" max:"1e5" doc:"The speed, which is drawn for each leg. For gauss-markov it is each node's mean speed, and for group it is the speed of the centre. For manhattan it is the range within which speeds stay"`
	Pause world.Distribution[world.Time]  `toml:"pause" for:"random-waypoint,random-walk,group" doc:"How long a node rests after each leg"`
	Local *world.Vec                      `toml:"local" for:"random-waypoint,random-walk,gauss-markov" unit:"m" min:"1" doc:"The width and height of a box around a node's first position. The node stays inside that box"`
	Start Start                           `toml:"start" for:"random-waypoint" oneof:"moving,paused,steady" doc:"How a node begins. With steady, its position, speed and phase are drawn from the long-run distribution, so no warm-up is needed"`

	Leg    world.Distribution[world.Time] `toml:"leg" for:"random-walk" doc:"For how long a node keeps its direction"`
	Border Border                         `toml:"border" for:"random-walk" oneof:"bounce,avoid" doc:"With bounce, a node is reflected at the border. With avoid, it draws a new direction if the leg would reach the border"`

	Step             world.Time  `toml:"step" for:"gauss-markov,group,manhattan" min:"1ms" max:"1000000s" doc:"The time between random changes of a node's motion"`
	Alpha            float64     `toml:"alpha" for:"gauss-markov" min:"0" max:"1" doc:"How much of the last step's motion is kept. With 0 nothing is kept, and with 1 the speed and the heading's offset never change"`
	SpeedDeviation   world.Speed `toml:"speed_deviation" for:"gauss-markov" min:"0" max:"1e4" doc:"The standard deviation of the speed"`
	HeadingDeviation float64     `toml:"heading_deviation" for:"gauss-markov" unit:"rad" min:"0" max:"100" doc:"The standard deviation of the heading around the direction to a random goal"`

	Waypoints []Waypoint `toml:"waypoints" for:"waypoints,group" doc:"A list of moves, sorted by time. Under group, the centre follows them and does not use speed and pause"`

	GroupSize int          `toml:"group_size" for:"group" min:"0" doc:"How many nodes move together, taken in order of id. 0 means all the nodes of this table"`
	Spread    world.Metres `toml:"spread" for:"group" min:"0" max:"1e7" doc:"The reference points of randomly placed nodes lie within this distance of the centre. Nodes with given positions keep them as a formation"`
	Wander    world.Metres `toml:"wander" for:"group" min:"0" max:"1e7" doc:"How far a node may move away from its reference point"`

	Blocks         [2]int       `toml:"blocks" for:"manhattan" min:"1" max:"1000" doc:"The number of blocks along x and along y. Streets run between them and around the edge of the area"`
	Turn           float64      `toml:"turn" for:"manhattan" min:"0" max:"1" doc:"The probability of turning at a crossing. Left and right are equally likely"`
	Acceleration   float64      `toml:"acceleration" for:"manhattan" unit:"m/s²" min:"0" max:"1e4" doc:"The largest random change of speed in a second"`
	SafetyDistance world.Metres `toml:"safety_distance" for:"manhattan" min:"0" max:"1e7" doc:"A node that is this close behind another node of its table goes no faster than that node"`
	Buildings      bool         `toml:"buildings" for:"manhattan" doc:"Put a building on each block"`
	StreetWidth    world.Metres `toml:"street_width" for:"manhattan" min:"0.1" max:"1e7" doc:"The gap between the buildings"`
	BuildingLoss   *float64     `toml:"building_loss_db" for:"manhattan" unit:"dB" min:"0" max:"1000" doc:"The loss in each wall of the buildings. By default no signal passes"`
}

// Waypoint is an order to move, as ns-2's setdest is: it replaces any travel still under way.
type Waypoint struct {
	At    world.Time   `toml:"at" required:"true" min:"0s" doc:"When the node starts to move"`
	To    world.Vec    `toml:"to" required:"true" unit:"m" min:"-1e7" max:"1e7" doc:"The position that the node moves to"`
	Speed *world.Speed `toml:"speed" min:"0" max:"1e9" doc:"The speed of the move. With 0 the node stops where it is, and without a speed it jumps"`
}

// Defaults returns static nodes, with the settings that the other models start from.
func Defaults() Config {
	return Config{
		Model: Static, Speed: world.Uniform[world.Speed](1, 20), Start: Moving,
		Leg: world.Constant(10 * world.Second), Border: Bounce,
		Step: world.Second, Alpha: 0.5, SpeedDeviation: 1, HeadingDeviation: 1,
		Spread: 50, Wander: 2,
		Blocks: [2]int{5, 5}, Turn: 0.5, Acceleration: 2, SafetyDistance: 20, StreetWidth: 20,
	}
}

// slowestSteadySpeed bounds the time that drawing a steady start takes.
const slowestSteadySpeed = 0.01

// Validate reports settings that contradict each other.
func (c *Config) Validate() error {
	if slowest, _ := c.Speed.Bounds(); c.Model == RandomWaypoint && c.Start == Steady && slowest < slowestSteadySpeed {
		return world.BadSetting("speed", "a steady start needs speeds of at least %v m/s, because with speeds down to 0 the mean speed keeps falling and there is no steady state", slowestSteadySpeed)
	}
	if low, high := c.Speed.Bounds(); c.Model == Manhattan && low != high && c.Speed != world.Uniform(low, high) {
		return world.BadSetting("speed", "under manhattan this is the range within which speeds stay, so write a constant or uniform(low, high)")
	}
	if c.Model == Manhattan && c.BuildingLoss != nil && !c.Buildings {
		return world.BadSetting("building_loss_db", "has no meaning without buildings = true")
	}
	for i := 1; i < len(c.Waypoints); i++ {
		if at, before := c.Waypoints[i].At, c.Waypoints[i-1].At; at < before {
			return world.BadSetting(fmt.Sprintf("waypoints.%d.at", i), "%v is before the waypoint above it, at %v", at, before)
		}
	}
	return nil
}

// Roams reports whether the model goes on by itself from wherever a node is put. It is not for new
// code, because only the move command needs it.
func (c *Config) Roams() bool { return c.Model != Static && c.Model != Waypoints }
