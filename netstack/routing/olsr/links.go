package olsr

import (
	"cmp"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// link is all that a node knows of one neighbour. With one interface, the RFC's link, neighbour,
// 2-hop, MPR and MPR selector sets (4.2, 4.3) are all stored in it.
type link struct {
	neighbour   netstack.NodeID
	willingness int

	heardUntil     world.Time // L_ASYM_time
	symmetricUntil world.Time // L_SYM_time
	keepUntil      world.Time // L_time
	lostUntil      world.Time // L_LOST_LINK_time (13)
	quality        linkQuality

	symmetric     bool       // N_status
	twoHops       []twoHop   // its own symmetric neighbours, in order
	isMPR         bool       // as of this node's last HELLO
	selectorUntil world.Time // it has chosen this node as an MPR
}

type twoHop struct {
	node         netstack.NodeID
	since, until world.Time
}

func (r *router) linkTo(neighbour netstack.NodeID) *link { return r.linksByID.Get(neighbour) }

func (r *router) isSymmetricNeighbour(node netstack.NodeID) bool {
	l := r.linkTo(node)
	return l != nil && l.symmetric
}

func (r *router) addLink(neighbour netstack.NodeID, packet Sequence) *link {
	l := &link{neighbour: neighbour, quality: r.firstQuality(packet)}
	i, _ := slices.BinarySearchFunc(r.links, neighbour, func(l *link, id netstack.NodeID) int { return cmp.Compare(l.neighbour, id) })
	r.links = slices.Insert(r.links, i, l)
	r.linksByID.Add(neighbour, l)
	return l
}

// sendHello chooses the MPRs anew, since a HELLO is the only way in which the choice has any effect (6.2).
func (r *router) sendHello() {
	now := r.node.Now()
	r.workspace.selectMPRs(r.links, now)
	hello := &Hello{Interval: r.params.HelloInterval, Willingness: r.params.Willingness, Links: make([]HelloLink, 0, len(r.links))}
	for _, l := range r.links {
		if l.keepUntil > now && (!l.quality.pending || l.lostUntil > now) { // 14.2
			hello.Links = append(hello.Links, HelloLink{l.neighbour, l.code(now)})
		}
	}
	r.falsifyHello(hello)
	r.originate(Content{Validity: r.params.neighbourHoldTime(), Hello: hello}, 1, hello.bytes())
}

func (l *link) code(now world.Time) LinkCode {
	switch {
	case l.symmetric && l.isMPR:
		return symmetricLink | mprNeighbour
	case l.symmetric:
		return symmetricLink | symmetricNeighbour
	case l.heardUntil > now && l.lostUntil <= now:
		return asymmetricLink | notNeighbour
	}
	return lostLink | notNeighbour
}

// receiveHello senses the link (7.1.1): it works both ways once the neighbour lists this node.
func (r *router) receiveHello(l *link, m *Content) {
	until, links := r.node.Now()+m.Validity, m.Hello.Links
	l.heardUntil = until
	own := slices.IndexFunc(links, func(l HelloLink) bool { return l.Neighbour == r.self })
	listed := own >= 0
	if listed && links[own].Code.linkType() == lostLink {
		l.symmetricUntil = 0
	} else if listed {
		l.symmetricUntil, l.keepUntil = until, until+r.params.neighbourHoldTime()
	}
	l.keepUntil = max(l.keepUntil, until)
	if l.willingness != m.Hello.Willingness { // 8.1.1
		l.willingness = m.Hello.Willingness
		r.routes.invalidate()
	}
	if r.params.Hysteresis {
		r.expectPackets(l, m.Hello.Interval)
	}
	r.updateStatus(l)
	if !l.symmetric {
		return
	}
	r.updateTwoHops(l, links, until)
	if listed && links[own].Code.neighbourType() == mprNeighbour { // 8.4.1
		if l.selectorUntil <= r.node.Now() {
			r.routes.invalidate()
		}
		l.selectorUntil = until
	}
}

// updateTwoHops follows 8.2.1. A node that the HELLO leaves out stays until its time is up.
func (r *router) updateTwoHops(l *link, listed []HelloLink, until world.Time) {
	now := r.node.Now()
	old, merged := l.twoHops, r.workspace.twoHops[:0]
	for _, entry := range listed { // both lists are in order
		for ; len(old) > 0 && old[0].node < entry.Neighbour; old = old[1:] {
			if old[0].until > now {
				merged = append(merged, old[0])
			}
		}
		since, known := now, false
		if len(old) > 0 && old[0].node == entry.Neighbour {
			if old[0].until > now {
				since, known = old[0].since, true
			}
			old = old[1:]
		}
		isNeighbour := entry.Code.neighbourType() != notNeighbour && entry.Neighbour != r.self
		if isNeighbour {
			merged = append(merged, twoHop{entry.Neighbour, since, until})
		}
		if isNeighbour != known && !r.isSymmetricNeighbour(entry.Neighbour) { // a direct route does not depend on it
			r.routes.invalidate()
		}
	}
	for _, t := range old {
		if t.until > now {
			merged = append(merged, t)
		}
	}
	l.twoHops, r.workspace.twoHops = append(l.twoHops[:0], merged...), merged
}

// updateStatus works out whether a neighbour is symmetric (8.1). When that changes, its 2-hop
// neighbours and its MPR selector entry are removed (8.5).
func (r *router) updateStatus(l *link) {
	now := r.node.Now()
	if symmetric := l.symmetricUntil > now && l.lostUntil <= now && !l.quality.pending; symmetric != l.symmetric {
		l.symmetric, l.twoHops, l.isMPR, l.selectorUntil = symmetric, l.twoHops[:0], false, 0
		r.routes.invalidate()
	}
	for _, change := range [...]world.Time{l.symmetricUntil, l.lostUntil, l.keepUntil, l.quality.nextDue} {
		if change > now {
			r.linkExpiry.NoLaterThan(change)
		}
	}
}

func (r *router) expireLinks() {
	now, before := r.node.Now(), len(r.links)
	r.links = slices.DeleteFunc(r.links, func(l *link) bool {
		if l.keepUntil <= now {
			l.symmetricUntil, l.lostUntil, l.quality.nextDue = 0, 0, world.Never
		} else if l.quality.nextDue <= now {
			r.rateSilence(l)
		}
		r.updateStatus(l)
		return l.keepUntil <= now
	})
	if len(r.links) < before {
		r.linksByID.Clear()
		for _, l := range r.links {
			r.linksByID.Add(l.neighbour, l)
		}
	}
}
