package netstack_test

import (
	"context"
	"fmt"
	"log"

	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/netstack/routing"
)

// This follows AODV's search for a route along a line of three nodes, and then the one data packet.
func ExampleNetwork_Observe() {
	source, err := levels.Parse("line.toml", []byte(`format = 1
duration = "3s"
nodes = [{ positions = [[0, 0], [200, 0], [400, 0]] }]
flows = [{ from = 0, to = 2, packets = 1 }]
routing.aodv = { ttl_start = 2, hello = "off" }`))
	if err != nil {
		log.Fatal(err)
	}
	level, err := source.Resolve(routing.Builtin())
	if err != nil {
		log.Fatal(err)
	}
	run := levels.NewRun(level)

	// An event is valid only during the call, so copy what you want to keep.
	run.Network().Observe(func(e *netstack.Event) {
		if e.Kind == netstack.ControlSent {
			fmt.Println("node", e.Node, "sent", e.Packet.Message.Type())
		} else {
			fmt.Println("node", e.Node, e.Kind, "data")
		}
	}, netstack.ControlSent, netstack.PacketForwarded, netstack.PacketDelivered)

	if err := run.Finish(context.Background()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// node 0 sent rreq
	// node 1 sent rreq
	// node 2 sent rrep
	// node 1 sent rrep
	// node 0 forwarded data
	// node 1 forwarded data
	// node 2 delivered data
}
