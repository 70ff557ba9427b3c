// Gossip is manetsim with one more protocol: AODV in which a relay passes a request on only by
// chance (Haas, Halpern and Li, "Gossip-Based Ad Hoc Routing", 2002).
package main

import (
	"strconv"

	"manetsim/cli"
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
)

func main() { cli.Main(gossip) }

var gossip = netstack.Protocol{
	Name:  "gossip",
	About: "AODV whose relays pass a request on by chance",
	Base:  "aodv",
	Defaults: func(preset netstack.Preset) netstack.Parameters {
		return &parameters{Parameters: aodv.Defaults(preset), Probability: 0.7, SureHops: 1}
	},
}

type parameters struct {
	aodv.Parameters
	Probability float64 `toml:"probability" min:"0" max:"1" doc:"Chance that a relay passes a request on"`
	SureHops    int     `toml:"sure_hops" unit:"hops" min:"0" doc:"Relays within this many hops of the origin always pass a request on, so that a flood does not end at its start"`
}

// Deploy is called once in each run, and NewRouter whenever a node starts.
func (p *parameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{
		LoopFree: p.LoopFree(), // dropping requests cannot make a loop
		NewRouter: func(node *netstack.Node) netstack.Router {
			g := &gossiper{parameters: p, node: node}
			return aodv.New(node, &p.Parameters, aodv.Hooks{Relay: g.relay, Describe: g.describe})
		},
	}
}

// gossiper is what one node adds to AODV.
type gossiper struct {
	*parameters
	node             *netstack.Node
	passed, withheld int
}

func (g *gossiper) relay(in *aodv.Incoming, _ *aodv.Request) (pass bool) {
	if in.Hops <= g.SureHops || g.node.Random().Float() < g.Probability {
		g.passed++
		return true
	}
	g.withheld++
	g.node.Count("requests_withheld")
	return false
}

func (g *gossiper) describe(d *netstack.Description) {
	d.Tables = append(d.Tables, netstack.Table{
		Name:    "Gossip",
		Columns: []string{"Passed on", "Withheld"},
		Rows:    []netstack.Row{{Cells: []string{strconv.Itoa(g.passed), strconv.Itoa(g.withheld)}}},
	})
}
