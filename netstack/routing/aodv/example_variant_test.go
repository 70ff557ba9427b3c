package aodv_test

import (
	"context"
	"fmt"
	"log"

	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// reserveParameters are all of AODV's settings, and one more.
type reserveParameters struct {
	aodv.Parameters
	Reserve world.Joules `toml:"reserve" min:"0" doc:"A node with less energy than this does not relay route requests"`
}

func (p *reserveParameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: func(node *netstack.Node) netstack.Router {
		return aodv.New(node, &p.Parameters, aodv.Hooks{
			Relay: func(*aodv.Incoming, *aodv.Request) (pass bool) { return node.Energy() >= p.Reserve },
		})
	}}
}

// This variant of AODV keeps routes away from nodes whose batteries are low. Give it to cli.Main to
// use it in every command and in the app. "manetsim new protocol DIR" writes a module to start from.
func ExampleHooks() {
	reserve := netstack.Protocol{
		Name:  "reserve",
		About: "AODV in which nodes with little energy do not relay route requests",
		Base:  "aodv",
		Defaults: func(preset netstack.Preset) netstack.Parameters {
			return &reserveParameters{Parameters: aodv.Defaults(preset), Reserve: 10}
		},
	}
	// The short path from node 0 to node 3 goes through node 4, which has only 5 J.
	//
	//	  1 --- 2
	//	 /       \
	//	0 -- 4 -- 3
	source, err := levels.Parse("two-paths.toml", []byte(`format = 1
duration = "3s"
nodes = [{ positions = [[0, 50], [80, 260], [320, 260], [400, 50]] }, { at = [200, 0], battery = 5 }]
flows = [{ from = 0, to = 3, start = "1s" }]`))
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range []string{"aodv", "reserve"} {
		changed, err := source.Set("routing.protocol=" + name)
		if err != nil {
			log.Fatal(err)
		}
		level, err := changed.Resolve(append(routing.Builtin(), reserve))
		if err != nil {
			log.Fatal(err)
		}
		run := levels.NewRun(level)
		if err := run.Finish(context.Background()); err != nil {
			log.Fatal(err)
		}
		fmt.Println(name, run.Network().Path(0, 3, 0))
	}
	// Output:
	// aodv [0 4 3]
	// reserve [0 1 2 3]
}
