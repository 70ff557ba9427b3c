package mdvzrp

import (
	"cmp"
	"fmt"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

const (
	// shownAfterUse is how long the backups of a route are drawn after its last packet.
	shownAfterUse = 5 * world.Second
	backupsDrawn  = 3
)

// Describe implements netstack.Describer.
func (r *router) Describe() netstack.Description {
	routes := netstack.Table{Name: "Routes", Columns: []string{"To", "Via", "Then", "Hops", "Last link", "State"}}
	shapes := r.zone()
	for _, d := range r.table.all {
		drawn := 0
		for _, rw := range d.routes.sorted() {
			backup := !rw.broken && rw.first != d.inUse.first
			routes.Rows = append(routes.Rows, rw.describe(backup))
			if backup && drawn < backupsDrawn && d.lastUsed > 0 && r.node.Now() < d.lastUsed+shownAfterUse {
				shapes, drawn = append(shapes, r.backupPath(rw)), drawn+1
			}
		}
	}
	return netstack.Description{Tables: []netstack.Table{routes, r.neighbours.Table()}, Shapes: shapes}
}

func (e *entry) describe(backup bool) netstack.Row {
	second, hops, state := "-", fmt.Sprint(e.hops), "in use"
	if !e.direct() {
		second = fmt.Sprint(e.second)
	}
	hint := &netstack.RouteHint{Destination: e.destination(), NextHop: e.first, Flow: netstack.NoFlow}
	if e.broken {
		hops, state, hint = "-", "broken", nil
	} else if backup {
		state = "backup"
	}
	return netstack.Row{
		Cells:    []string{fmt.Sprint(e.destination()), fmt.Sprint(e.first), second, hops, fmt.Sprintf("%d>%d", e.last.from, e.last.to), state},
		Inactive: e.broken || backup, Route: hint,
	}
}

// backupPath joins the nodes of a route that the table names, which is all of them up to four hops.
func (r *router) backupPath(e entry) netstack.Shape {
	nodes := []netstack.NodeID{r.node.ID(), e.first, e.second}
	if e.hops > 3 {
		nodes = append(nodes, e.last.from)
	}
	shape := netstack.Shape{Kind: netstack.Path, Label: fmt.Sprint("backup to ", e.destination())}
	for _, id := range slices.Compact(append(nodes, e.destination())) {
		shape.Points = append(shape.Points, r.node.Network().Space().Position(id))
	}
	return shape
}

// zone outlines the nodes that the table puts within the zone's radius.
func (r *router) zone() []netstack.Shape {
	if r.params.Version == V1 {
		return nil
	}
	members := []world.Vec{r.node.Position()}
	for _, d := range r.table.all {
		if hops := int(d.inUse.hops); hops > 0 && hops <= r.params.ZoneRadius {
			members = append(members, r.node.Network().Space().Position(d.id()))
		}
	}
	reach, _ := r.node.Ranges()
	label := fmt.Sprintf("%d-hop zone", r.params.ZoneRadius)
	return []netstack.Shape{{Kind: netstack.Area, Label: label, Points: outline(members, reach/8)}}
}

// outline returns the convex hull of an octagon round each point, by Andrew's monotone chain (1979).
func outline(points []world.Vec, margin world.Metres) []world.Vec {
	const tan22 = 0.41421356
	var corners []world.Vec
	for _, p := range points {
		for _, offset := range []world.Vec{{X: 1, Y: tan22}, {X: 1, Y: -tan22}, {X: tan22, Y: 1}, {X: -tan22, Y: 1}} {
			corners = append(corners, p.Add(offset.Scale(float64(margin))), p.Sub(offset.Scale(float64(margin))))
		}
	}
	slices.SortFunc(corners, func(a, b world.Vec) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	var hull []world.Vec
	for range 2 { // the lower half, then the upper
		start := len(hull)
		for _, c := range corners {
			for n := len(hull); n >= start+2 && hull[n-1].Sub(hull[n-2]).Cross(c.Sub(hull[n-2])) <= 0; n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, c)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(corners)
	}
	return hull
}
