package energy

import (
	"slices"

	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// tieRule says which of several equally good copies is chosen. The thesis does not say.
type tieRule string

const (
	firstCopy tieRule = "first"
	lastCopy  tieRule = "last"
)

// choice holds the copies of one request that have reached its destination. A node relays a request
// only once, so each copy has come from a different neighbour.
type choice struct {
	copies   []aodv.Incoming
	deadline *world.Timer
	ties     tieRule
}

func bottleneck(in *aodv.Incoming) world.Time { return in.Extension.(*header).bottleneck }

// best returns the copy whose weakest relay lasts longest.
func (c *choice) best() *aodv.Incoming {
	best := &c.copies[0]
	for i := range c.copies {
		if own := bottleneck(&c.copies[i]); own > bottleneck(best) || own == bottleneck(best) && c.ties == lastCopy {
			best = &c.copies[i]
		}
	}
	return best
}

// collectCopy takes the requests that are for this node, and leaves the others to the engine.
func (r *router) collectCopy(in *aodv.Incoming) (handled bool) {
	if in.Destination != r.node.ID() {
		return false
	}
	var c *choice
	i := slices.IndexFunc(r.choices, func(c *choice) bool { return c.copies[0].Origin == in.Origin && c.copies[0].ID == in.ID })
	switch {
	case i >= 0:
		c = r.choices[i]
	case in.Duplicate:
		return true // the choice has already been made
	default:
		c = &choice{ties: r.params.Ties}
		c.deadline = r.node.NewTimer(func() { r.choose(c) })
		c.deadline.After(r.params.ChoiceWait)
		r.choices = append(r.choices, c)
	}
	c.copies = append(c.copies, *in)
	if len(c.copies) == r.params.ChoiceCopies {
		r.choose(c)
	}
	return true
}

// choose replies to the best copy, as AODV would if it were the only one.
func (r *router) choose(c *choice) {
	c.deadline.Stop()
	r.choices, r.lastChoice = slices.DeleteFunc(r.choices, func(open *choice) bool { return open == c }), c
	if best := c.best(); r.engine.LearnOrigin(best) != nil {
		r.engine.Answer(best)
	}
}
