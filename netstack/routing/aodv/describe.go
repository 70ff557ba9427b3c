package aodv

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"manetsim/netstack"
	"manetsim/world"
)

// Describe implements netstack.Describer.
func (e *Engine) Describe() netstack.Description {
	routes := netstack.Table{Name: "Routes", Columns: []string{"To", "Via", "Hops", "Seq", "State"}}
	for _, r := range slices.SortedFunc(slices.Values(e.table.routes), compareRoutes) {
		routes.Rows = append(routes.Rows, r.row())
	}
	d := netstack.Description{Tables: []netstack.Table{routes}}
	if e.hooks.Describe != nil {
		e.hooks.Describe(&d)
	}
	return d
}

func compareRoutes(a, b *Route) int {
	return cmp.Or(cmp.Compare(a.Destination, b.Destination), cmp.Compare(a.Flow, b.Flow))
}

// String writes the destination, and the flow if there is one.
func (k Key) String() string {
	if k.Flow == netstack.NoFlow {
		return strconv.Itoa(int(k.Destination))
	}
	return fmt.Sprintf("%d/f%d", k.Destination, k.Flow)
}

func (r *Route) row() netstack.Row {
	via, hops, sequence, state := "-", "-", "?", "invalid"
	row := netstack.Row{Inactive: !r.Valid}
	if r.KnownSequence {
		sequence = fmt.Sprint(r.Sequence)
	}
	switch {
	case r.Valid:
		via, hops, state = fmt.Sprint(r.NextHop), strconv.Itoa(r.Hops), "valid"
		row.Route = &netstack.RouteHint{Destination: r.Destination, NextHop: r.NextHop, Flow: r.Flow}
		if r.Expires < world.Never {
			row.Expires = r.Expires
		}
	case r.repairing(), r.ns2Repairing():
		state = "repairing"
	case r.search() != nil && r.search().running:
		state = "seeking"
	}
	row.Cells = []string{r.String(), via, hops, sequence, state}
	return row
}
