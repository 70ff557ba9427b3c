package lmd

import (
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// router is what one node adds to its AODV engine.
type router struct {
	node   *netstack.Node
	params *Parameters
	engine *aodv.Engine

	sessions  []*session
	fractions map[netstack.NodeID]fractionalLabel // by destination
	merges    []*merge
	held      *netstack.Buffer // the packets that wait for merges; made on first use

	sessionTimer, helloTimer *world.Timer

	allRouters *world.Store[*router] // only for drawing a whole route
}

func newRouter(node *netstack.Node, params *Parameters, base *aodv.Parameters) *router {
	r := &router{node: node, params: params, fractions: map[netstack.NodeID]fractionalLabel{}}
	hooks := aodv.Hooks{
		EveryHello: true, SendReply: r.advertise, Reply: r.receiveReply, Data: r.noteData, Message: r.receive, Describe: r.describe,
	}
	if params.Merge {
		hooks.Break, hooks.Hold, hooks.RouteChanged = r.linkLost, r.hold, r.routeChanged
	}
	r.engine = aodv.New(node, base, hooks)
	r.sessionTimer = node.NewTimer(r.checkSessions)
	r.helloTimer = node.NewTimer(func() { r.engine.SendHello(0) })
	return r
}

func (r *router) find(e ends) *session {
	for _, s := range r.sessions {
		if s.ends == e {
			return s
		}
	}
	return nil
}

// session returns a session, adding it if it is new.
func (r *router) session(e ends) *session {
	s := r.find(e)
	if s == nil {
		s = &session{ends: e}
		r.sessions = append(r.sessions, s)
		if r.sessionTimer.Due() == world.Never {
			r.sessionTimer.After(r.node.Random().Time(r.params.NominationInterval))
		}
	}
	return s
}

// checkSessions removes expired entries and sends the periodic nominations, for as long as there are sessions.
func (r *router) checkSessions() {
	now, interval := r.node.Now(), r.params.NominationInterval
	for _, s := range r.sessions {
		s.expire(now)
		if r.params.Nominate == Periodic {
			r.nominate(s)
		}
	}
	r.sessions = slices.DeleteFunc(r.sessions, func(s *session) bool { return !s.isMember(now) && len(s.heard) == 0 })
	if len(r.sessions) > 0 {
		r.sessionTimer.After(interval - interval/4 + r.node.Random().Time(interval/2))
	}
}

// receive takes the messages that AODV does not have.
func (r *router) receive(p *netstack.Packet) {
	switch m := p.Message.(type) {
	case *nomination:
		r.admit(m, p.From)
	case *backOff:
		if s := r.find(m.ends); s != nil {
			s.rejected = rejection{p.From, m.bestGain, r.node.Now() + r.params.BackOff}
		}
	case *mergeRequest:
		r.receiveMergeRequest(m, p.From)
	case mergeAck:
		r.receiveMergeAck(m, p.From)
	}
}
