package gpsr

import (
	"fmt"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// drawnNodes is about how many nodes around the selected one have their planar links drawn.
const drawnNodes = 150

// Describe implements netstack.Describer.
func (r *router) Describe() netstack.Description {
	table := netstack.Table{Name: "Neighbours", Columns: []string{"Node", "X", "Y", "Planar"}}
	planar := r.planarNeighbours(r.node.Position())
	for _, n := range r.neighbours {
		if n.until <= r.node.Now() {
			continue
		}
		kept := "no"
		if slices.Contains(planar, n) {
			kept = "yes"
		}
		table.Rows = append(table.Rows, netstack.Row{
			Cells:   []string{fmt.Sprint(n.id), fmt.Sprintf("%.0f", n.position.X), fmt.Sprintf("%.0f", n.position.Y), kept},
			Expires: n.until, Belief: &netstack.Belief{Node: n.id, Position: n.position},
		})
	}
	description := netstack.Description{Tables: []netstack.Table{table}}
	if len(planar) > 0 {
		description.Shapes = []netstack.Shape{r.planarGraphShape()}
	}
	return description
}

// planarGraphShape collects the planar links of the nodes around this one, because one node's links
// show no faces. It reads other nodes' tables, so routing must not use it.
func (r *router) planarGraphShape() netstack.Shape {
	nodes := r.node.Network().Nodes()
	shape := netstack.Shape{Kind: netstack.Links, Label: "planar graph"}
	reached, drawn := []netstack.NodeID{r.node.ID()}, map[edge]bool{}
	for i := 0; i < min(len(reached), drawnNodes); i++ {
		at := *netstack.Saved[*router](nodes[reached[i]])
		if at == nil || !at.node.Alive() {
			continue
		}
		for _, n := range at.planarNeighbours(at.node.Position()) {
			if !slices.Contains(reached, n.id) {
				reached = append(reached, n.id)
			}
			drawn[edge{reached[i], n.id}] = true
			if !drawn[edge{n.id, reached[i]}] {
				shape.Points = append(shape.Points, at.node.Position(), nodes[n.id].Position())
			}
		}
	}
	return shape
}

// DescribeHeader implements netstack.HeaderDescriber.
func (h *header) DescribeHeader() netstack.HeaderDescription {
	if !h.perimeter {
		return netstack.HeaderDescription{Text: "greedy"}
	}
	return netstack.HeaderDescription{Text: "perimeter", Shapes: []netstack.Shape{
		{Kind: netstack.Marker, Label: "greedy failed here", Points: []world.Vec{h.perimeterEntry}},
		{Kind: netstack.Path, Points: []world.Vec{h.perimeterEntry, h.target}},
	}}
}
