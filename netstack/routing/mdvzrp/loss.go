package mdvzrp

import (
	"slices"

	"manetsim/netstack"
)

// breakRows breaks the live routes to a destination that match, and reports whether there were any.
// In v2 they may be flagged, to be reported with the next update.
func (r *router) breakRows(d *destination, flag bool, matches func(*entry) bool) (some bool) {
	for i := range d.rows {
		if rw := &d.rows[i]; !rw.broken && matches(&rw.entry) {
			rw.broken, rw.flagged, some = true, flag && r.params.Version == V2, true
		}
	}
	if some {
		r.useBest(d)
	}
	return some
}

// loseNeighbour breaks the routes through a neighbour and reports the direct one at once.
func (r *router) loseNeighbour(neighbour netstack.NodeID) {
	for _, d := range r.table.all {
		r.breakRows(d, d.id == neighbour, func(e *entry) bool { return e.first == neighbour })
	}
	if r.params.Version == V1 {
		r.broadcast(linkError{link{r.node.ID(), neighbour}}, 1)
	} else {
		r.announce()
	}
}

// reportDeadEnd answers a packet that came to a relay whose routes are all broken. To the letter, the
// thesis's update leaves those routes out.
func (r *router) reportDeadEnd(d *destination) {
	for i := range d.rows {
		d.rows[i].flagged = d.rows[i].flagged || r.params.Repairs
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
		if d := r.table.find(e.destination()); d != nil && r.params.Repairs && d.live.farFirsts.mayHave(from) {
			r.breakRows(d, false, func(own *entry) bool { return own.farThrough(from) })
		}
		if e.direct() {
			itsLostNeighbours = append(itsLostNeighbours, e.first)
		}
	}
	r.breakSecondLinks(from, itsLostNeighbours...)
	if saysIAmLost {
		r.sendFullDump(from)
	}
}

// breakLastLink is the thesis's one rule for passing bad news on. A node trusts its own ears about
// a direct route.
func (r *router) breakLastLink(lost link) (some bool) {
	d := r.table.find(lost.to)
	return d != nil && d.live.lasts.mayHave(lost.from) && r.breakRows(d, true, func(e *entry) bool { return e.last == lost && !e.direct() })
}

// breakSecondLinks is a repair: by last links alone, a break in the middle of a route is never heard of.
func (r *router) breakSecondLinks(neighbour netstack.NodeID, lost ...netstack.NodeID) {
	if !r.params.Repairs || len(lost) == 0 {
		return
	}
	var lostSet nodeSet
	for _, id := range lost {
		lostSet.add(id)
	}
	for _, d := range r.table.all {
		if d.live.seconds&lostSet != 0 {
			r.breakRows(d, false, func(e *entry) bool { return e.first == neighbour && slices.Contains(lost, e.second) })
		}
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
