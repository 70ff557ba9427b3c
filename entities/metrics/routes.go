package metrics

import (
	"manetsim/netstack"
	"manetsim/world"
)

// routeLifetimes measures how long a source keeps a route: from its set-up, or the flow's start if
// that is later, until it is lost or replaced. Only routes that carried data count (Chau, 2012).
type routeLifetimes struct {
	bySource [][]*sourceRoute
	ofFlow   []*sourceRoute
	totalS   float64
	ended    int
}

// sourceRoute is the route of the flows between one pair of nodes.
type sourceRoute struct {
	destination netstack.NodeID
	flow        netstack.FlowID // the first of them
	since       world.Time
	used        bool
}

func (l *routeLifetimes) watch(n *netstack.Network, warmup world.Time) {
	n.Observe(func(e *netstack.Event) {
		routes := at(&l.bySource, e.Node)
		for _, r := range *routes {
			if r.destination == e.Destination {
				*at(&l.ofFlow, e.Flow) = r
				return
			}
		}
		r := &sourceRoute{destination: e.Destination, flow: e.Flow, since: e.At}
		*routes, *at(&l.ofFlow, e.Flow) = append(*routes, r), r
	}, netstack.FlowStarted)

	n.Observe(func(e *netstack.Event) {
		if p := e.Packet; p.Hops == 0 && p.Class == netstack.Data && e.At >= warmup &&
			n.Nodes()[e.Node].Router().NextHop(p.Destination, p.Flow) == p.To {
			l.ofFlow[p.Flow].used = true
		}
	}, netstack.PacketForwarded)

	n.Observe(func(e *netstack.Event) {
		if int(e.Node) >= len(l.bySource) {
			return
		}
		for _, r := range l.bySource[e.Node] {
			if e.Kind == netstack.NodeDied || r.destination == e.Destination && (e.Flow == netstack.NoFlow || e.Flow == r.flow) {
				l.end(r, e.At)
			}
		}
	}, netstack.RouteChanged, netstack.NodeDied)
}

func (l *routeLifetimes) end(r *sourceRoute, now world.Time) {
	if r.used {
		l.totalS += (now - r.since).Seconds()
		l.ended++
	}
	r.since, r.used = now, false
}

// result closes the routes that are still in use at now, and says what share of all they are.
func (l *routeLifetimes) result(now world.Time) (meanS, openShare *float64) {
	total, open := l.totalS, 0
	for _, routes := range l.bySource {
		for _, r := range routes {
			if r.used {
				total += (now - r.since).Seconds()
				open++
			}
		}
	}
	return ratio(total, l.ended+open), ratio(float64(open), l.ended+open)
}
