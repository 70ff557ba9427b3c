package netstack_test

import (
	"context"
	"fmt"
	"log"

	"manetsim/levels"
	"manetsim/netstack"
)

// chainParameters become the keys of the table [routing.chain].
type chainParameters struct {
	MaxHops int `toml:"max_hops" min:"1" doc:"A packet is dropped after this many hops"`
}

func (p *chainParameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: func(node *netstack.Node) netstack.Router {
		return &chainRouter{chainParameters: p, node: node}
	}}
}

// chainRouter is for nodes that stand in a line, in the order of their ids.
type chainRouter struct {
	*chainParameters
	node *netstack.Node
}

func (r *chainRouter) NextHop(destination netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	if destination > r.node.ID() {
		return r.node.ID() + 1
	}
	return r.node.ID() - 1
}

// Route owns the packet, so it must forward it or drop it.
func (r *chainRouter) Route(p *netstack.Packet) {
	if p.Hops >= r.MaxHops {
		r.node.Drop(p, netstack.TTLExpired)
		return
	}
	r.node.Forward(p, r.NextHop(p.Destination, p.Flow), 0)
}

// LinkFailed gets only data packets here, because this protocol sends no messages.
func (r *chainRouter) LinkFailed(p *netstack.Packet) { r.node.Drop(p, netstack.LinkFailure) }

// Receive is never called, for the same reason.
func (r *chainRouter) Receive(*netstack.Packet) {}

// This is a whole protocol, written from scratch. Give it to cli.Main to use it in every command and
// in the app. "manetsim new protocol DIR --from-scratch" writes a larger one, with routing messages.
func ExampleProtocol() {
	chain := netstack.Protocol{
		Name:     "chain",
		About:    "Passes a packet to the node with the next id",
		Defaults: func(netstack.Preset) netstack.Parameters { return &chainParameters{MaxHops: 10} },
	}
	source, err := levels.Parse("line.toml", []byte(`format = 1
duration = "10s"
nodes = [{ positions = [[0, 0], [200, 0], [400, 0], [600, 0]] }]
flows = [{ from = 0, to = 2, packets = 5 }, { from = 0, to = 3, packets = 5, start = "5s" }]
routing = { protocol = "chain", chain.max_hops = 2 }`))
	if err != nil {
		log.Fatal(err)
	}
	level, err := source.Resolve(netstack.Protocols{chain})
	if err != nil {
		log.Fatal(err)
	}
	run := levels.NewRun(level)
	if err := run.Finish(context.Background()); err != nil {
		log.Fatal(err)
	}
	for _, flow := range run.Result().Flows {
		fmt.Printf("%d packets reached node %d\n", flow.Delivered, flow.To)
	}
	// Output:
	// 5 packets reached node 2
	// 0 packets reached node 3
}
