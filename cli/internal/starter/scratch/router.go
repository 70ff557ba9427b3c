package main

import (
	"fmt"
	"maps"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// sequenceNumber is counted by a destination, and tells a new route to it from an old one. The idea is
// from Perkins and Bhagwat, "Highly Dynamic Destination-Sequenced Distance-Vector Routing (DSDV)
// for Mobile Computers" (1994).
type sequenceNumber uint32

type route struct {
	destination netstack.NodeID
	nextHop     netstack.NodeID // netstack.NoNode if the route is broken
	hops        int
	sequence    sequenceNumber
}

// update is the protocol's only message. Any type with the methods Type and Bytes can be a message.
// All receivers share it, so none may change it.
type update []route

func (update) Type() string { return "update" }
func (u update) Bytes() int { return 12 * len(u) } // an address, a hop count and a sequence number each

// router is one node's part of the protocol. Keep the node's state here, and never in a package
// variable, because one process runs many simulations.
type router struct {
	*parameters
	node   *netstack.Node
	routes map[netstack.NodeID]route
}

func (p *parameters) newRouter(node *netstack.Node) netstack.Router {
	r := &router{parameters: p, node: node, routes: map[netstack.NodeID]route{}}
	node.Every(node.Random().Time(p.Interval), r.sendUpdate)
	return r
}

// sendUpdate tells the neighbours about this node and its routes, and returns the time until the next update.
func (r *router) sendUpdate() world.Time {
	sequence := netstack.Saved[sequenceNumber](r.node) // a saved value survives a restart of the node
	*sequence++
	message := append(update{{destination: r.node.ID(), sequence: *sequence}}, r.validRoutes()...)
	r.node.Send(message, netstack.Broadcast, 1, 0) // with a TTL of 1, and no delay
	// The time is random, so that the updates of two neighbours do not collide again and again.
	return r.Interval/2 + r.node.Random().Time(r.Interval)
}

// Receive is called with a neighbour's update. The node takes each route that is newer than its
// own, or as new and shorter.
func (r *router) Receive(p *netstack.Packet) {
	for _, offered := range p.Message.(update) {
		offered.nextHop = p.From
		offered.hops++
		own := r.routes[offered.destination]
		better := offered.sequence > own.sequence || offered.sequence == own.sequence && offered.hops < own.hops
		if better && offered.destination != r.node.ID() {
			r.setRoute(offered)
		}
	}
}

// Route is called with each data packet that this node must send on. The router owns the packet, so
// it must forward it or drop it.
func (r *router) Route(p *netstack.Packet) {
	nextHop := r.NextHop(p.Destination, p.Flow)
	if nextHop == netstack.NoNode {
		r.node.Drop(p, netstack.NoRoute)
		return
	}
	r.node.Forward(p, nextHop, 0)
}

// LinkFailed is called with a packet that the neighbour p.To did not acknowledge.
func (r *router) LinkFailed(p *netstack.Packet) {
	for _, broken := range r.validRoutes() {
		if broken.nextHop == p.To {
			broken.nextHop = netstack.NoNode
			r.setRoute(broken)
			r.node.Count("broken_routes") // this becomes a result of the run, and a column in a study
		}
	}
	if p.Routed() { // the router owns a data packet, but only borrows a routing message
		r.node.Drop(p, netstack.LinkFailure)
	}
}

// NextHop tells where a packet would go now. The app and the checks call it too, so it must change nothing.
func (r *router) NextHop(destination netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	if known, found := r.routes[destination]; found {
		return known.nextHop
	}
	return netstack.NoNode
}

// setRoute stores a route, and reports a new next hop to the app and the metrics.
func (r *router) setRoute(changed route) {
	before := r.NextHop(changed.destination, netstack.NoFlow)
	r.routes[changed.destination] = changed
	if changed.nextHop != before {
		r.node.RouteChanged(changed.destination, netstack.NoFlow, changed.nextHop, changed.hops)
	}
}

// validRoutes sorts the routes by destination. The order of a Go map is random, and a run that
// depended on it could not be repeated.
func (r *router) validRoutes() (valid []route) {
	for _, destination := range slices.Sorted(maps.Keys(r.routes)) {
		if known := r.routes[destination]; known.nextHop != netstack.NoNode {
			valid = append(valid, known)
		}
	}
	return valid
}

// Describe gives the table that the app shows when you click the node.
func (r *router) Describe() netstack.Description {
	table := netstack.Table{Name: "Routes", Columns: []string{"To", "Next hop", "Hops"}}
	for _, valid := range r.validRoutes() {
		cells := []string{fmt.Sprint(valid.destination), fmt.Sprint(valid.nextHop), fmt.Sprint(valid.hops)}
		table.Rows = append(table.Rows, netstack.Row{Cells: cells})
	}
	return netstack.Description{Tables: []netstack.Table{table}}
}
