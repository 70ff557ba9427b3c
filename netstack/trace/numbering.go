package trace

import (
	"cmp"
	"slices"

	"manetsim/netstack"
)

// portsOf numbers each node's agents from 0 in the order of their flows. Routers use port 255.
func (t *ns2Trace) portsOf(p *netstack.Packet) (source, destination int) {
	const routerPort = 255
	if !p.Routed() {
		return routerPort, routerPort
	}
	for _, flow := range t.network.Flows()[len(t.ports):] {
		from, to := flow.Ends()
		t.ports = append(t.ports, [2]int{t.node(from).agents, t.node(to).agents})
		t.node(from).agents++
		t.node(to).agents++
	}
	ports := t.ports[p.Flow]
	if from, _ := t.network.Flows()[p.Flow].Ends(); from != p.Source {
		return ports[1], ports[0]
	}
	return ports[0], ports[1]
}

// numbering counts routed packets from 0 without gaps, which many scripts rely on. The stack's
// own ids have a gap for each routing message, so only the places of the gaps are kept.
type numbering struct {
	count uint64
	runs  []run
}

// run is a sequence of routed packets whose ids have no gap.
type run struct{ firstID, firstNumber uint64 }

func (n *numbering) add(id uint64) {
	if last := len(n.runs) - 1; last < 0 || id-n.runs[last].firstID != n.count-n.runs[last].firstNumber {
		n.runs = append(n.runs, run{id, n.count})
	}
	n.count++
}

// of gives 0 for a routing message, as ns-2's AODV does.
func (n *numbering) of(p *netstack.Packet) uint64 {
	if p == nil || !p.Routed() {
		return 0
	}
	i, found := slices.BinarySearchFunc(n.runs, p.ID, func(r run, id uint64) int { return cmp.Compare(r.firstID, id) })
	if !found {
		i--
	}
	return n.runs[i].firstNumber + p.ID - n.runs[i].firstID
}
