package aomdv

import (
	"fmt"
	"slices"

	"manetsim/netstack"
)

// Describe implements netstack.Describer.
func (r *router) Describe() netstack.Description {
	paths := netstack.Table{Name: "Paths", Columns: []string{"To", "Via", "Last", "Hops", "Adv", "Seq", "State"}}
	for _, rt := range r.table.routes {
		advertised, state := "-", "first"
		if rt.advertisedHops != unadvertised {
			advertised = fmt.Sprint(rt.advertisedHops)
		}
		for _, p := range rt.paths {
			if p.expires <= r.node.Now() {
				continue
			}
			paths.Rows = append(paths.Rows, netstack.Row{
				Cells: []string{
					fmt.Sprint(rt.destination), fmt.Sprint(p.nextHop), fmt.Sprint(p.lastHop), fmt.Sprint(p.hops), advertised, fmt.Sprint(rt.sequence), state,
				},
				Expires: p.expires, Inactive: state == "spare", Path: &netstack.PathHint{Nodes: r.follow(rt.destination, p)},
			})
			state = "spare"
		}
	}
	description := netstack.Description{Tables: []netstack.Table{paths}, Shapes: r.spareShapes(paths.Rows)}
	if r.params.Hello {
		description.Tables = append(description.Tables, r.neighbours.Table())
	}
	return description
}

// spareShapes draws the first few spare paths. The path in use is drawn with its flow.
func (r *router) spareShapes(rows []netstack.Row) (shapes []netstack.Shape) {
	const mostDrawn = 6
	for _, row := range rows {
		if !row.Inactive || len(shapes) == mostDrawn {
			continue
		}
		shape := netstack.Shape{Kind: netstack.Path, Label: "spare to " + row.Cells[0]}
		for _, node := range row.Path.Nodes {
			shape.Points = append(shape.Points, r.node.Network().Space().Position(node))
		}
		shapes = append(shapes, shape)
	}
	return shapes
}

// follow returns the nodes of a path as it was advertised: at each, the path with the same last
// hop. It reads other nodes' tables, so it is only for showing.
func (r *router) follow(destination netstack.NodeID, p path) []netstack.NodeID {
	nodes := []netstack.NodeID{r.self, p.nextHop}
	for at := p.nextHop; at != destination && len(nodes) <= p.hops; {
		rt := netstack.Saved[savedState](r.node.Network().Nodes()[at]).table.find(destination)
		if rt == nil {
			break
		}
		i := slices.IndexFunc(rt.paths, func(next path) bool { return next.lastHop == p.lastHop })
		if i < 0 {
			break
		}
		at = rt.paths[i].nextHop
		nodes = append(nodes, at)
	}
	return nodes
}
