// This program is manetsim with one more protocol, myprotocol. It has all of manetsim's commands:
//
//	go run . run demo --protocol dsdv,myprotocol
//	go run . play demo --protocol myprotocol
//	go run . list keys myprotocol
//	go test ./...
//
// The protocol is a small distance-vector protocol. This file describes it, and router.go has its rules.
// See docs/extending.md in manetsim's source for what else a router can do.
package main

import (
	"manetsim/cli"
	"manetsim/netstack"
	"manetsim/world"
)

func main() { cli.Main(protocol) }

var protocol = netstack.Protocol{
	Name:  "myprotocol",
	About: "Each node tells its neighbours regularly which nodes it can reach",
	Defaults: func(netstack.Preset) netstack.Parameters {
		return &parameters{Interval: world.Second}
	},
}

// parameters are the protocol's settings. Each tagged field is a key that a level, a study or a
// flag can set, as in --set routing.myprotocol.interval=2s.
type parameters struct {
	Interval world.Time `toml:"interval" min:"10ms" max:"1000s" doc:"Mean time between two updates of a node"`
}

// Deploy is called at the start of a run. NewRouter is called whenever a node starts.
func (p *parameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: p.newRouter}
}
