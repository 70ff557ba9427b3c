// Learning is manetsim with one more protocol, which is not based on AODV. A packet with no route is
// flooded, and every node learns the way to a packet's source from the neighbour that brought it.
// The idea is Paul Baran's backward learning ("On Distributed Communications", 1964).
package main

import (
	"fmt"

	"manetsim/cli"
	"manetsim/netstack"
	"manetsim/world"
)

func main() { cli.Main(learning) }

var learning = netstack.Protocol{
	Name:  "learning",
	About: "Floods data until an answer from the destination gives a route",
	Defaults: func(netstack.Preset) netstack.Parameters {
		return &parameters{Jitter: 10 * world.Millisecond}
	},
}

type parameters struct {
	Jitter world.Time `toml:"jitter" min:"0s" max:"1s" doc:"Longest random delay of a flooded packet"`
}

func (p *parameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: func(node *netstack.Node) netstack.Router {
		return &router{parameters: p, node: node, lastNumber: netstack.Saved[packetNumber](node), nextHops: map[netstack.NodeID]netstack.NodeID{}}
	}}
}

type packetNumber uint32

// header goes on every data packet. It is a value, so no node can change another's copy.
type header struct {
	number  packetNumber // counted by the source
	flooded bool
}

func (header) Type() string { return "learning" }
func (header) Bytes() int   { return 8 }

// DescribeHeader makes the app show the header of a selected packet.
func (h header) DescribeHeader() netstack.HeaderDescription {
	return netstack.HeaderDescription{Text: fmt.Sprintf("number %d, flooded %v", h.number, h.flooded)}
}

// answer goes from the destination of a flooded packet back to its source.
type answer struct{ from, to netstack.NodeID }

func (answer) Type() string { return "answer" }
func (answer) Bytes() int   { return 8 }
