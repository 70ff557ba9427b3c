package trace

import (
	"math"
	"slices"

	"manetsim/netstack"
)

func hasBattery(node *netstack.Node) bool { return !math.IsInf(float64(node.Energy()), 1) }

// writeEnergyLines gives the energy left to each node with a battery that has sensed a frame. ns-2
// writes these lines when the frame begins, having charged for all of it.
func (t *ns2Trace) writeEnergyLines(e *netstack.Event) {
	if !t.batteries {
		return
	}
	nodes := t.network.Nodes()
	_, sensedTo := nodes[e.Node].Ranges()
	t.near = append(t.network.Space().Near(nodes[e.Node].Position(), sensedTo, t.near[:0]), e.Heard...)
	slices.Sort(t.near)
	for _, id := range slices.Compact(t.near) {
		node := nodes[id]
		if id == e.Node || !node.Alive() || !hasBattery(node) {
			continue
		}
		// A node that is near may be asleep or behind a wall.
		if activity := node.Activity(); activity.Receiving+activity.Overhearing != t.node(id).sensed {
			t.node(id).sensed = activity.Receiving + activity.Overhearing
			t.text = t.text.fixed("N -t ", e.At.Seconds(), 6).node(" -n ", id).fixed(" -e ", float64(node.Energy()), 6)
			t.endLine(e.At)
		}
	}
}

// printEnergy gives what is left, and what has gone on idling, sleeping, sending and all that was sensed.
func (t *ns2Trace) printEnergy(id netstack.NodeID) {
	if node := t.network.Nodes()[id]; hasBattery(node) {
		use := node.EnergyUse()
		t.text = t.text.fixed("[energy ", float64(node.Energy()), 6).fixed(" ei ", float64(use.Idle), 3).fixed(" es ", float64(use.Sleep), 3).
			fixed(" et ", float64(use.Send), 3).fixed(" er ", float64(use.Receive+use.Overhear), 3).word("] ", "")
	}
}

// checkBattery writes ns-2's line for an empty battery. It also notes whether any node has a battery,
// because writeEnergyLines can skip its search for listeners if none has.
func (t *ns2Trace) checkBattery(e *netstack.Event) {
	node := t.network.Nodes()[e.Node]
	t.batteries = t.batteries || hasBattery(node)
	if e.Kind == netstack.NodeDied && node.Energy() <= 0 {
		t.printf("N -t %f -n %d -e 0 ", e.At.Seconds(), e.Node)
		t.endLine(e.At)
	}
}
