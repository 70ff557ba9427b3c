package lmd

import (
	"fmt"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

func (e ends) String() string { return fmt.Sprintf("%d>%d", e.source, e.destination) }

func (l label) String() string { return fmt.Sprintf("%d/%.4g", l.sequence, l.rank) }

// describe adds this node's heights and JointNodes and the members that it hears.
func (r *router) describe(d *netstack.Description) {
	heights := netstack.Table{Name: "Heights", Columns: []string{"Route", "Height", "From", "Label"}}
	jointNodes := netstack.Table{Name: "JointNodes", Columns: []string{"Route", "Node", "Gain"}}
	heard := netstack.Table{Name: "Heard", Columns: []string{"Route", "Node", "Height", "Label"}}
	now := r.node.Now()
	add := func(table *netstack.Table, s *session, until world.Time, cells ...string) {
		if now < until {
			table.Rows = append(table.Rows, netstack.Row{Cells: slices.Insert(cells, 0, s.String()), Expires: until})
		}
	}
	for _, s := range r.sessions {
		previous, own := "-", "-"
		if s.previous != netstack.NoNode {
			previous = fmt.Sprint(s.previous)
		}
		if l, onRoute := r.ownLabel(s); onRoute {
			own = l.String()
			d.Shapes = append(d.Shapes, r.drawRoute(s.ends)...)
		}
		add(&heights, s, s.memberUntil, fmt.Sprint(s.height), previous, own)
		for _, j := range s.jointNodes {
			add(&jointNodes, s, j.until, fmt.Sprint(j.id), fmt.Sprint(j.gain))
		}
		for _, m := range s.heard {
			add(&heard, s, m.until, fmt.Sprint(m.id), fmt.Sprint(m.height), m.label.String())
		}
	}
	d.Tables = append(d.Tables, heights, jointNodes, heard)
}

// drawRoute marks the height of each member of a route and draws the way through each JointNode.
// A level with a single flow shows this all the time, and then only the flow's source draws it.
func (r *router) drawRoute(e ends) (shapes []netstack.Shape) {
	network := r.node.Network()
	always := len(network.Flows()) == 1
	if always {
		if source, _ := network.Flows()[0].Ends(); source != r.node.ID() || source != e.source {
			return nil
		}
	}
	for _, id := range network.Path(e.source, e.destination, netstack.NoFlow) {
		on := *r.allRouters.Get(id)
		s := on.find(e)
		if s == nil || !s.isMember(r.node.Now()) {
			continue
		}
		at := on.node.Position()
		shapes = append(shapes, netstack.Shape{Kind: netstack.Marker, Label: fmt.Sprint("height ", s.height), Points: []world.Vec{at}, Always: always})
		for _, j := range s.jointNodes {
			way := (*r.allRouters.Get(j.id)).bridgePoints(id, e)
			if way == nil || r.node.Now() >= j.until {
				continue
			}
			shapes = append(shapes, netstack.Shape{Kind: netstack.Path, Points: []world.Vec{at, way[0], way[1]}, Always: always})
			if j == s.jointNodes.best() { // labels on all would hide the route
				shapes = append(shapes, netstack.Shape{Kind: netstack.Marker, Label: fmt.Sprintf("JointNode %+d", j.gain), Points: way[:1], Always: always})
			}
		}
	}
	return shapes
}

// bridgePoints returns the positions of this node and of the member that it would bridge to, or nil.
func (r *router) bridgePoints(upstream netstack.NodeID, e ends) []world.Vec {
	s := r.find(e)
	if s == nil || s.member(upstream) == nil || !r.node.Alive() {
		return nil
	}
	b, found := r.bridgeFrom(s, *s.member(upstream))
	if !found {
		return nil
	}
	return []world.Vec{r.node.Position(), r.node.Network().Space().Position(b.to.id)}
}
