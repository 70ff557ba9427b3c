package prediction

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// shownAhead is how much of a node's predicted path is drawn.
const shownAhead = 30 * world.Second

func (r *router) describe(d *netstack.Description) {
	if path := slices.Compact(r.breaks.Path(r.node.ID(), shownAhead)); len(path) > 1 {
		d.Shapes = append(d.Shapes, netstack.Shape{Kind: netstack.Path, Label: "next " + shownAhead.String(), Points: path})
	}
	r.describeLinks(d)
	r.describeCandidates(d)
}

// describeLinks shows the time left on the link to each node in range, in a table and halfway along the link.
func (r *router) describeLinks(d *netstack.Description) {
	network, self := r.node.Network(), r.node.ID()
	links := netstack.Table{Name: "Links", Columns: []string{"To", "Predicted"}}
	for _, id := range slices.Sorted(slices.Values(network.AppendInRange(nil, self))) {
		other := network.Nodes()[id]
		if !other.Alive() || !r.node.Understands(other) || !network.InRange(id, self) {
			continue
		}
		row := netstack.Row{Route: &netstack.RouteHint{Destination: id, NextHop: id, Flow: netstack.NoFlow}}
		status, left := "to hold", "holds"
		switch breaks := r.linkBreak(id); {
		case breaks <= r.node.Now():
			status, left, row.Inactive = "broken", "broken", true
		case breaks < world.Never:
			status, left, row.Expires = "to break", fmt.Sprintf("%.0f s", (breaks-r.node.Now()).Seconds()), breaks
		}
		row.Cells = []string{fmt.Sprint(id), status}
		links.Rows = append(links.Rows, row)
		halfway := r.node.Position().Add(other.Position()).Scale(0.5)
		// A path of one point is drawn as a dot. A marker would look like a node.
		d.Shapes = append(d.Shapes, netstack.Shape{Kind: netstack.Path, Label: left, Points: []world.Vec{halfway}})
	}
	d.Tables = append(d.Tables, links)
}

// describeCandidates shows the candidate routes. While a destination chooses the replacement for a
// valid route, its best candidate is drawn whichever node is selected.
func (r *router) describeCandidates(d *netstack.Description) {
	candidates := netstack.Table{Name: "Candidates", Columns: []string{"To", "Via", "Hops", "Seq"}}
	for _, destination := range slices.Sorted(maps.Keys(r.predictions)) {
		p := r.predictions[destination]
		if !r.holdsCandidate(p) {
			continue
		}
		c := p.candidate
		row := netstack.Row{
			Cells:    []string{fmt.Sprint(destination), fmt.Sprint(c.NextHop), strconv.Itoa(c.Hops), fmt.Sprint(c.Sequence)},
			Inactive: true, Route: &netstack.RouteHint{Destination: destination, NextHop: c.NextHop, Flow: netstack.NoFlow},
		}
		if c.Expires < world.Never {
			row.Expires = c.Expires
		}
		candidates.Rows = append(candidates.Rows, row)
		choosing := slices.ContainsFunc(r.waiting, func(in *aodv.Incoming) bool { return in.Origin == destination })
		renewing := choosing && r.peers.router(destination).engine.ValidRoute(keyOf(r.node.ID())) != nil
		d.Shapes = append(d.Shapes, netstack.Shape{Kind: netstack.Path, Label: "candidate", Points: r.candidatePath(destination), Always: renewing})
	}
	d.Tables = append(d.Tables, candidates)
}

// candidatePath returns the places that a reply would pass on its way to a node.
func (r *router) candidatePath(destination netstack.NodeID) []world.Vec {
	points := []world.Vec{r.node.Position()}
	for at := r; len(points) <= r.NetDiameter; {
		p := at.predictions[destination]
		if p == nil || !p.hasCandidate {
			break
		}
		at = r.peers.router(p.candidate.NextHop)
		points = append(points, at.node.Position())
	}
	return points
}
