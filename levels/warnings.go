package levels

import (
	"cmp"
	"fmt"
	"slices"

	"manetsim/entities"
	"manetsim/entities/traffic"
	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// misleadingSettings returns a warning for each setting that is allowed, but likely to give misleading results.
func (l *Level) misleadingSettings() (warnings []string) {
	warnings = slices.Concat(l.protocolWarnings(), l.incompatibleFlowWarnings(), l.memoryWarnings())
	const manySources = 4
	if sources := l.sourcesInLockstep(); sources >= manySources {
		warnings = append(warnings, fmt.Sprintf("%d flows are in lockstep: they send at the same instants, so their frames collide far more "+
			`often than those of real nodes; spread them out, for example with start = "uniform(1s, 2s)"`, sources))
	}
	return warnings
}

func (l *Level) protocolWarnings() (warnings []string) {
	all := []netstack.Parameters{l.Parameters}
	for _, g := range l.NodeGroups() {
		if g.Router != nil {
			all = append(all, g.Router.Parameters)
		}
	}
	for _, parameters := range all {
		if warner, ok := parameters.(netstack.Warner); ok {
			for _, warning := range warner.Warnings() {
				if !slices.Contains(warnings, warning) {
					warnings = append(warnings, warning)
				}
			}
		}
	}
	return warnings
}

// incompatibleFlowWarnings warns of flows whose ends may run protocols that do not understand each other.
func (l *Level) incompatibleFlowWarnings() (warnings []string) {
	mixed := false
	for _, g := range l.NodeGroups() {
		mixed = mixed || g.Router != nil && g.Router.Family != ""
	}
	if !mixed {
		return nil
	}
	const mostWarnings = 5
	for path, flows := range l.FlowGroups() {
		from, to := l.routingOf(flows.From), l.routingOf(flows.To)
		for _, a := range from {
			i := slices.IndexFunc(to, func(b netstack.Routing) bool { return b.Family != a.Family })
			if i >= 0 && flows.Count > 0 && len(warnings) < mostWarnings {
				verb := "can join"
				if len(from) == 1 && len(to) == 1 {
					verb = "joins"
				}
				warnings = append(warnings, fmt.Sprintf("%s %s a node that runs %s to one that runs %s; these protocols do not understand each other, "+
					"so nothing arrives between them", path, verb, a.Protocol, to[i].Protocol))
				break
			}
		}
	}
	return warnings
}

// routingOf returns one routing of each family among the nodes that a flow's end may be. Nil stands for any node.
func (l *Level) routingOf(end *entities.NodeRef) (families []netstack.Routing) {
	first := netstack.NodeID(0)
	for _, g := range l.NodeGroups() {
		routing := *cmp.Or(g.Router, &netstack.Routing{Protocol: l.Protocol.Name})
		known := slices.ContainsFunc(families, func(r netstack.Routing) bool { return r.Family == routing.Family })
		if !known && g.Size() > 0 && g.Joins < world.Never && (end == nil || end.Names(g, first)) {
			families = append(families, routing)
		}
		first += netstack.NodeID(g.Size())
	}
	return families
}

// sourcesInLockstep returns the largest number of sources that always make their packets at the same instant. That
// matters only to a MAC that sends at once on an idle medium.
func (l *Level) sourcesInLockstep() (most int) {
	if l.MAC.Model != mac.DCF || l.MAC.AlwaysBackOff {
		return 0
	}
	type schedule struct{ period, phase world.Time }
	type source struct {
		schedule
		node netstack.NodeID
	}
	counts, counted := map[schedule]int{}, map[source]bool{}
	for _, g := range l.Flows {
		period, regular := constantPeriod(&g.Config)
		start, latest := g.Start.Bounds()
		if !regular || start != latest || start >= l.Duration {
			continue
		}
		s := schedule{period, start % period}
		switch {
		case g.From == nil || g.From.Name != "":
			counts[s] += g.Count
		case !counted[source{s, g.From.ID}]: // one node's packets queue and do not collide
			counted[source{s, g.From.ID}] = true
			counts[s] += min(g.Count, 1)
		}
		most = max(most, counts[s])
	}
	return most
}

func constantPeriod(flow *traffic.Config) (period world.Time, constant bool) {
	switch {
	case flow.Kind != traffic.CBR:
		return 0, false
	case flow.Interval == nil:
		return world.Seconds(1 / *flow.Rate), true
	}
	shortest, longest := flow.Interval.Bounds()
	return shortest, shortest == longest
}
