package ns2

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"manetsim/entities"
	"manetsim/entities/traffic"
	"manetsim/levels/document"
	"manetsim/netstack"
	"manetsim/world"
)

// Flow is a UDP application, or a TCP agent, with its two ends. It is made by its first order.
type Flow struct {
	Serial int // in order of making

	group                    entities.FlowGroup
	origin                   document.Origin
	application, agent, sink *Object // the application is nil if the script drives the agent itself
	from, to                 *Node
	running                  bool
}

// Addresses returns the node and the port of the source, and then those of the destination.
func (f *Flow) Addresses() [4]int {
	return [4]int{int(f.from.ID), f.agent.traffic.port, int(f.to.ID), f.sink.traffic.port}
}

// UsesTCP reports whether a TCP agent sends it.
func (f *Flow) UsesTCP() bool { return f.agent.Class.Role == TCPAgent }

func (f *Flow) fitsEnds() bool {
	a := f.agent
	return (f.application == nil || f.application.traffic.agent == a) && a.node == f.from && a.traffic.peer == f.sink && a.traffic.destination == f.to
}

// Order tells an application, or an agent itself, to do something now.
func (o *Object) Order(order traffic.Order) error {
	application, agent := o, o.traffic.agent
	if !o.IsApplication() {
		application, agent = nil, o
	}
	if agent == nil {
		return errNoAgent
	}
	if o.Class.Role == FTP && agent.Class.Role != TCPAgent {
		o.model.warn("as in ns-2, FTP sends nothing through an %s; it needs a TCP agent", agent.Class.Name)
		return nil
	}
	if source := agent.traffic.source; agent.Class.Role == TCPAgent && o.Class.Role != Source && source != nil && source.traffic.agent == agent {
		if f := agent.Transfer(); f == nil || f.application == source {
			application, order = source, asFileOrder(order)
		}
	}
	f, err := agent.flowOf(application)
	if f == nil && err == nil && order.Do != traffic.Pause {
		f, err = agent.addFlow(application)
	}
	if f == nil {
		return err
	}
	return f.order(order)
}

// asFileOrder translates FTP's start and stop for a TCP connection that another application also uses.
func asFileOrder(order traffic.Order) traffic.Order {
	const endless = 1 << 30 // segments
	switch order.Do {
	case traffic.Start:
		return traffic.Order{Do: traffic.Produce, Packets: endless}
	case traffic.Pause:
		return traffic.Order{Do: traffic.Produce}
	}
	return order
}

var errNoAgent = errors.New("it is not attached to an agent")

// flowOf finds the flow that an application has through the agent, if it has one.
func (o *Object) flowOf(application *Object) (*Flow, error) {
	isSource := func(a *Object) bool { return a != nil && a.Class.Role == Source }
	if f := o.Transfer(); f != nil && f.to == o.traffic.destination && f.from == o.node {
		if f.application != application && (isSource(application) || isSource(f.application) && application != nil) {
			return nil, Unsupported("a second source of messages on a TCP agent that has begun to send is not supported")
		}
		return f, nil
	}
	for _, f := range slices.Backward(o.traffic.flows) {
		if f.agent == o && f.application == application && f.fitsEnds() {
			return f, nil
		}
	}
	return nil, nil
}

// addFlow returns nil for a flow that never leaves its node.
func (o *Object) addFlow(application *Object) (*Flow, error) {
	m := o.model
	group, err := describeFlow(application, o)
	switch {
	case err != nil:
		return nil, err
	case len(m.flows) == entities.MaxFlows:
		return nil, ErrTooManyFlows
	case o.node.ID == o.traffic.destination.ID:
		m.warn("node %d sends to itself; such packets never go on the air, and are left out of the results and the trace", o.node.ID)
		return nil, nil
	}
	group.Start = world.Constant(world.Never)
	f := &Flow{
		Serial: len(m.flows), group: group, origin: cmp.Or(application, o).Origin,
		application: application, agent: o, sink: o.traffic.peer, from: o.node, to: o.traffic.destination,
	}
	m.flows = append(m.flows, f)
	for _, member := range slices.Compact([]*Object{application, o, f.sink}) {
		if member != nil {
			member.traffic.flows = append(member.traffic.flows, f)
		}
	}
	if m.Reacting {
		m.command(string(entities.StartFlow), Entry{"flows", f.document()})
	} else {
		m.planned = len(m.flows)
	}
	return f, nil
}

// ErrTooManyFlows is the error of one flow more than a level can have.
var ErrTooManyFlows = fmt.Errorf("that makes more than the limit of %d flows", entities.MaxFlows)

func (f *Flow) order(order traffic.Order) error {
	m := f.agent.model
	order.At = m.Now
	if err := f.group.CheckOrder(&order); err != nil {
		return err
	}
	if order.Do == traffic.Start || order.Do == traffic.Pause {
		f.running = order.Do == traffic.Start
	}
	switch g := &f.group; {
	case m.Reacting:
		m.command(string(entities.ControlFlow), Entry{"flow", Number(float64(m.FlowIDs()[f.Serial]))}, Entry{"order", document.Encode(order)})
	case order.Do == traffic.Start && len(g.Orders()) == 0 && g.Start.Mean() >= world.Never:
		g.Start = world.Constant(m.Now)
	default:
		g.AddOrder(order)
	}
	return nil
}

// changeFlows passes a new setting on to the flows that have begun.
func (o *Object) changeFlows(name string) error {
	for _, f := range o.traffic.flows {
		if !f.fitsEnds() || f.sink == o && o.Class.Role != TCPSink {
			continue
		}
		now, err := describeFlow(f.application, f.agent)
		if err != nil {
			return err
		}
		order := traffic.Order{Do: traffic.Change}
		switch {
		case o == f.application && slices.Contains([]string{"rate_", "interval_", "random_", "packetSize_"}, name) && o.Class.Name != telnetClass:
			order.Rate, order.Interval, order.Size = now.Rate, now.Interval, &now.Size
		case o == f.agent && name == "window_":
			order.Window = &now.Window
		case o == f.agent && name == "packetSize_" && now.Kind == traffic.FTP:
			order.Size = &now.Size
		case name == "fid_":
			o.model.warn("changing fid_ has no effect here after the flow has started")
			continue
		default:
			return o.unsupportedChange(name)
		}
		if err := f.order(order); err != nil {
			return err
		}
	}
	return nil
}

// plannedFlows returns the flows of the level, in the order in which the script made their senders.
func (m *Model) plannedFlows() []*Flow {
	flows := slices.Clone(m.flows[:m.planned])
	slices.SortStableFunc(flows, func(a, b *Flow) int { return cmp.Compare(a.agent.serial, b.agent.serial) })
	return flows
}

// FlowIDs returns the id in the run of each flow, by its Serial. Do not change the slice.
func (m *Model) FlowIDs() []netstack.FlowID {
	if len(m.flowIDs) < m.planned {
		m.flowIDs = make([]netstack.FlowID, m.planned)
		for id, f := range m.plannedFlows() {
			m.flowIDs[f.Serial] = netstack.FlowID(id)
		}
	}
	for len(m.flowIDs) < len(m.flows) {
		m.flowIDs = append(m.flowIDs, netstack.FlowID(len(m.flowIDs)))
	}
	return m.flowIDs
}

func (f *Flow) document() *document.Value {

	table := document.Encode(f.group).Without("count")
	if f.group.Packets == 0 {
		table = table.Without("packets")
	}
	return Locate(table, f.origin)

}
