package energy

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

type mdrParameters struct {
	parameters
	RefreshPeriod world.Time `toml:"refresh_period" min:"10ms" max:"10000000s" doc:"How often a source repeats the discovery of each route that it uses"`
}

func mdrDefaults(preset netstack.Preset) netstack.Parameters {
	return &mdrParameters{parameters: defaults(preset, 6*world.Second, 0.7), RefreshPeriod: 10 * world.Second}
}

func (p *mdrParameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{
		LoopFree: p.LoopFree(),
		NewRouter: func(node *netstack.Node) netstack.Router {
			m := &mdr{period: p.RefreshPeriod, refreshes: map[aodv.Key]*refresh{}}
			return m.start(node, &p.parameters, aodv.Hooks{
				Attempt: m.attempt, Request: m.collectCopy, Relay: m.relay, Data: m.noteUse, Describe: m.describe,
			})
		},
	}
}

// mdr is Minimum Drain Rate on one node.
type mdr struct {
	router
	period    world.Time
	refreshes map[aodv.Key]*refresh // for the routes that carry this node's own data
}

type refresh struct {
	timer *world.Timer
	used  bool // since the timer was set
}

func (m *mdr) attempt(a *aodv.Attempt) {
	m.prepareRequest(a, header{})
	if a.Round == 0 && !a.Repair {
		m.schedule(a.Key)
	}
}

func (m *mdr) noteUse(p *netstack.Packet, route *aodv.Route) {
	if route == nil || p.Source != m.node.ID() {
		return
	}
	r := m.refreshes[route.Key]
	if r == nil { // the route came from another node's discovery
		r = m.schedule(route.Key)
	}
	r.used = true
}

// schedule sets a route's next refresh a whole period from now.
func (m *mdr) schedule(key aodv.Key) *refresh {
	r := m.refreshes[key]
	if r == nil {
		r = &refresh{timer: m.node.NewTimer(func() { m.refresh(key) })}
		m.refreshes[key] = r
	}
	r.used = false
	r.timer.After(m.period)
	return r
}

// refresh looks for a better route while data stays on the old one. A route that is lost or idle is left to AODV.
func (m *mdr) refresh(key aodv.Key) {
	if !m.refreshes[key].used || m.engine.ValidRoute(key) == nil {
		delete(m.refreshes, key)
		return
	}
	m.schedule(key)
	m.engine.Discover(key)
}
