// Package leveltest runs small levels in Go tests, for example to test a protocol of your own. It runs
// the invariant checks of --check, and keeps a log of events that the test can examine.
package leveltest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"manetsim/entities"
	"manetsim/entities/checks"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/world"
)

// Run is a level in the middle of a test.
type Run struct {
	*levels.Run
	// Log has every event so far, except those about frames. Each event has its own copy of its packet.
	Log []netstack.Event

	t       testing.TB
	checker *checks.Checker
}

// Start loads a level from its text, without the format line, and applies assignments as --set does.
func Start(t testing.TB, protocols netstack.Protocols, level string, assignments ...string) *Run {
	t.Helper()
	source, err := levels.Parse(t.Name(), fmt.Appendf(nil, "format = %d\n%s", levels.Format, level))
	if err == nil {
		source, err = source.Set(assignments...)
	}
	if err != nil {
		t.Fatal(err)
	}
	resolved, err := source.Resolve(protocols)
	if err != nil {
		t.Fatal(err)
	}
	return Watch(t, resolved)
}

// Watch starts a level that is already loaded.
func Watch(t testing.TB, level *levels.Level) *Run {
	r := &Run{Run: levels.NewRun(level), t: t}
	r.checker = checks.Watch(r.Simulation)
	r.Network().Observe(func(e *netstack.Event) {
		kept := *e
		if e.Packet != nil {
			kept.Packet = new(*e.Packet)
		}
		r.Log = append(r.Log, kept)
	}, netstack.NetworkEvents()...)
	r.Start()
	return r
}

// Line returns the nodes of a level that stand in a row, 200 m apart, so that each reaches only the next.
// The first is at [0, 500] on a field 1000 m high.
func Line(count int) string {
	positions := make([]string, count)
	for i := range positions {
		positions[i] = fmt.Sprintf("[%d, 500]", 200*i)
	}
	return fmt.Sprintf("field = { width = %d, height = 1000 }\n[[nodes]]\npositions = [%s]\n", 200*count+1000, strings.Join(positions, ", "))
}

// Until simulates up to a time in seconds, or to the end of the level. It fails the test if an invariant is violated.
func (r *Run) Until(seconds float64) *Run {
	r.t.Helper()
	for r.Now() < world.Seconds(seconds) && !r.Done() {
		r.Step()
	}
	if err := r.checker.Err(); err != nil {
		r.t.Fatal(err)
	}
	return r
}

// Do applies a command now.
func (r *Run) Do(c entities.Command) {
	r.t.Helper()
	if err := r.Apply(&c); err != nil {
		r.t.Fatal(err)
	}
}

// Move makes a node jump.
func (r *Run) Move(node netstack.NodeID, x, y float64) {
	r.t.Helper()
	r.Do(entities.Command{Do: entities.Move, Node: entities.NodeRef{ID: node}, To: world.Vec{X: x, Y: y}})
}

// Kill switches a node off.
func (r *Run) Kill(node netstack.NodeID) {
	r.t.Helper()
	r.Do(entities.Command{Do: entities.Kill, Node: entities.NodeRef{ID: node}})
}

// Router returns a node's router.
func (r *Run) Router(node netstack.NodeID) netstack.Router { return r.Network().Nodes()[node].Router() }

// Events returns the log's events of one kind.
func (r *Run) Events(kind netstack.EventKind) []netstack.Event {
	return slices.DeleteFunc(slices.Clone(r.Log), func(e netstack.Event) bool { return e.Kind != kind })
}

// Sent returns the routing messages of a type, such as "rreq", that these nodes have sent.
// With no nodes, it returns those of all nodes.
func (r *Run) Sent(messageType string, by ...netstack.NodeID) []netstack.Event {
	return slices.DeleteFunc(r.Events(netstack.ControlSent), func(e netstack.Event) bool {
		return e.Packet.Message.Type() != messageType || len(by) > 0 && !slices.Contains(by, e.Node)
	})
}

// WantPath fails the test unless a flow's packets would now take this path, from its source on.
func (r *Run) WantPath(flow netstack.FlowID, want ...netstack.NodeID) {
	r.t.Helper()
	from, to := r.Network().Flows()[flow].Ends()
	if got := r.Network().Path(from, to, flow); !slices.Equal(got, want) {
		r.t.Errorf("at %v flow %d goes by %v, want %v", r.Now(), flow, got, want)
	}
}
