package mdvzrp

import "manetsim/netstack"

// breakRoutes breaks the live routes to a destination that match, and reports whether there were any.
// In v2 they may be flagged, to be reported with the next update.
func (r *router) breakRoutes(d *destination, flag bool, matching func(*rowGroup) rowSet) (some bool) {
	for i := range d.routes.groups {
		g := &d.routes.groups[i]
		if rows := matching(g) & g.live; rows != 0 {
			r.breakRows(d, g, rows, flag)
			some = true
		}
	}
	if some {
		r.fallBack(d)
	}
	return some
}

func (r *router) breakRows(d *destination, g *rowGroup, rows rowSet, flag bool) {
	g.live, g.flagged = g.live&^rows, g.flagged&^rows
	if flag && r.params.Version == V2 {
		g.flagged, d.anyFlagged = g.flagged|rows, true
	}
}

// fallBack takes the next best route if the one in use has been broken.
func (r *router) fallBack(d *destination) {
	for i := range d.routes.groups {
		if g := &d.routes.groups[i]; g.via(d.inUse.first)&g.live != 0 {
			return
		}
	}
	r.use(d, d.routes.best(nobody, nobody))
}

// loseNeighbour breaks the routes through a neighbour and reports the direct one at once.
func (r *router) loseNeighbour(neighbour netstack.NodeID) {
	for _, d := range r.table.all {
		r.breakRoutes(d, d.id() == neighbour, func(g *rowGroup) rowSet { return g.via(neighbour) })
	}
	if r.params.Version == V1 {
		r.broadcast(linkError{link{r.node.ID(), neighbour}}, 1)
	} else {
		r.announce()
	}
}

// reportDeadEnd answers a packet that came to a relay whose routes are all broken. Without repairs,
// the update leaves those routes out, as in the thesis.
func (r *router) reportDeadEnd(d *destination) {
	if r.params.Repairs {
		for i := range d.routes.groups {
			d.routes.groups[i].flagged = d.routes.groups[i].used
		}
		d.anyFlagged = true
	}
	r.announce()
}

// receiveBroken acts on the broken routes in a neighbour's update.
func (r *router) receiveBroken(broken []entry, from netstack.NodeID) {
	var itsLostNeighbours []netstack.NodeID
	saysIAmLost := false
	for _, e := range broken {
		if e.destination() == r.node.ID() {
			saysIAmLost = true
			continue
		}
		r.breakLastLink(e.last)
		r.breakFarRoute(e.destination(), from)
		if e.direct() {
			itsLostNeighbours = append(itsLostNeighbours, e.first)
		}
	}
	r.breakSecondLinks(from, itsLostNeighbours...)
	if saysIAmLost {
		r.sendFullDump(from)
	}
}

// breakLastLink is the thesis's only rule for passing a loss on. It leaves a direct route alone,
// because a node knows best who its own neighbours are.
func (r *router) breakLastLink(lost link) (some bool) {
	d := r.table.find(lost.to)
	return d != nil && r.breakRoutes(d, true, func(g *rowGroup) rowSet { return g.lastLinkFrom(lost.from) &^ g.direct() })
}

// breakFarRoute is a repair. A neighbour that is not itself next to the destination may have replaced
// its own route with one that ends in another link. So the route through it is broken on any loss
// that it reports for that destination.
func (r *router) breakFarRoute(id, neighbour netstack.NodeID) {
	if d := r.table.find(id); d != nil && r.params.Repairs {
		r.breakRoutes(d, false, func(g *rowGroup) rowSet { return g.via(neighbour) &^ g.within(2) })
	}
}

// breakSecondLinks is a repair. With the rule for last links alone, a node would never learn of a
// break in the middle of a route.
func (r *router) breakSecondLinks(neighbour netstack.NodeID, lost ...netstack.NodeID) {
	if !r.params.Repairs || len(lost) == 0 {
		return
	}
	for _, d := range r.table.secondHops.find(neighbour, lost) {
		r.breakRoutes(d, false, func(g *rowGroup) (rows rowSet) {
			for _, second := range lost {
				rows |= g.then(second)
			}
			return rows & g.via(neighbour)
		})
	}
}

// receiveLinkError is v1's: links have no direction, and each node that used one passes the error on.
func (r *router) receiveLinkError(m linkError, from netstack.NodeID) {
	oneWay, otherWay := r.breakLastLink(m.link), r.breakLastLink(link{m.link.to, m.link.from})
	if from == m.link.from {
		r.breakSecondLinks(from, m.link.to)
	}
	if oneWay || otherWay {
		r.broadcast(m, 1)
	}
}
