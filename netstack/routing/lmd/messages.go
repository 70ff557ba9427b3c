package lmd

import (
	"manetsim/netstack"
	"manetsim/world"
)

// advert is a member's height and label on one route.
type advert struct {
	ends
	height int
	label  label
}

// adverts is what a hello carries: one for each route that its sender is on.
type adverts []advert

// nomination is a JointNode's offer to a member.
type nomination struct {
	ends
	to   netstack.NodeID // the member, for when it is broadcast
	gain int
}

// backOff tells a JointNode that it was rejected, because the member's set is full.
type backOff struct {
	ends
	bestGain int
}

// mergeRequest asks a JointNode to become the next hop of the member that sends it.
type mergeRequest struct{ advert }

// mergeAck says that the JointNode has joined the route. In a real packet, one byte would name the request.
type mergeAck struct{ request *mergeRequest }

func (*nomination) Type() string   { return "nomination" }
func (*backOff) Type() string      { return "back-off" }
func (*mergeRequest) Type() string { return "merge" }
func (mergeAck) Type() string      { return "merge-ack" }

// The thesis gives no sizes but builds its messages from AODV's, so these are those of an RREP, an
// RREQ and an RREP-ACK. An advert is two addresses, a label of 8 bytes and a padded height.

func (a adverts) Bytes() int     { return 20 * len(a) }
func (*nomination) Bytes() int   { return 20 }
func (*backOff) Bytes() int      { return 20 }
func (*mergeRequest) Bytes() int { return 24 }
func (mergeAck) Bytes() int      { return 2 }

// send gives a message to one neighbour.
func (r *router) send(m netstack.Message, to netstack.NodeID) { r.node.Send(m, to, 1, 0) }

func (r *router) jitter() world.Time { return r.node.Random().Time(r.params.Jitter) }
