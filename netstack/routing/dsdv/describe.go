package dsdv

import (
	"fmt"

	"manetsim/netstack"
)

// Describe implements netstack.Describer.
func (r *router) Describe() netstack.Description {
	routes := netstack.Table{Name: "Routes", Columns: []string{"To", "Via", "Hops", "Seq", "State"}}
	for rt := range r.table.all {
		if rt.destination == r.node.ID() {
			continue
		}
		row := netstack.Row{Cells: []string{fmt.Sprint(rt.destination), "-", "-", fmt.Sprint(rt.sequence), "broken"}, Inactive: rt.broken()}
		if !rt.broken() {
			row.Cells[1], row.Cells[2], row.Cells[4] = fmt.Sprint(rt.nextHop), fmt.Sprint(rt.hops), "valid"
			row.Route = &netstack.RouteHint{Destination: rt.destination, NextHop: rt.nextHop, Flow: netstack.NoFlow}
			if now := r.node.Now(); !rt.mayAdvertise(now) {
				row.Cells[4], row.Expires = "settling", rt.advertiseFrom(now)
			}
		}
		routes.Rows = append(routes.Rows, row)
	}
	return netstack.Description{Tables: []netstack.Table{routes, r.neighbours.Table()}}
}
