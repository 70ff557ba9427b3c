package field

import "manetsim/assets"

// Layer is one kind of thing on the field, or as a sum a set of them.
type Layer uint16

// The layers.
const (
	Links Layer = 1 << iota
	Routes
	Data
	Floods
	Replies
	Beacons
	Drops
	Shapes
	IDs
	Energy
	Frames

	DefaultLayers = Frames - 1
)

// Key is a layer's line in the legend.
type Key struct {
	Layer       Layer
	Name, About string
	Sprite      assets.Sprite
	Colour      assets.Colour
}

// Legend lists the layers as a theme draws them.
func Legend(t *assets.Theme) []Key {
	return []Key{
		{Links, "Links", "A line joins nodes that hear each other. A weak link is faint, and a one-way link is an arrow", assets.Link, t.NodeEdge},
		{Routes, "Routes", "The route of each flow. The line is dashed where there is no route", assets.Route, t.Flow(0)},
		{Data, "Data", "Data packets that cross a link, in the colour of their flow", assets.Dart, t.Flow(0)},
		{Floods, "Floods", "Broadcasts that nodes relay, such as route requests", assets.Rings, t.Flood},
		{Replies, "Replies", "Routing messages that go to one neighbour", assets.Diamond, t.Reply},
		{Beacons, "Beacons", "Broadcasts that go only one hop, such as hellos", assets.Dots, t.Beacon},
		{Drops, "Drops", "Lost packets with their cause, and broken links", assets.Cross, t.Danger},
		{Shapes, "Shapes", "What the protocol draws, such as a request zone", assets.Zone, t.Shape},
		{IDs, "Ids", "Node numbers and names", assets.Hash, t.Text},
		{Energy, "Energy", "Battery levels, from green (full) to red (empty)", assets.Battery, t.Energy(1)},
		{Frames, "MAC", "RTS, CTS, ACK and ARP frames. They are easiest to see in slow motion", assets.Bolt, t.Muted},
	}
}
