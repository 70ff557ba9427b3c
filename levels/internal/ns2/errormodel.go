package ns2

// frameErrorRate returns the chance that one of the node's error models loses a frame. All nodes have
// the same models, and a frame passes its sender's outgoing model and its receiver's incoming one.
func (n *Node) frameErrorRate() float64 {
	success := 1.0
	for _, o := range n.ErrorModels {
		if o.value("enable_") != 0 {
			success = float64(success * (1 - min(max(o.value("rate_"), 0), 1)))
		}
	}
	return 1 - success
}

func (m *Model) errorModelRefusals() (list []Refusal) {
	for _, n := range m.nodes {
		if n.frameErrorRate() != m.nodes[0].frameErrorRate() {
			return []Refusal{{n.Origin, "nodes with different rates of error are not supported"}}
		}
	}
	return nil
}
