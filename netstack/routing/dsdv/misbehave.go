package dsdv

import (
	"slices"

	"manetsim/netstack"
)

// CanMisbehave implements netstack.Misbehaver. DSDV never searches, so it has no flooder.
func (*Parameters) CanMisbehave(kind netstack.MisbehaviourKind) bool {
	return kind == netstack.Selfish || kind == netstack.BlackHole
}

// overtakeForgedNumber takes this node's own number past one that a black hole has made up for it, so that its
// routes come back once the lies stop. No honest node ever has a number that far ahead.
func (r *router) overtakeForgedNumber(claimed sequence) {
	if own := r.routeTo(r.node.ID()); claimed.after(own.sequence + 1) {
		own.sequence = (claimed + 1) &^ 1
	}
}

// falsify changes what a misbehaving node advertises. A selfish one tells only of itself. A black
// hole claims to be one hop from everyone, with a number that the destination has yet to issue.
func (r *router) falsify(entries []entry) []entry {
	own := func(e entry) bool { return e.destination == r.node.ID() }
	switch r.node.Misbehaviour() {
	case netstack.Selfish:
		return slices.DeleteFunc(entries, func(e entry) bool { return !own(e) })
	case netstack.BlackHole:
		const dumpsAhead = 8
		for i, e := range entries {
			if !own(e) {
				entries[i].hops, entries[i].sequence = 1, e.sequence&^1+2*dumpsAhead
			}
		}
	}
	return entries
}
