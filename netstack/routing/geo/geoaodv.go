package geo

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// positionSource says where GeoAODV gets a destination's position.
type positionSource string

const (
	learnt      positionSource = "learnt"
	fromService positionSource = "service"
)

type geoAODV struct {
	parameters
	InitialAngle   degrees `toml:"initial_angle" min:"1" max:"360" doc:"The flooding angle of the first round"`
	AngleIncrement degrees `toml:"angle_increment" min:"1" max:"360" doc:"How much the angle grows after each round that fails"`
	AngleByAge     bool    `toml:"angle_by_age" for:"learnt" doc:"The first angle grows with the age of the destination's position, from initial_angle to 360 at fresh_time"`

	Positions       positionSource `toml:"positions" selects:"true" oneof:"learnt,service" doc:"With learnt, each node keeps a GeoTable of the positions that it has heard. With service, it reads LAR's position service, which costs nothing"`
	FreshTime       world.Time     `toml:"fresh_time" for:"learnt" min:"1ms" max:"10000000s" doc:"A GeoTable entry becomes stale this long after its last update"`
	StaleTime       world.Time     `toml:"stale_time" for:"learnt" min:"0s" max:"10000000s" doc:"A stale entry is used for this much longer, and then deleted"`
	Overhear        bool           `toml:"overhear" for:"learnt" doc:"Also learn positions from replies that are addressed to other nodes"`
	UpdateRequests  bool           `toml:"update_requests" for:"learnt" doc:"A relay that has a fresher position of the destination puts it in the request"`
	OriginInReplies bool           `toml:"origin_in_replies" for:"learnt" doc:"A reply also carries the position of the request's origin, and every node that hears the reply learns it"`
	UpdatePeriod    world.Time     `toml:"update_period" for:"service" min:"1ms" max:"1000000s" doc:"How often a node tells the position service where it is"`

	rotate bool
}

func geoDefaults(preset netstack.Preset, rotate bool) *geoAODV {
	return &geoAODV{
		parameters: defaults(preset), InitialAngle: 90, AngleIncrement: 90, rotate: rotate,
		Positions: learnt, FreshTime: 60 * world.Second, StaleTime: 60 * world.Second, Overhear: true, UpdateRequests: true,
		UpdatePeriod: world.Second,
	}
}

func (p *geoAODV) angle(round int, age world.Time) degrees {
	first := p.InitialAngle
	if p.AngleByAge {
		first += degrees((fullCircle - first) * degrees(min(age.Seconds()/p.FreshTime.Seconds(), 1)))
	}
	return first + degrees(degrees(round)*p.AngleIncrement)
}

func (p *geoAODV) zone(h *header) zone {
	if p.rotate {
		return cone{h.previous, h.destination, h.angle}
	}
	return cone{h.origin, h.destination, h.angle}
}

func (p *geoAODV) Deploy(*netstack.Network) netstack.Deployment {
	if p.Positions == fromService {
		return p.deployWithService(p, p.UpdatePeriod)
	}
	return netstack.Deployment{
		LoopFree:  p.LoopFree(),
		NewRouter: func(node *netstack.Node) netstack.Router { return p.start(p.newTableRouter(node)) },
	}
}

// tableRouter is a router that finds positions in the control packets that it hears.
type tableRouter struct {
	router
	table geoTable
}

func (p *geoAODV) newTableRouter(node *netstack.Node) *tableRouter {
	r := &tableRouter{table: geoTable{now: node.Now, fresh: p.FreshTime, kept: p.FreshTime + p.StaleTime}}
	r.router = router{node: node, params: &p.parameters, scheme: p, positions: &r.table}
	return r
}

func (p *geoAODV) start(r *tableRouter) netstack.Router {
	hooks := r.hooks()
	hooks.Request, hooks.Reply, hooks.Describe = r.readRequest, r.readReply, r.describe
	if p.UpdateRequests {
		hooks.Relay = r.relayUpdated
	}
	if p.OriginInReplies {
		hooks.SendReply = r.addBothPositions
	}
	if p.Overhear {
		r.node.Overhear(r.overhear)
	}
	return aodv.New(r.node, &p.Parameters, hooks)
}

func (r *tableRouter) readRequest(in *aodv.Incoming) (handled bool) {
	h := in.Extension.(*header)
	r.table.store(in.Origin, h.origin, version{in.OriginSequence, true})
	if h.located && in.Destination != r.node.ID() {
		if e := r.table.find(in.Destination); e == nil || destinationVersion(&in.Request).after(e.version) {
			r.table.store(in.Destination, h.destination, destinationVersion(&in.Request))
		}
	}
	return false
}

// destinationVersion returns the destination's sequence number in a request. That number also tells
// how fresh the destination's position in the request is.
func destinationVersion(r *aodv.Request) version {
	return version{r.DestinationSequence, !r.UnknownSequence}
}

func (r *tableRouter) readReply(in *aodv.Reply, _ netstack.NodeID) (handled bool) {
	w, v := in.Extension.(*replyHeader), version{in.Sequence, true}
	if w.origin != nil && in.Origin != r.node.ID() {
		if e := r.table.find(in.Origin); e == nil || w.origin.version.after(e.version) {
			r.table.store(in.Origin, w.origin.position, w.origin.version)
		}
	}
	if !w.known || in.Destination == r.node.ID() {
		return false
	}
	// A hello comes from the node itself. A reply may come from a relay that knows less than this node does.
	if e := r.table.find(in.Destination); in.Hello || e == nil || !e.version.after(v) {
		r.table.store(in.Destination, w.position, v)
	}
	return false
}

// addBothPositions adds the positions of the destination and the origin to a reply that this node makes.
func (r *tableRouter) addBothPositions(out *aodv.Reply) {
	own := out.Extension == nil
	r.addPosition(out)
	if e := r.table.find(out.Origin); own && !out.Hello && e != nil {
		out.Extension.(*replyHeader).origin = new(*e)
	}
}

func (r *tableRouter) overhear(p *netstack.Packet) {
	if reply, is := p.Message.(*aodv.Reply); is {
		r.readReply(reply, p.From)
	}
}

// relayUpdated tests the zone that the request came with. It then puts in a fresher position of the
// destination, if this node has one.
func (r *tableRouter) relayUpdated(in *aodv.Incoming, out *aodv.Request) bool {
	if !r.relay(in, out) {
		return false
	}
	if e := r.table.find(in.Destination); e != nil && e.version.after(destinationVersion(&in.Request)) {
		h := out.Extension.(*header)
		h.destination, h.located = e.position, true
		if e.version.after(destinationVersion(out)) {
			out.DestinationSequence, out.UnknownSequence = e.version.sequence, false
		}
	}
	return true
}
