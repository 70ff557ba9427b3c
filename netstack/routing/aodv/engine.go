package aodv

import (
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// Protocol describes plain AODV.
func Protocol() netstack.Protocol {
	return netstack.Protocol{
		Name:     "aodv",
		About:    "Ad hoc On-Demand Distance Vector routing, RFC 3561",
		Defaults: func(preset netstack.Preset) netstack.Parameters { return new(Defaults(preset)) },
	}
}

// Deploy implements netstack.Parameters.
func (p *Parameters) Deploy(*netstack.Network) netstack.Deployment {
	none, shared := &Hooks{}, &scratch{}
	return netstack.Deployment{
		NewRouter: func(node *netstack.Node) netstack.Router { return newEngine(node, p, none, shared) },
		LoopFree:  p.LoopFree(),
	}
}

// Engine is AODV on one node. It is the netstack.Router of every variant.
type Engine struct {
	// The fields that every received packet needs come first, so that they share cache lines.
	params        *Parameters
	hooks         *Hooks
	clock         *world.World
	id            netstack.NodeID
	sequence      Sequence
	timer         *world.Timer // calls checkTimeouts
	table         table
	seen          netstack.Duplicates // requests, for PATH_DISCOVERY_TIME (6.5)
	node          *netstack.Node
	helloLifetime world.Time
	scratch       *scratch

	blacklist []blacklistEntry
	requestID uint32
	buffer    *netstack.Buffer // made on first use
	hello     *Reply           // the last hello, which is reused until the sequence number changes

	requestLimit, errorLimit rateLimit

	quietUntil    world.Time // after a reboot (6.13)
	lastData      world.Time
	lastBroadcast world.Time
	helloGap      world.Time // HELLO_INTERVAL less the jitter of the next hello

	opnetRoutedUntil world.Time
}

// scratch holds the copy of the message that is being received, so that the copy needs no allocation.
// Engines can share one, because only one of them receives at a time.
type scratch struct {
	incoming Incoming
	reply    Reply
}

// longAgo is so early that any timeout counted from it ends before the run starts.
const longAgo = -world.Never

// New returns the engine of a node that has just started.
func New(node *netstack.Node, params *Parameters, hooks Hooks) *Engine {
	return newEngine(node, params, &hooks, &scratch{})
}

func newEngine(node *netstack.Node, params *Parameters, hooks *Hooks, scratch *scratch) *Engine {
	e := &Engine{
		node: node, id: node.ID(), clock: node.Network().World(), params: params, hooks: hooks, scratch: scratch,
		lastData: longAgo, lastBroadcast: longAgo, helloLifetime: params.HelloLifetime(),
	}
	e.timer = node.NewTimer(e.checkTimeouts)
	if params.NS2Details {
		e.sequence = ns2FirstSequence
	}
	e.recoverFromReboot()
	node.Flood(e.flood)
	if params.Hello != HelloOff {
		node.Every(node.Random().Time(params.HelloInterval), e.considerHello)
	}
	return e
}

// Sequence returns this node's own sequence number.
func (e *Engine) Sequence() Sequence { return e.sequence }

// KeyFor returns the key of the route that a flow's packets take to a destination.
func (e *Engine) KeyFor(destination netstack.NodeID, flow netstack.FlowID) Key {
	if !e.hooks.PerFlow {
		flow = netstack.NoFlow
	}
	return Key{destination, flow}
}

// NextHop implements netstack.Router.
func (e *Engine) NextHop(destination netstack.NodeID, flow netstack.FlowID) netstack.NodeID {
	if route := e.ValidRoute(e.KeyFor(destination, flow)); route != nil && !e.Quiet() {
		return route.NextHop
	}
	return netstack.NoNode
}

// Receive implements netstack.Router.
func (e *Engine) Receive(p *netstack.Packet) {
	if m, ok := p.Message.(*Reply); ok && m.Hello && e.hooks.Reply == nil {
		e.receiveHello(m, p.From) // a shortcut for the most common message, which needs no copy
		return
	}
	e.heardFrom(p.From)
	switch m := p.Message.(type) {
	case *Request:
		e.receiveRequest(m, p.From, p.TTL)
	case *Reply:
		e.receiveReply(m, p.From)
	case *RouteError:
		e.receiveError(m, p.From)
	case ReplyAck:
		e.receiveReplyAck(p.From)
	default:
		if e.hooks.Message != nil {
			e.hooks.Message(p)
		}
	}
}

// broadcast sends a message to all neighbours. It takes the place of the next hello (6.9).
func (e *Engine) broadcast(m netstack.Message, ttl int, delay world.Time) {
	e.lastBroadcast = e.clock.Now()
	e.node.Send(m, netstack.Broadcast, ttl, delay)
}

// jitter delays a broadcast that this node passes on (RFC 5148, 5.3).
func (e *Engine) jitter() world.Time { return e.node.Random().Time(e.params.Jitter) }

// ownJitter delays a broadcast that this node originates. Several nodes often react to the same event,
// and without a delay their broadcasts would collide at every try (RFC 5148, 5.2).
func (e *Engine) ownJitter() world.Time {
	if !e.params.JitterOwn || e.node.MAC().Model == mac.Ideal {
		return 0
	}
	return e.jitter()
}
