package metrics

import (
	"maps"
	"slices"

	"manetsim/netstack"
)

// Result is the outcome of a run, in the form of `run --json`. A mean over no samples is nil.
// With a warm-up it covers only the packets made, and the routing done, after it.
type Result struct {
	Delivery
	RoutingTx   int64                    `json:"routing_tx"`
	NRL         *float64                 `json:"nrl"`
	Dropped     map[netstack.Cause]int64 `json:"dropped"`
	InFlight    int64                    `json:"in_flight"`
	Nodes       int                      `json:"nodes"`
	Fingerprint string                   `json:"fingerprint"`

	SimulatedS   float64          `json:"simulated_s"`
	Frames       int64            `json:"frames"`
	RoutingTypes map[string]int64 `json:"routing_tx_by_type"`
	RoutingBytes int64            `json:"routing_bytes"`

	JitterS   *float64 `json:"jitter_s"`
	DelayP95S *float64 `json:"delay_p95_s"`

	Energy
	EnergyPerDeliveredJ *float64 `json:"energy_per_delivered_j"`

	NodesAlive            int      `json:"nodes_alive"`
	FirstDeathS           *float64 `json:"first_death_s"`
	NodeExpirationS       *float64 `json:"node_expiration_s"`
	ConnectionExpirationS *float64 `json:"connection_expiration_s"`
	RouteLifetimeS        *float64 `json:"route_lifetime_s"`
	RoutesOpenShare       *float64 `json:"routes_open_share"`
	LinkChanges           *int64   `json:"link_changes"`

	// What the protocol reported with Node.Count and Node.Measure.
	Counts   map[string]int64   `json:"counts"`
	Measures map[string]Measure `json:"measures"`

	Flows    []FlowResult `json:"per_flow"`
	PerNode  []NodeResult `json:"per_node"`
	Timeline []Sample     `json:"timeline"`
}

// Delivery is what happened to the data packets, in the whole network or in one flow.
type Delivery struct {
	Sent          int64    `json:"sent"`
	Delivered     int64    `json:"delivered"`
	PDR           *float64 `json:"pdr"`
	MeanDelayS    *float64 `json:"mean_delay_s"`
	MeanHops      *float64 `json:"mean_hops"`
	ThroughputBps *float64 `json:"throughput_bps"`
}

// Measure sums up a protocol's samples of one quantity.
type Measure struct {
	Mean    float64 `json:"mean"`
	Total   float64 `json:"total"`
	Samples int64   `json:"samples"`
}

// FlowResult has the results of one flow.
type FlowResult struct {
	Flow netstack.FlowID `json:"flow"`
	From netstack.NodeID `json:"from"`
	To   netstack.NodeID `json:"to"`
	Delivery
	Dropped int64    `json:"dropped"`
	StartS  *float64 `json:"start_s"` // nil if it never started
	// ExpirationS is the time from its start to its last delivery.
	ExpirationS *float64 `json:"connection_expiration_s"`
	// Connected says that the flow was still working at the end: it was not stopped, and its last
	// finished packet was delivered and not dropped. ExpirationS is then only a lower bound.
	Connected bool     `json:"connected_at_end"`
	JitterS   *float64 `json:"jitter_s"`
}

// NodeResult has the results of one node.
type NodeResult struct {
	Node      netstack.NodeID `json:"node"`
	Name      string          `json:"name,omitempty"`
	Sent      int64           `json:"sent"`
	Delivered int64           `json:"delivered"`
	Forwarded int64           `json:"forwarded"`
	Dropped   int64           `json:"dropped"`
	RoutingTx int64           `json:"routing_tx"`
	EnergyJ   *float64        `json:"energy_j"` // nil without a battery
	DiedS     *float64        `json:"died_s"`   // its first death
	LeftS     *float64        `json:"left_s"`   // leaving does not count as a death
	Energy
}

// Sample is what happened in one interval of the timeline, which ends at TimeS.
type Sample struct {
	TimeS      float64  `json:"time_s"`
	Sent       int64    `json:"sent"`
	Delivered  int64    `json:"delivered"`
	Dropped    int64    `json:"dropped"`
	RoutingTx  int64    `json:"routing_tx"`
	MeanDelayS *float64 `json:"mean_delay_s"`
	NodesAlive int      `json:"nodes_alive"`
}

// Scalar is one number of a Result.
type Scalar struct {
	Name  string // its JSON key; dropped.CAUSE and routing_tx.TYPE for the parts of those two
	Label string // for people, with the unit
	Value *float64
	// Sparse marks a count that is 0 in any run whose result does not list it.
	Sparse bool
}

// TotalDropped adds up the causes.
func (r *Result) TotalDropped() (total int64) {
	for _, count := range r.Dropped {
		total += count
	}
	return total
}

// Scalars lists the result's numbers: first those that every run has, in a fixed order, then the
// drops by cause, the routing packets by type and the protocol's own.
func (r *Result) Scalars() []Scalar {
	var linkChanges *float64
	if r.LinkChanges != nil {
		linkChanges = number(*r.LinkChanges)
	}
	var list []Scalar
	add := func(name, label string, value *float64) {
		list = append(list, Scalar{Name: name, Label: label, Value: value})
	}
	add("sent", "Packets sent", number(r.Sent))
	add("delivered", "Packets delivered", number(r.Delivered))
	add("pdr", "Delivery ratio", r.PDR)
	add("mean_delay_s", "Mean delay (s)", r.MeanDelayS)
	add("mean_hops", "Mean hops", r.MeanHops)
	add("routing_tx", "Routing transmissions", number(r.RoutingTx))
	add("nrl", "Routing transmissions per delivery", r.NRL)
	add("throughput_bps", "Throughput (b/s)", r.ThroughputBps)
	add("dropped", "Packets dropped", number(r.TotalDropped()))
	add("in_flight", "Packets in flight at the end", number(r.InFlight))
	add("nodes", "Nodes", number(r.Nodes))
	add("frames", "Frames on the air", number(r.Frames))
	add("routing_bytes", "Routing load (bytes)", number(r.RoutingBytes))
	add("nodes_alive", "Nodes alive at the end", number(r.NodesAlive))
	add("first_death_s", "First death (s)", r.FirstDeathS)
	add("node_expiration_s", "Node expiration time (s)", r.NodeExpirationS)
	add("connection_expiration_s", "Connection expiration time (s)", r.ConnectionExpirationS)
	add("route_lifetime_s", "Route lifetime (s)", r.RouteLifetimeS)
	add("routes_open_share", "Share of routes alive at the end", r.RoutesOpenShare)
	add("link_changes", "Link changes", linkChanges)
	for _, s := range r.redefinableScalars() {
		_, counted := r.Counts[s.Name]
		_, measured := r.Measures[s.Name]
		if !counted && !measured {
			list = append(list, s)
		}
	}
	for _, cause := range slices.Sorted(maps.Keys(r.Dropped)) {
		list = append(list, Scalar{"dropped." + string(cause), "Dropped: " + string(cause), number(r.Dropped[cause]), true})
	}
	for _, kind := range slices.Sorted(maps.Keys(r.RoutingTypes)) {
		list = append(list, Scalar{"routing_tx." + kind, "Routing transmissions: " + kind, number(r.RoutingTypes[kind]), true})
	}
	for _, name := range slices.Sorted(maps.Keys(r.Counts)) {
		list = append(list, Scalar{name, name, number(r.Counts[name]), true})
	}
	for _, name := range slices.Sorted(maps.Keys(r.Measures)) {
		m := r.Measures[name]
		list = append(list, Scalar{name, name, &m.Mean, false}, Scalar{"total_" + name, "total_" + name, &m.Total, true})
	}
	return list
}

// redefinableScalars are those that give way to a protocol's own of the same name; see MayBeRedefined.
func (r *Result) redefinableScalars() []Scalar {
	return []Scalar{
		{Name: "jitter_s", Label: "Jitter (s)", Value: r.JitterS},
		{Name: "delay_p95_s", Label: "95th percentile of delay (s)", Value: r.DelayP95S},
		{Name: "energy_used_j", Label: "Energy used (J)", Value: new(r.EnergyUsedJ)},
		{Name: "energy_used_j.send", Label: "Energy used in sending (J)", Value: new(r.ByState.Send)},
		{Name: "energy_used_j.receive", Label: "Energy used in receiving (J)", Value: new(r.ByState.Receive)},
		{Name: "energy_used_j.overhear", Label: "Energy used in overhearing (J)", Value: new(r.ByState.Overhear)},
		{Name: "energy_used_j.idle", Label: "Energy used while idle (J)", Value: new(r.ByState.Idle)},
		{Name: "energy_used_j.sleep", Label: "Energy used while asleep (J)", Value: new(r.ByState.Sleep)},
		{Name: "energy_per_delivered_j", Label: "Energy per delivered packet (J)", Value: r.EnergyPerDeliveredJ},
	}
}

// MayBeRedefined reports whether a scalar gives way to a protocol's or a study's own of the same name.
// Such a name was free in an earlier release, so users' code may already use it. It is not for new
// code, because only studies need it.
func MayBeRedefined(name string) bool {
	return slices.ContainsFunc(new(Result).redefinableScalars(), func(s Scalar) bool { return s.Name == name })
}

func number[N int | int64](n N) *float64 { return new(float64(n)) }

// ratio is nil when there is nothing to divide by.
func ratio[N int | int64 | float64](total float64, count N) *float64 {
	if count == 0 {
		return nil
	}
	return new(total / float64(count))
}
