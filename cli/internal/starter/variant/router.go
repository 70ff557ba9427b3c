package main

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// router is what one node adds to AODV. Keep the node's state here, and never in a package
// variable, because one process runs many simulations.
type router struct {
	*parameters
	node *netstack.Node
}

// newRouter returns AODV with the hooks that change it. This command lists all the hooks:
//
//	go doc manetsim/netstack/routing/aodv.Hooks
func (p *parameters) newRouter(node *netstack.Node) netstack.Router {
	r := &router{parameters: p, node: node}
	return aodv.New(node, &p.Parameters, aodv.Hooks{Relay: r.relay})
}

// relay decides whether this node passes a route request on. A fast node will soon be out of
// range, so a route through it would soon break.
func (r *router) relay(_ *aodv.Incoming, _ *aodv.Request) (pass bool) {
	if world.Speed(r.node.Velocity().Length()) > r.MaxSpeed {
		r.node.Count("requests_withheld") // this becomes a result of the run, and a column in a study
		return false
	}
	return true
}
