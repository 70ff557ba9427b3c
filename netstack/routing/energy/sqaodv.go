package energy

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// durationMode says whether an application tells routing how long its session will last.
type durationMode string

const (
	durationUnknown durationMode = "unknown"
	durationKnown   durationMode = "known"
)

type sqParameters struct {
	parameters
	SessionDuration durationMode `toml:"session_duration" oneof:"unknown,known" doc:"With known, a relay admits a flow that has a stop time or a number of packets only if its battery will last until the flow ends"`
	AdmitLifetime   world.Time   `toml:"admit_lifetime" min:"0s" max:"10000000s" doc:"A relay admits a flow of unknown duration only if its battery will last longer than this. The thesis calls it Threshold-1"`
	WarnLifetime    world.Time   `toml:"warn_lifetime" min:"0s" max:"10000000s" doc:"A node whose battery will not last this long asks for its routes to be changed. 0 means that it never asks. The thesis calls it Threshold-2"`
	WarnPeriod      world.Time   `toml:"warn_period" min:"1ms" max:"1000000s" doc:"How often a node checks its battery against warn_lifetime and repeats its warning"`
	RerouteTries    int          `toml:"reroute_tries" min:"1" max:"1000" doc:"How many network-wide requests a warned source sends before it ends the session"`
	StopSessions    bool         `toml:"stop_sessions" doc:"End a session if its destination is dying or no new route is found. With false, the source keeps sending as in AODV, so that delivery ratios can be compared"`
}

func sqDefaults(preset netstack.Preset) netstack.Parameters {
	return &sqParameters{
		parameters: defaults(preset, 100*world.Millisecond, 0.5), SessionDuration: durationUnknown,
		AdmitLifetime: 5 * world.Second, WarnLifetime: world.Second, WarnPeriod: 100 * world.Millisecond,
		RerouteTries: 3, StopSessions: true,
	}
}

func (p *sqParameters) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: p.newRouter, LoopFree: p.LoopFree()}
}

// admits reports whether the battery will last for a session (Algorithm 1 of the thesis).
func (p *sqParameters) admits(left world.Joules, drain *drainMeter, duration world.Time) bool {
	if duration == world.Never {
		duration = p.AdmitLifetime
	}
	return left > drain.need(duration)
}

// draining reports whether the battery is about to run out (Algorithm 2 of the thesis).
func (p *sqParameters) draining(left world.Joules, drain *drainMeter) bool {
	return left < drain.need(p.WarnLifetime)
}

// sqAODV is SQ-AODV on one node.
type sqAODV struct {
	router
	*sqParameters
	carried   map[aodv.Key]*carriedFlow // the valid routes on which this node has sent a flow's data
	rerouting map[aodv.Key]int          // this node's own flows that were warned, with the tries so far
}

func (p *sqParameters) newRouter(node *netstack.Node) netstack.Router {
	s := &sqAODV{sqParameters: p, carried: map[aodv.Key]*carriedFlow{}, rerouting: map[aodv.Key]int{}}
	engine := s.start(node, &p.parameters, aodv.Hooks{
		PerFlow: true, Attempt: s.attempt, DiscoveryEnded: s.discoveryEnded, Request: s.admit, Relay: s.relay,
		SendReply: addFlag, Data: s.noteCarried, RouteChanged: s.routeChanged, Message: s.receiveWarning, Describe: s.describe,
	})
	node.Every(p.WarnPeriod, s.checkBattery)
	return engine
}

func (s *sqAODV) flow(id netstack.FlowID) netstack.Flow { return s.node.Network().Flows()[id] }

func (s *sqAODV) isSource(id netstack.FlowID) bool {
	source, _ := s.flow(id).Ends()
	return source == s.node.ID()
}

func (s *sqAODV) attempt(a *aodv.Attempt) {
	h := header{hasDuration: true, duration: world.Never}
	// Only the source can ask the application for the duration. A relay that repairs a route cannot.
	if id := a.Key.Flow; s.SessionDuration == durationKnown && id != netstack.NoFlow && s.isSource(id) && s.flow(id).Until() < world.Never {
		h.duration = max(s.flow(id).Until()-s.node.Now(), 0)
	}
	s.prepareRequest(a, h)
	s.countRerouteTry(a)
}

// admit drops a request at a relay whose battery will not last. That relay makes no reverse route.
func (s *sqAODV) admit(in *aodv.Incoming) (handled bool) {
	if s.collectCopy(in) || in.Duplicate {
		return true
	}
	if s.admits(s.node.Energy(), &s.drain, in.Extension.(*header).duration) {
		return false
	}
	s.node.Count("admissions_refused")
	return true
}

// warningFlag is the byte that tells a reply from a warning, which has the same format.
type warningFlag struct{}

func (warningFlag) Bytes() int { return 1 }

func addFlag(out *aodv.Reply) {
	if !out.Hello {
		out.Extension = warningFlag{}
	}
}
