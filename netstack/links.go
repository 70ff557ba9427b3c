package netstack

import (
	"math"

	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
	"manetsim/world/portable"
)

// This file tells who hears whom. A link has a direction, because radios can differ. Asking changes
// nothing, and takes no account of whether the nodes are alive. docs/channel.md defines the terms.

// Ranges returns how far a frame of the level's radio is decoded and how far it is sensed, by the
// path loss alone. Node.Ranges gives a node's own.
func (n *Network) Ranges() (receive, sense world.Metres) {
	return n.channel.Level().Range, n.channel.Level().SensedTo
}

// Range returns the distance up to which one node's frames are decoded by another, by the path loss alone.
func (n *Network) Range(from, to NodeID) world.Metres { return n.channel.Range(from, to) }

// TwoWayRange returns the distance up to which two nodes decode each other, as a unicast and its ACK need.
func (n *Network) TwoWayRange(a, b NodeID) world.Metres { return min(n.Range(a, b), n.Range(b, a)) }

// InRange reports whether one node's frames are decoded by another now, counting the path loss, the
// walls and the link's own shadowing, but nothing that is drawn for each frame.
func (n *Network) InRange(from, to NodeID) bool { return n.channel.InRange(from, to) }

// AppendInRange appends the other nodes that are InRange of a node's frames, in no particular order.
func (n *Network) AppendInRange(found []NodeID, from NodeID) []NodeID {
	return n.channel.AppendInRange(found, from)
}

// AppendReachable appends the other nodes that could decode a frame which a node sends now at some
// power, with the greatest gain of shadowing and fading that is simulated.
func (n *Network) AppendReachable(found []NodeID, from NodeID, power world.Watts) []NodeID {
	return n.channel.AppendReachable(found, from, power)
}

// SignalMargin returns by how many dB one node's frames are stronger at another than the weakest that
// it decodes, counting what InRange counts. A disc radio is taken to lose power as free space does.
func (n *Network) SignalMargin(from, to NodeID) float64 {
	return float64(10 / math.Ln10 * portable.Log(n.channel.Margin(from, to)))
}

// Chance returns the chance that a frame which one node sends now at a bit rate is decoded by
// another, if no other frame disturbs it.
func (n *Network) Chance(from, to NodeID, rate mac.Mbps) float64 {
	return n.channel.Chance(from, to, rate)
}

// ChanceAt is Chance for the level's radio at a point, over all the shadowing that a link to it could have.
func (n *Network) ChanceAt(from NodeID, at world.Vec, rate mac.Mbps) float64 {
	return n.channel.ChanceAt(from, at, rate)
}

// RangeAtChance returns the distance beyond which ChanceAt is below some value.
func (n *Network) RangeAtChance(from NodeID, chance float64) world.Metres {
	return n.channel.RangeAtChance(from, chance)
}

// SetWalls replaces all the walls. It is not for new code, which should give the commands that add and remove walls.
func (n *Network) SetWalls(walls []radio.Wall) { n.channel.SetWalls(walls) }
