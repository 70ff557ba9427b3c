// This program is manetsim with one more protocol, myprotocol. It has all of manetsim's commands:
//
//	go run . run demo --protocol aodv,myprotocol
//	go run . play demo --protocol myprotocol
//	go run . list keys myprotocol
//	go test ./...
//
// The protocol is a variant of AODV. This file describes it, and router.go has its rules.
// See docs/extending.md in manetsim's source for what else a variant can change.
package main

import (
	"manetsim/cli"
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

func main() { cli.Main(protocol) }

var protocol = netstack.Protocol{
	Name:  "myprotocol",
	About: "AODV in which fast nodes do not relay route requests",
	Base:  "aodv", // a level's [routing.aodv] table applies to this protocol too
	Defaults: func(preset netstack.Preset) netstack.Parameters {
		return &parameters{Parameters: aodv.Defaults(preset), MaxSpeed: 9}
	},
}

// parameters are AODV's settings and your own. Each tagged field is a key that a level, a study or
// a flag can set, as in --set routing.myprotocol.max_speed=5.
type parameters struct {
	aodv.Parameters
	MaxSpeed world.Speed `toml:"max_speed" min:"0" doc:"A node that moves faster than this does not relay route requests"`
}

// Deploy is called at the start of a run. NewRouter is called whenever a node starts.
func (p *parameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{
		NewRouter: p.newRouter,
		LoopFree:  p.LoopFree(), // this makes --check and the tests look for routing loops
	}
}
