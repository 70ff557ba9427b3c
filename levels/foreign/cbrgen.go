package foreign

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"manetsim/entities"
	"manetsim/entities/traffic"
	"manetsim/levels/document"
	"manetsim/levels/internal/ns2"
	"manetsim/world"
)

// traffic turns a file's applications into flows.
func (s *script) traffic() (*Traffic, error) {
	for _, c := range s.connections {
		if err := cmp.Or(c.a.Address(c.b.Object), c.b.Address(c.a.Object)); err != nil {
			return nil, failAt(c.origin, "%v", err)
		}
	}
	// A flow's id picks its random stream, so it follows the number in cbr_(7) and not the order of lines.
	slices.SortStableFunc(s.applications, func(a, b *object) int { return cmp.Compare(numberIn(a.name), numberIn(b.name)) })
	t := &Traffic{}
	for _, app := range s.applications {
		if err := s.addApplication(t, app); err != nil {
			return nil, failAt(app.Origin, "%s: %v", app.name, err)
		}
	}
	t.Warnings = s.flowWarnings.list()
	return t, nil
}

// numberIn returns the number at the end of a name, or 0.
func numberIn(name string) int {
	name = strings.TrimSuffix(name, ")")
	n, _ := strconv.Atoi(name[len(strings.TrimRight(name, "0123456789")):]) // a failure gives 0
	return n
}

func (t *Traffic) add(g entities.FlowGroup, origin document.Origin) error {
	if len(t.Flows) == entities.MaxFlows {
		return ns2.ErrTooManyFlows
	}
	t.Flows, t.Origins = append(t.Flows, g), append(t.Origins, origin)
	return g.Validate()
}

func (s *script) addApplication(t *Traffic, app *object) error {
	periods := app.periods()
	if len(periods)+len(app.orders) == 0 {
		if app.Class.Role != ns2.OldCBRAgent || app.Peer() == nil || app.Peer().Class.Role != ns2.OldCBRAgent { // or else it is the sink
			s.Warn(app.Origin, "%s is never started, so it sends nothing", app.name)
		}
		return nil
	}
	g, err := app.Flow()
	if err != nil {
		return err
	}
	if g.UsesTCP() {
		s.followLevelsTCP(&g, app)
		return t.addTransfer(g, app, periods)
	}
	if err := t.addPeriods(g, app, periods); err != nil {
		return err
	}
	for _, message := range app.orders {
		g.Start, g.Size, g.Packets = world.Constant(message.At), world.Constant(traffic.Bytes(message.Bytes)), 1
		if g.Kind != traffic.CBR {
			g.Start, g.Schedule = world.Constant(world.Never), &[]traffic.Order{message.Order}
		}
		s.Warn(message.origin, "each send command counts as a flow of its own, with one message")
		if err := t.add(g, message.origin); err != nil {
			return err
		}
	}
	return nil
}

// followLevelsTCP leaves the timer and the first slow start to the level, as its own flows do. A
// traffic file is only part of a scenario, and may be run under any preset.
func (s *script) followLevelsTCP(g *entities.FlowGroup, app *object) {
	g.TCPRules = nil
	if g.MaxCwnd != nil {
		g.Window, g.MaxCwnd = min(g.Window, *g.MaxCwnd), nil
	}
	if !s.givenSsthresh[app.Agent()] {
		g.Ssthresh = nil
	}
}

// addTransfer makes one flow of all that an application does over TCP, because it has one connection.
func (t *Traffic) addTransfer(g entities.FlowGroup, app *object, periods []activePeriod) error {
	if len(periods) == 0 && len(app.orders) == 1 && app.orders[0].Do == traffic.Produce {
		g.Packets = max(app.orders[0].Packets, 1)
		app.starts, app.orders = append(app.starts, app.orders[0].At), nil
		periods = app.periods()
	}
	if len(periods) <= 1 && len(app.orders) == 0 {
		return t.addPeriods(g, app, periods)
	}
	g.Start = world.Constant(world.Never)
	for _, s := range periods {
		g.AddOrder(traffic.Order{At: s.start, Do: traffic.Start})
		if s.stop < world.Never {
			g.AddOrder(traffic.Order{At: s.stop, Do: traffic.Pause})
		}
	}
	for _, o := range app.orders {
		g.AddOrder(o.Order)
	}
	slices.SortStableFunc(g.Orders(), func(a, b traffic.Order) int { return cmp.Compare(a.At, b.At) })
	return t.add(g, app.Origin)
}

// addPeriods makes a flow of each time that an application runs. They share its maxpkts_.
func (t *Traffic) addPeriods(g entities.FlowGroup, app *object, periods []activePeriod) error {
	for _, s := range periods {
		g.Start, g.Stop = world.Constant(s.start), nil
		if s.stop < world.Never {
			g.Stop = new(world.Constant(s.stop))
		}
		if err := t.add(g, app.Origin); err != nil {
			return err
		}
		if g.Interval != nil && g.Packets > 0 {
			g.Packets -= int(min((s.stop-s.start-1)/g.Interval.Mean()+1, math.MaxInt32))
			if g.Packets <= 0 {
				break
			}
		}
	}
	return nil
}

// activePeriod is a time in which an application runs.
type activePeriod struct{ start, stop world.Time }

// periods pairs each start with the next stop. A start while running and a stop while stopped do nothing.
func (o *object) periods() (periods []activePeriod) {
	slices.Sort(o.starts)
	slices.Sort(o.stops)
	stops, free := o.stops, world.Time(0)
	for _, start := range o.starts {
		if start < free {
			continue
		}
		for len(stops) > 0 && stops[0] < start {
			stops = stops[1:]
		}
		free = world.Never
		if len(stops) > 0 {
			free, stops = stops[0], stops[1:]
		}
		if free > start {
			periods = append(periods, activePeriod{start, free})
		}
	}
	return periods
}

// jittered returns the gaps of a CBR whose random_ is set.
func jittered(gap world.Time) world.Distribution[world.Time] { return ns2.Jittered(gap) }
