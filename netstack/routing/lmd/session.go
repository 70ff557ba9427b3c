package lmd

import (
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// ends names a session: the traffic from one source to one destination. Sessions to the same
// destination share a node's route, but each has its own height.
type ends struct{ source, destination netstack.NodeID }

// session is what a node knows of one route that it is on or can hear.
type session struct {
	ends
	heard []member

	// As a member.
	memberUntil world.Time
	height      int
	previous    netstack.NodeID
	dataFrom    netstack.NodeID // differs from previous if a hello has changed that
	jointNodes  jointNodeSet

	// As a bystander.
	rejected rejection
}

// member is a neighbour on the route, as of its latest hello.
type member struct {
	id     netstack.NodeID
	height int
	label  label
	until  world.Time
	weak   bool // its hello came in below SignalThreshold
}

// rejection is a back-off that has been received.
type rejection struct {
	by       netstack.NodeID
	bestGain int
	until    world.Time
}

func (s *session) isMember(now world.Time) bool { return now < s.memberUntil }

// member returns a neighbour that is known to be on the route, or nil.
func (s *session) member(id netstack.NodeID) *member {
	for i := range s.heard {
		if s.heard[i].id == id {
			return &s.heard[i]
		}
	}
	return nil
}

// noteHello notes a member's hello and reports whether it is new to this node, or newly strong enough.
func (s *session) noteHello(m member) (isNew bool) {
	if known := s.member(m.id); known != nil {
		isNew, *known = known.weak && !m.weak, m
		return isNew
	}
	s.heard = append(s.heard, m)
	return true
}

// lowestHeard returns the member nearest the source among those with a strong enough signal.
func (s *session) lowestHeard() (lowest member, found bool) {
	for _, m := range s.heard {
		if !m.weak && (!found || m.height < lowest.height) {
			lowest, found = m, true
		}
	}
	return lowest, found
}

func (s *session) forget(id netstack.NodeID) {
	s.heard = slices.DeleteFunc(s.heard, func(m member) bool { return m.id == id })
}

func (s *session) expire(now world.Time) {
	s.heard = slices.DeleteFunc(s.heard, func(m member) bool { return m.until <= now })
	s.jointNodes = slices.DeleteFunc(s.jointNodes, func(j jointNode) bool { return j.until <= now || !s.isMember(now) })
}

// jointNode is a bystander that has offered to bridge this member to one further down.
type jointNode struct {
	id    netstack.NodeID
	gain  int // hops that a merge would save; -1 if it bridges to the next hop
	until world.Time
}

type jointNodeSet []jointNode

// admit is the thesis's algorithm II. A full set takes a new JointNode only if it is better than all the others.
func (set *jointNodeSet) admit(j jointNode, size int) bool {
	known := slices.IndexFunc(*set, func(other jointNode) bool { return other.id == j.id })
	switch {
	case known >= 0:
		(*set)[known] = j
	case len(*set) < size:
		*set = append(*set, j)
	case j.gain > set.best().gain:
		(*set)[slices.Index(*set, slices.MinFunc(*set, compareGains))] = j
	default:
		return false
	}
	return true
}

// best is algorithm III. It returns the first JointNode with the highest gain. The set must not be empty.
func (set jointNodeSet) best() jointNode { return slices.MaxFunc(set, compareGains) }

func compareGains(a, b jointNode) int { return a.gain - b.gain }

func (set *jointNodeSet) remove(id netstack.NodeID) {
	*set = slices.DeleteFunc(*set, func(j jointNode) bool { return j.id == id })
}
