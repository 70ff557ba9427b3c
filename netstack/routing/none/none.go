// Package none does no routing. It sends every packet straight to its destination.
// It is for measuring the MAC alone.
package none

import "manetsim/netstack"

// Parameters are the settings of the protocol "none".
type Parameters struct {
	IPHeader bool `toml:"ip_header" doc:"Count the 20 bytes of the IP header. ns-2 leaves them out when there is no routing"`
}

// Protocol describes "none".
func Protocol() netstack.Protocol {
	return netstack.Protocol{
		Name:  "none",
		About: "No routing: each packet goes one hop, straight to its destination",
		Defaults: func(preset netstack.Preset) netstack.Parameters {
			return &Parameters{IPHeader: preset != netstack.NS2}
		},
	}
}

// Deploy implements netstack.Parameters.
func (p *Parameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{
		NewRouter: func(node *netstack.Node) netstack.Router { return router{node, p} },
		LoopFree:  true,
	}
}

type router struct {
	node *netstack.Node
	*Parameters
}

func (r router) Route(p *netstack.Packet) {
	if !r.IPHeader {
		p.Bytes -= netstack.IPHeaderBytes
	}
	r.node.Forward(p, p.Destination, 0)
}

func (router) Receive(*netstack.Packet) {}

func (r router) LinkFailed(p *netstack.Packet) { r.node.Drop(p, netstack.LinkFailure) }

func (router) NextHop(destination netstack.NodeID, _ netstack.FlowID) netstack.NodeID {
	return destination
}
