package olsr

import (
	"cmp"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// workspace is scratch memory that all the nodes of a run use in turn, mainly to choose their multipoint relays.
type workspace struct {
	// providers tells, for each node by id, how many candidates reach it. It is 0 for a node that is
	// covered or out of reach, and isNeighbour for a symmetric neighbour.
	providers  []int32
	candidates []candidate
	reached    []netstack.NodeID // the candidates' lists, end to end

	twoHops []twoHop // a link's list while a HELLO is merged into it
}

const isNeighbour = -1

// candidate is a willing symmetric neighbour.
type candidate struct {
	link     *link
	from, to int // its strict 2-hop neighbours in reached; their number is D(y)
}

// selectMPRs marks a small set of neighbours through which every strict 2-hop neighbour is reached (8.3.1).
func (w *workspace) selectMPRs(links []*link, now world.Time) {
	w.findCandidates(links, now)
	soleProvider := func(node netstack.NodeID) bool { return w.providers[node] == 1 }
	for _, c := range w.candidates {
		if c.link.willingness == willAlways || slices.ContainsFunc(w.reached[c.from:c.to], soleProvider) {
			w.choose(c)
		}
	}
	for best, found := w.bestCandidate(); found; best, found = w.bestCandidate() {
		w.choose(best)
	}
	for _, l := range links {
		*grownTo(&w.providers, l.neighbour) = 0
	}
}

func (w *workspace) findCandidates(links []*link, now world.Time) {
	w.candidates, w.reached = w.candidates[:0], w.reached[:0]
	for _, l := range links {
		l.isMPR = false
		if l.symmetric {
			*grownTo(&w.providers, l.neighbour) = isNeighbour
		}
	}
	for _, l := range links {
		if !l.symmetric || l.willingness == willNever {
			continue
		}
		from := len(w.reached)
		for _, t := range l.twoHops {
			if providers := grownTo(&w.providers, t.node); t.until > now && *providers != isNeighbour {
				*providers++
				w.reached = append(w.reached, t.node)
			}
		}
		w.candidates = append(w.candidates, candidate{l, from, len(w.reached)})
	}
}

func (w *workspace) choose(c candidate) {
	c.link.isMPR = true
	for _, node := range w.reached[c.from:c.to] {
		w.providers[node] = 0
	}
}

// bestCandidate prefers the highest willingness, then the most uncovered nodes, then the most 2-hop
// neighbours in all. One that would cover nothing new is left out.
func (w *workspace) bestCandidate() (best candidate, found bool) {
	bestReach := 0
	for _, c := range w.candidates {
		reach := 0
		for _, node := range w.reached[c.from:c.to] {
			reach += min(int(w.providers[node]), 1)
		}
		if reach > 0 && (!found || cmp.Or(c.link.willingness-best.link.willingness, reach-bestReach, (c.to-c.from)-(best.to-best.from)) > 0) {
			best, bestReach, found = c, reach, true
		}
	}
	return best, found
}
