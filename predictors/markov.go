package predictors

import "manetsim/world"

// markovChain is the two-state chain of Hwang and Kim, as Chau (2012) uses it: every pair of nodes
// is connected or not, and all pairs share the two probabilities of changing.
type markovChain struct {
	connected, broke int64 // steps that a pair began connected, and how many of them ended otherwise
	apart, formed    int64
}

// learn counts one step of every pair among some nodes.
func (m *markovChain) learn(before, after graph, nodes int) {
	kept := before.shared(after)
	m.connected += int64(len(before))
	m.broke += int64(len(before) - kept)
	m.apart += int64(nodes)*int64(nodes-1)/2 - int64(len(before))
	m.formed += int64(len(after) - kept)
}

// predict gives each pair its more likely next state; on a tie it stays as it is. The nodes are in order.
func (m *markovChain) predict(now graph, nodes []world.Entity) (next graph) {
	linksBreak, linksForm := 2*m.broke > m.connected, 2*m.formed > m.apart
	switch {
	case !linksForm && linksBreak:
		return nil
	case !linksForm:
		return now
	}
	for i, a := range nodes {
		for _, b := range nodes[i+1:] {
			if l := linkOf(a, b); !linksBreak || !now.has(l) {
				next = append(next, l)
			}
		}
	}
	return next
}
