package aodv

import (
	"manetsim/netstack"
	"manetsim/world"
)

// considerHello sends a hello, unless the node has sent another broadcast within HELLO_INTERVAL (6.9).
// It returns the delay until its next call.
func (e *Engine) considerHello() world.Time {
	if wait := e.lastBroadcast + e.helloGap - e.clock.Now(); wait > 0 && !e.hooks.EveryHello {
		return wait
	}
	if e.sendsHellos() {
		e.SendHello(0)
	}
	p := e.params
	e.helloGap = p.HelloInterval - e.node.Random().Time(p.HelloInterval.Scale(p.HelloJitter))
	return e.helloGap
}

func (e *Engine) sendsHellos() bool {
	switch e.params.Hello {
	case HelloActive: // only while it is part of an active route (6.9)
		return e.clock.Now() < e.lastData+e.params.ActiveRouteTimeout
	case HelloRouted:
		return e.opnetSendsHellos()
	default:
		return e.params.Hello == HelloAlways
	}
}

// SendHello broadcasts a hello after a delay. A hello is a reply about the node itself, with a TTL of 1 (6.9).
func (e *Engine) SendHello(delay world.Time) {
	if e.Quiet() {
		return
	}
	if e.hello == nil || e.hello.Sequence != e.sequence || e.hooks.SendReply != nil {
		e.hello = &Reply{Hello: true, Origin: e.id, Destination: e.id, Flow: netstack.NoFlow, Sequence: e.sequence, Lifetime: e.helloLifetime}
	}
	if e.hooks.SendReply != nil {
		e.hooks.SendReply(e.hello)
	}
	e.broadcast(e.hello, 1, delay)
}

// receiveHello makes or renews the route to the sender, with its latest sequence number (6.9).
func (e *Engine) receiveHello(hello *Reply, from netstack.NodeID) {
	now, r := e.clock.Now(), e.entry(hello.Target())
	if !r.KnownSequence || hello.Sequence.After(r.confirmed) {
		r.confirmed, r.KnownSequence = hello.Sequence, true
	}
	r.lastHelloS = uint32(now/world.Second + 1)
	if e.params.Hello != HelloOff { // a node that sends no hellos does not watch for missing ones
		if r.lastHeard == 0 {
			e.checkRouteBy(r, now+e.helloLifetime)
		}
		r.lastHeard = now
	}
	e.installNeighbour(r, now+hello.Lifetime)
	if e.params.RenewViaNeighbour {
		e.opnetFixRenewAllVia(from)
	}
}

// heardFrom notes that the link to a neighbour is still up. Any packet shows that, not only a hello (6.9).
func (e *Engine) heardFrom(neighbour netstack.NodeID) {
	if e.params.Hello == HelloOff {
		return
	}
	if r := e.table.find(Key{neighbour, netstack.NoFlow}); r != nil && r.lastHeard != 0 {
		r.lastHeard = e.clock.Now()
	}
}

// expectHellos is called when data goes to or comes from a neighbour, which is then active and must
// send hellos (6.10). If it may have been idle until now, its silence is counted only from now.
func (e *Engine) expectHellos(neighbour netstack.NodeID) {
	if e.params.Hello != HelloActive {
		return
	}
	r, now := e.table.find(Key{neighbour, netstack.NoFlow}), e.clock.Now()
	if r == nil {
		return
	}
	use := r.ensureUse()
	if r.lastHelloS != 0 && use.helloUntil < now+e.params.HelloInterval {
		r.lastHeard = now
		e.checkRouteBy(r, now+e.helloLifetime)
	}
	use.helloUntil = now + e.params.ActiveRouteTimeout
}

// neighbourSilent is called when nothing has come from a neighbour for ALLOWED_HELLO_LOSS intervals.
// The link is lost if the neighbour has sent a hello within DELETE_PERIOD (6.9). If only active nodes
// send hellos, the link must also have carried data, because an idle neighbour is silent too (6.10).
func (e *Engine) neighbourSilent(r *Route) {
	r.lastHeard = 0
	if e.params.Hello == HelloActive && (r.use == nil || r.use.helloUntil < e.clock.Now()) {
		return
	}
	if world.Time(r.lastHelloS)*world.Second+max(e.params.deletePeriod(), e.helloLifetime) >= e.clock.Now() {
		e.linkLost(r.Destination, nil)
	}
}
