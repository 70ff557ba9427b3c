package foreign

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"manetsim/entities"
	"manetsim/netstack"
	"manetsim/world"
)

// ExportMark is the first line of each exported file.
// It is not for new code: `manetsim export` uses it to recognise the files that it may replace.
const ExportMark = "# Written by manetsim export.\n"

// Exported is what ns-2 must be told besides the two files.
type Exported struct {
	Nodes         int
	Width, Height int // metres
	// Warnings say what the files cannot hold.
	Warnings []string
}

// Export writes the movement and the traffic that a checked scenario's seed gives, as ns-2 scripts.
// It does not report write errors, so give it writers that keep them, such as bufio.Writers.
func Export(ctx context.Context, scenario entities.Scenario, movement, traffic io.Writer) (*Exported, error) {
	field := scenario.Field
	e := &Exported{Width: int(math.Ceil(float64(field.Width))), Height: int(math.Ceil(float64(field.Height)))}
	if omitted := omissions(&scenario); omitted != "" {
		e.Warnings = append(e.Warnings, "in ns-2 every node has the radio, MAC and protocol of run.tcl, in an open field, so these are left out: "+omitted)
	}
	if keepNodesOn(&scenario) {
		e.Warnings = append(e.Warnings, "batteries and the times at which nodes join, leave, die or are added are left out: in these files every node is always on")
	}
	if field.Origin != (world.Vec{}) {
		e.Warnings = append(e.Warnings, fmt.Sprintf("ns-2's field begins at [0, 0], so [%g, %g] is subtracted from every position", field.Origin.X, field.Origin.Y))
	}
	sim := entities.New(&scenario, noRouting{})
	_, _ = fmt.Fprintf(movement, "%s# seed: %d, duration: %v, max x: %d, max y: %d\n", ExportMark, scenario.Seed, scenario.Duration, e.Width, e.Height)
	_, _ = fmt.Fprintf(traffic, "%s# seed: %d\n", ExportMark, scenario.Seed)
	writeMovement(movement, sim.Network(), field.Rect())
	writeTraffic(traffic, sim.Network(), &scenario)
	for sim.Start(); !sim.Done(); sim.Step() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	e.Nodes = len(sim.Network().Nodes())
	if absent := e.Nodes - len(sim.Present()); absent > 0 {
		e.Warnings = append(e.Warnings, fmt.Sprintf("%d of the ids have no node; ns-2 makes one for each, at [0, 0], which takes part in routing", absent))
	}
	return e, nil
}

// keepNodesOn takes out of a scenario whatever switches a node on or off, and reports whether there
// was any. It changes copies, and not what the scenario shares.
func keepNodesOn(s *entities.Scenario) (changed bool) {
	keepOn := func(g *entities.NodeGroup) {
		if g.Joins < world.Never {
			changed = changed || g.Battery != nil || g.Joins > 0 || g.Leaves < world.Never
			g.Battery, g.Joins, g.Leaves = nil, 0, world.Never
		}
	}
	s.Nodes = slices.Clone(s.Nodes)
	for i := range s.Nodes {
		keepOn(&s.Nodes[i])
	}
	commands := s.Commands
	s.Commands = nil
	for _, c := range commands {
		switch c.Do {
		case entities.Kill, entities.Revive, entities.SetBattery:
			changed = true
			continue
		case entities.AddNode:
			c.Nodes, changed = new(*c.Nodes), true
			keepOn(c.Nodes)
		}
		s.Commands = append(s.Commands, c)
	}
	return changed
}

// noRouting is a protocol that sends nothing, since movement and offered traffic do not depend on it.
type noRouting struct{ node *netstack.Node }

func (noRouting) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: func(node *netstack.Node) netstack.Router { return noRouting{node} }}
}

func (s noRouting) Route(p *netstack.Packet)                               { s.node.Drop(p, netstack.NoRoute) }
func (noRouting) Receive(*netstack.Packet)                                 {}
func (noRouting) LinkFailed(*netstack.Packet)                              {}
func (noRouting) NextHop(netstack.NodeID, netstack.FlowID) netstack.NodeID { return netstack.NoNode }

// scriptWriter writes the lines of a script. Its writer keeps any error.
type scriptWriter struct{ io.Writer }

func (w scriptWriter) line(format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }

func (w scriptWriter) at(t world.Time, format string, args ...any) {
	w.line(`$ns_ at %s "%s"`, exactSeconds(t), fmt.Sprintf(format, args...))
}

func exactSeconds(t world.Time) string { return fmt.Sprintf("%d.%09d", t/world.Second, t%world.Second) }
