package energy

import (
	"fmt"

	"manetsim/netstack"
	"manetsim/world"
)

// day is the longest lifetime that is shown as a number.
const day = 86400 * world.Second

// describe shows the drain rate with a countdown to the battery's end, and
// the last choice that this node made as a destination.
func (r *router) describe(d *netstack.Description) {
	drain := netstack.Row{Cells: []string{fmt.Sprintf("%.1f mW", 1000*r.drain.rate)}}
	if lifetime := r.drain.lifetime(r.node.Energy()); lifetime <= day {
		drain.Expires = r.node.Now() + lifetime
	}
	d.Tables = append(d.Tables, netstack.Table{Name: "Battery drain", Columns: []string{"Rate"}, Rows: []netstack.Row{drain}})
	c := r.lastChoice
	if c == nil {
		return
	}
	offers := netstack.Table{Name: "Last choice", Columns: []string{"From", "Via", "Hops", "Bottleneck"}}
	for i := range c.copies {
		in := &c.copies[i]
		cells := []string{in.Return().String(), fmt.Sprint(in.From), fmt.Sprint(in.Hops), formatLifetime(bottleneck(in))}
		offers.Rows = append(offers.Rows, netstack.Row{Cells: cells, Inactive: in != c.best()})
	}
	d.Tables = append(d.Tables, offers)
}

func (s *sqAODV) describe(d *netstack.Description) {
	s.router.describe(d)
	if s.draining(s.node.Energy(), &s.drain) {
		d.Shapes = append(d.Shapes, netstack.Shape{Kind: netstack.Marker, Label: "draining", Points: []world.Vec{s.node.Position()}, Always: true})
	}
}

func formatLifetime(t world.Time) string {
	switch {
	case t >= world.Never:
		return "no limit"
	case t > day:
		return "over a day"
	}
	return fmt.Sprintf("%.1f s", t.Seconds())
}
