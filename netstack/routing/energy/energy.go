// Package energy has two AODV variants that route over the relays whose batteries should last
// longest: SQ-AODV (Veerayya, 2008), and Minimum Drain Rate (Kim, Garcia-Luna-Aceves, Obraczka, Cano
// and Manzoni, 2003) as Veerayya rebuilt it on AODV.
package energy

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// Protocols describes the family.
func Protocols() netstack.Protocols {
	keeps := []string{"destination_only", "raise_on_reply"}
	return netstack.Protocols{
		{
			Name: "sq-aodv", Base: "aodv", Keeps: keeps, Standalone: true, Defaults: sqDefaults,
			About: "Routes each flow over relays with enough energy, and moves it just before a relay dies",
		},
		{
			Name: "mdr", Base: "aodv", Keeps: keeps, Standalone: true, Defaults: mdrDefaults,
			About: "Minimum Drain Rate: every few seconds, it picks the route whose weakest relay will last longest",
		},
	}
}

// parameters are the settings that both protocols have.
type parameters struct {
	aodv.Parameters
	SamplePeriod world.Time `toml:"sample_period" min:"1ms" max:"1000000s" doc:"How often a node measures its drain rate"`
	SampleWeight float64    `toml:"sample_weight" above:"0" max:"1" doc:"The weight of the newest sample in the average drain rate"`
	ChoiceWait   world.Time `toml:"choice_wait" min:"0s" max:"1000s" doc:"How long a destination collects copies of a request"`
	ChoiceCopies int        `toml:"choice_copies" min:"1" max:"1000" doc:"The destination chooses at once when it has this many copies"`
	Ties         tieRule    `toml:"ties" oneof:"first,last" doc:"Which copy the destination chooses when several have the same bottleneck"`
}

func defaults(preset netstack.Preset, samplePeriod world.Time, sampleWeight float64) parameters {
	p := parameters{
		Parameters: aodv.Defaults(preset), SamplePeriod: samplePeriod, SampleWeight: sampleWeight,
		ChoiceWait: 250 * world.Millisecond, ChoiceCopies: 3, Ties: firstCopy,
	}
	// Only the destination sees whole paths, so only it replies. Its choice must replace the routes in use.
	p.DestinationOnly, p.RaiseOnReply = true, true
	return p
}

// router is what one node of either protocol adds to AODV: requests that collect the lifetime of
// their weakest relay, and a destination that chooses by it.
type router struct {
	node   *netstack.Node
	params *parameters
	engine *aodv.Engine
	drain  drainMeter

	choices    []*choice // still open
	lastChoice *choice   // kept only to be shown
}

// start makes the engine and starts the drain meter.
func (r *router) start(node *netstack.Node, params *parameters, hooks aodv.Hooks) *aodv.Engine {
	r.node, r.params, r.engine = node, params, aodv.New(node, &params.Parameters, hooks)
	r.drain = drainMeter{period: params.SamplePeriod, weight: params.SampleWeight, used: node.EnergyUsed()}
	node.Every(params.SamplePeriod, func() world.Time {
		r.drain.sample(node.EnergyUsed())
		return params.SamplePeriod
	})
	return r.engine
}

// header is what a request carries besides AODV's fields.
type header struct {
	bottleneck world.Time // the shortest lifetime among its relays so far

	// Only SQ-AODV sends the time that the session has left. It is world.Never if that is unknown.
	hasDuration bool
	duration    world.Time
}

func (h *header) Bytes() int {
	const floatBytes = 8
	if h.hasDuration {
		return 2 * floatBytes
	}
	return floatBytes
}

// prepareRequest adds the header to a new request, and allows time for the destination to collect copies.
func (r *router) prepareRequest(a *aodv.Attempt, h header) {
	h.bottleneck = world.Never
	a.Request.Extension, a.ExtraWait = &h, r.params.ChoiceWait
}

// relay lowers the request's bottleneck to this node's lifetime, if that is shorter.
func (r *router) relay(in *aodv.Incoming, out *aodv.Request) bool {
	h := in.Extension.(*header)
	if own := r.drain.lifetime(r.node.Energy()); own < h.bottleneck {
		lowered := new(*h)
		lowered.bottleneck, out.Extension = own, lowered
	}
	return true
}
