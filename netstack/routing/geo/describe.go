package geo

import (
	"fmt"

	"manetsim/netstack"
	"manetsim/world"
)

// shownTime is the least time for which a zone is drawn, because most searches take only milliseconds.
const shownTime = 2 * world.Second

// describe shows the zones of this node's discoveries, or else of its last one, and the zone that
// it passed on as a relay.
func (r *router) describe(d *netstack.Description) {
	zones := netstack.Table{Name: "Request zones", Columns: []string{"To", "Aimed at", "Zone", "State"}}
	add := func(q request, state string, inactive, always bool) {
		zones.Rows = append(zones.Rows, r.zoneRow(q, state, inactive))
		d.Shapes = append(d.Shapes, r.zoneShapes(q, always)...)
	}
	recent := func(q request) bool { return q.header != nil && r.node.Now() < q.at+shownTime }
	for _, q := range r.searches {
		add(q, "seeking", false, true)
	}
	if len(r.searches) == 0 && r.ended.header != nil {
		add(r.ended, "ended", true, recent(r.ended))
	}
	if recent(r.relayed) {
		add(r.relayed, "relayed", true, false)
	}
	d.Tables = append(d.Tables, zones)
}

func (r *router) zoneRow(q request, state string, inactive bool) netstack.Row {
	row := netstack.Row{Cells: []string{fmt.Sprint(q.target), "?", "flood", state}, Inactive: inactive}
	if q.located {
		row.Cells[1], row.Belief = formatPosition(q.destination), &netstack.Belief{Node: q.target, Position: q.destination}
	}
	if q.limited() {
		row.Cells[2] = r.scheme.zone(q.header).String()
	}
	return row
}

func (r *router) zoneShapes(q request, always bool) []netstack.Shape {
	if !q.limited() {
		return nil
	}
	z := r.scheme.zone(q.header)
	outline := z.outline()
	outline.Label, outline.Always = fmt.Sprintf("request zone for %d: %v", q.target, z), always
	target := netstack.Shape{Kind: netstack.Marker, Points: []world.Vec{q.destination}, Always: always}
	if q.radius > 0 {
		target.Kind, target.Radius, target.Label = netstack.Circle, q.radius, "expected zone"
	}
	return []netstack.Shape{outline, target}
}

func (r *tableRouter) describe(d *netstack.Description) {
	d.Tables = append(d.Tables, r.table.describe())
	r.router.describe(d)
}

func (t *geoTable) describe() netstack.Table {
	table := netstack.Table{Name: "GeoTable", Columns: []string{"Node", "Position", "Seq", "Status"}}
	for i, node := range t.nodes {
		e := &t.entries[i]
		if t.deleted(e) {
			continue
		}
		sequence, status := "?", "fresh"
		row := netstack.Row{Expires: e.updated + t.fresh, Belief: &netstack.Belief{Node: node, Position: e.position}}
		if e.version.known {
			sequence = fmt.Sprint(e.version.sequence)
		}
		if t.now() >= row.Expires {
			status, row.Expires, row.Inactive = "stale", e.updated+t.kept, true
		}
		row.Cells = []string{fmt.Sprint(node), formatPosition(e.position), sequence, status}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func formatPosition(p world.Vec) string { return fmt.Sprintf("%.0f, %.0f", p.X, p.Y) }

func (r rectangle) String() string {
	size := world.Rect(r).Size()
	return fmt.Sprintf("%.0f × %.0f m", size.X, size.Y)
}

func (d disc) String() string { return fmt.Sprintf("within %.0f m", max(d.radius, 0)) }

func (c cone) String() string { return fmt.Sprintf("%.4g°", c.angle) }
