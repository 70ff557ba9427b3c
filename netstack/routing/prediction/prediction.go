// Package prediction is AODV with predicted link breaks (Chau, "MANET Routing with Prediction",
// 2012). It picks the route that will last longest and replaces it before it breaks.
//
// AODV-PP asks an oracle. AODV-PU asks a predictor that can be wrong, and so keeps revising when
// each route ends. docs/protocols/prediction.md has the rules.
package prediction

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/predictors"
	"manetsim/world"
)

const updatingName = "aodv-pu"

// Protocols describes the family.
func Protocols() netstack.Protocols {
	return netstack.Protocols{{
		Name: "aodv-pp", Base: "aodv", Keeps: keeps(), Standalone: true,
		About:    "AODV with perfect prediction: it takes the longest-lived route and replaces it before it breaks (Chau, 2012)",
		Defaults: func(preset netstack.Preset) netstack.Parameters { return new(defaults(preset)) },
	}, updating(nil)}
}

// keeps lists the AODV settings that these protocols depend on. A level's [routing.aodv] table does not change them.
func keeps() []string {
	return []string{"destination_only", "raise_on_reply", "data_adds_precursors", "hello", "local_repair"}
}

// WithLibrary returns a set of protocols in which aodv-pu can use a library, and does so unless a
// level names another predictor.
func WithLibrary(protocols netstack.Protocols, library *predictors.Library) netstack.Protocols {
	changed := make(netstack.Protocols, len(protocols))
	for i, protocol := range protocols {
		changed[i] = protocol
		if protocol.Name == updatingName {
			changed[i] = updating(library)
		}
	}
	return changed
}

func updating(library *predictors.Library) netstack.Protocol {
	return netstack.Protocol{
		Name: updatingName, Base: "aodv", Keeps: keeps(), Standalone: true,
		About: "AODV with prediction update: like aodv-pp, but with a real predictor whose results are updated as nodes turn (Chau, 2012)",
		Defaults: func(preset netstack.Preset) netstack.Parameters {
			p := &updatingParameters{perfectParameters: defaults(preset), Estimating: predictors.DefaultEstimating()}
			if library != nil {
				p.Library, p.Predictor = library, library.Predictor()
			}
			return p
		},
	}
}

// perfectParameters are the settings of aodv-pp.
type perfectParameters struct {
	aodv.Parameters
	Margin       world.Time `toml:"margin" min:"1us" max:"100000s" doc:"A path is better than another only if it lasts at least this much longer"`
	ActiveWindow world.Time `toml:"active_window" min:"0s" max:"1000000s" doc:"A route is in use if it carried data within this time. Its source then replaces it before it breaks, and its loss is reported"`
	Lookahead    world.Time `toml:"lookahead" min:"60s" max:"1000000s" doc:"How far into the future a break is looked for. The oracle reads up to twice this far. It treats a longer link as ending there, unless the run ends first"`
}

// updatingParameters are the settings of aodv-pu.
type updatingParameters struct {
	perfectParameters
	predictors.Estimating
}

func defaults(preset netstack.Preset) perfectParameters {
	p := aodv.Defaults(preset)
	p.DestinationOnly, p.RaiseOnReply, p.DataAddsPrecursors = true, true, true
	p.Hello, p.LocalRepair = aodv.HelloOff, aodv.RepairOff
	p.TimeoutBuffer = 2 // as in equation 4.1; with ns-2's 0, candidates would expire before the reply comes
	if preset != netstack.NS2 {
		p.TTLStart = 1 // the RFC asks for 2 only with hellos
	}
	return perfectParameters{Parameters: p, Margin: 100 * world.Millisecond, ActiveWindow: 5 * world.Second, Lookahead: 3600 * world.Second}
}

// Validate reports settings that contradict each other.
func (p *perfectParameters) Validate() error {
	if !p.DestinationOnly {
		return world.BadSetting("destination_only", "must be true for aodv-pp and aodv-pu, because their destinations choose the route")
	}
	return p.Parameters.Validate()
}

// Validate reports settings that contradict each other.
func (p *updatingParameters) Validate() error {
	if err := p.perfectParameters.Validate(); err != nil {
		return err
	}
	return p.Estimating.Validate()
}

// Deploy implements netstack.Parameters.
func (p *perfectParameters) Deploy(n *netstack.Network) netstack.Deployment {
	return p.deploy(n, withinRun{predictors.NewOracleWith(n.Space(), n.TwoWayRange, p.Lookahead), n.World()}, func(r *router) maintenance { return perfectMaintenance{r} })
}

// Deploy implements netstack.Parameters.
func (p *updatingParameters) Deploy(n *netstack.Network) netstack.Deployment {
	breaks := p.NewBreaksWith(n.World(), n.Space(), n.TwoWayRange, p.Lookahead)
	if p.Predictor == predictors.Perfect {
		breaks = withinRun{breaks, n.World()}
	}
	return p.deploy(n, breaks, func(r *router) maintenance { return updatingMaintenance{r} })
}

// withinRun keeps an oracle from ranking links by moves that come after the run has ended.
type withinRun struct {
	predictors.Breaks
	world *world.World
}

func (o withinRun) Break(a, b world.Entity) world.Time {
	if breaks := o.Breaks.Break(a, b); breaks < o.world.End() {
		return breaks
	}
	return world.Never
}

// deployment is what the routers with the same settings share.
type deployment struct {
	*perfectParameters
	breaks predictors.Breaks
	peers  *peers
	// leadTime is Chau's MAX_RING_TRAVERSAL_TIME: how long before a route ends its source looks for the next.
	leadTime world.Time
}

// deploy does not promise freedom from loops: a route may be taken from a request that is never
// answered, while a neighbour keeps an older one. See router.dropLooped.
func (p *perfectParameters) deploy(n *netstack.Network, breaks predictors.Breaks, newMaintenance func(*router) maintenance) netstack.Deployment {
	d := &deployment{perfectParameters: p, breaks: breaks, peers: peersOf(n.World()), leadTime: p.RingTraversalTime(p.NetDiameter)}
	d.peers.addPredictor(breaks)
	n.Observe(func(e *netstack.Event) { breaks.Moved(e.Node) }, netstack.NodeMoved, netstack.RadioChanged)
	// The engine would put a direct link in the place of a longer-lived route; see router.learnNeighbour.
	engine := p.Parameters
	engine.NeighbourRoutes = false
	return netstack.Deployment{NewRouter: func(node *netstack.Node) netstack.Router {
		r := &router{deployment: d, node: node, predictions: map[netstack.NodeID]*prediction{}}
		d.peers.addRouter(r)
		r.maintenance = newMaintenance(r)
		r.engine = aodv.New(node, &engine, r.hooks())
		return r.engine
	}}
}
