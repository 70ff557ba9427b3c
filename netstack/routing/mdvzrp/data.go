package mdvzrp

import (
	"manetsim/netstack"
	"manetsim/world"
)

// loopTrace lists the relays that a packet has passed, the latest first. It is the simulator's way to
// count loops: it has no size, and no decision rests on it.
type loopTrace struct {
	relay  netstack.NodeID
	before *loopTrace
	looped bool
}

func (*loopTrace) Type() string { return "trail" }
func (*loopTrace) Bytes() int   { return 0 }

// watchForLoop counts a data packet the first time that it comes to a node where it has been before.
func (r *router) watchForLoop(p *netstack.Packet) {
	before, _ := p.Option.(*loopTrace)
	if p.Class != netstack.Data || before != nil && before.looped {
		return
	}
	looped := p.Source == r.node.ID()
	for t := before; t != nil && !looped; t = t.before {
		looped = t.relay == r.node.ID()
	}
	if looped {
		r.node.Count("looped_packets")
	}
	p.SetOption(&loopTrace{r.node.ID(), before, looped})
}

// NextHop implements netstack.Router.
func (r *router) NextHop(id netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	if d := r.table.find(id); d != nil && d.reachable() {
		return d.inUse.first
	}
	return netstack.NoNode
}

// Route implements netstack.Router.
func (r *router) Route(p *netstack.Packet) {
	if p.Hops > 0 {
		r.watchForLoop(p)
	}
	d, own := r.table.to(p.Destination), p.Source == r.node.ID()
	switch {
	case own && p.Hops > 0:
		r.node.Drop(p, netstack.Looped)
	case r.sendOn(p, d):
	case r.params.Version == V1:
		r.hold(p, d)
	case own || d.routes.empty():
		r.hold(p, d)
		r.ask(d)
	default:
		r.reportDeadEnd(d)
		r.node.Drop(p, netstack.NoRoute)
	}
}

// sendOn forwards a packet by the best route, if there is one.
func (r *router) sendOn(p *netstack.Packet, d *destination) bool {
	if !d.reachable() {
		return false
	}
	d.lastUsed = r.node.Now()
	r.node.Forward(p, d.inUse.first, 0)
	return true
}

func (r *router) hold(p *netstack.Packet, d *destination) {
	if d.waiting == nil {
		d.waiting = r.node.NewBuffer(r.params.BufferLimit, world.Never)
	}
	d.waiting.Add(p)
}

// LinkFailed implements netstack.Router. With no stored route to fall back on, even a source drops the packet.
func (r *router) LinkFailed(p *netstack.Packet) {
	r.neighbours.Lose(p.To)
	switch {
	case !p.Routed():
	case r.sendOn(p, r.table.to(p.Destination)):
		r.node.Count("fallbacks")
	default:
		r.node.Drop(p, netstack.LinkFailure)
	}
}
