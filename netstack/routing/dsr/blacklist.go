package dsr

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// probableFor is how long a link is taken to be one-way before it is tested. The RFC gives no time.
const probableFor = 3 * world.Second

// blacklistEntry is an entry of the Blacklist (4.6): a neighbour that is heard, but to which a reply failed.
type blacklistEntry struct {
	neighbour     netstack.NodeID
	probableUntil world.Time // after that it is questionable

	// The request that waits for the answer to a test of the link.
	request     *Header
	ttl         int
	answerUntil world.Time
}

func (v *rfc) findInBlacklist(neighbour netstack.NodeID) int {
	return slices.IndexFunc(v.blacklist, func(s *blacklistEntry) bool { return s.neighbour == neighbour })
}

// addToBlacklist puts a neighbour on the blacklist (8.2.6).
func (v *rfc) addToBlacklist(neighbour netstack.NodeID) {
	entry := &blacklistEntry{neighbour: neighbour, probableUntil: v.node.Now() + probableFor}
	if i := v.findInBlacklist(neighbour); i >= 0 {
		v.blacklist[i] = entry
	} else {
		v.blacklist = append(v.blacklist, entry)
	}
}

// heldByBlacklist reports whether a request has come from a blacklisted neighbour. If the link is only
// questionable, this node tests it with a request of its own, sent to that neighbour alone (8.2.2).
func (v *rfc) heldByBlacklist(h *Header, ttl int) bool {
	i := v.findInBlacklist(h.Route[len(h.Route)-1])
	if i < 0 {
		return false
	}
	if s, now := v.blacklist[i], v.node.Now(); now >= s.probableUntil && now >= s.answerUntil {
		s.request, s.ttl, s.answerUntil = h, ttl, now+v.params.RequestPeriod
		v.node.Send(v.newRequest(s.neighbour), s.neighbour, 1, v.jitter())
	}
	return true
}

// removeFromBlacklist takes a neighbour off the blacklist, because a reply through it shows that it hears this node.
func (v *rfc) removeFromBlacklist(neighbour netstack.NodeID) {
	i := v.findInBlacklist(neighbour)
	if i < 0 {
		return
	}
	s := v.blacklist[i]
	v.blacklist = slices.Delete(v.blacklist, i, i+1)
	if v.node.Now() < s.answerUntil {
		v.receiveRequest(s.request, s.ttl)
	}
}
