package aodv

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// blacklistEntry is a neighbour that has been asked for a RREP-ACK. If none comes, the link may work
// in one direction only, and the neighbour's requests are ignored between the two times (6.8).
type blacklistEntry struct {
	neighbour   netstack.NodeID
	from, until world.Time
}

// awaitAck blacklists a neighbour after NEXT_HOP_WAIT, unless its RREP-ACK has come by then.
func (e *Engine) awaitAck(neighbour netstack.NodeID) {
	now, p := e.clock.Now(), e.params
	e.blacklist = slices.DeleteFunc(e.blacklist, func(b blacklistEntry) bool { return b.until <= now })
	nextHopWait := p.NodeTraversalTime + 10*world.Millisecond
	rings := max(0, p.TTLThreshold-p.TTLStart)/p.TTLIncrement + 1
	// Section 10 asks that BLACKLIST_TIMEOUT cover the rings as well as the retries.
	timeout := world.Time(rings+p.RREQRetries) * p.NetTraversalTime()
	e.blacklist = append(e.blacklist, blacklistEntry{neighbour, now + nextHopWait, now + nextHopWait + timeout})
}

func (e *Engine) receiveReplyAck(from netstack.NodeID) {
	e.blacklist = slices.DeleteFunc(e.blacklist, func(b blacklistEntry) bool { return b.neighbour == from })
}

func (e *Engine) blacklisted(neighbour netstack.NodeID) bool {
	now := e.clock.Now()
	return slices.ContainsFunc(e.blacklist, func(b blacklistEntry) bool {
		return b.neighbour == neighbour && b.from <= now && now < b.until
	})
}
