package predictors

import (
	"slices"

	"manetsim/world"
)

// oracle reads the true future paths.
type oracle struct {
	space     *world.Space
	ranges    Ranges
	lookahead world.Time
	cache     [][]cachedBreak // by the lower node of each pair
}

// cachedBreak is a break that has been worked out. Until validUntil, working it out again gives the
// same result, so one question never changes the answer to a later one.
type cachedBreak struct {
	other              world.Entity
	breaks, validUntil world.Time
}

// NewOracle returns the perfect predictor. Random paths have no end, so it reads between one and
// two lookaheads of them, and a link that outlasts what it has read is taken to end there.
func NewOracle(space *world.Space, reach world.Metres, lookahead world.Time) Breaks {
	return NewOracleWith(space, sameRange(reach), lookahead)
}

// NewOracleWith is NewOracle for links whose ranges differ.
func NewOracleWith(space *world.Space, ranges Ranges, lookahead world.Time) Breaks {
	return &oracle{space: space, ranges: ranges, lookahead: lookahead}
}

func (o *oracle) Follow(node world.Entity) {
	for len(o.cache) <= int(node) {
		o.cache = append(o.cache, nil)
	}
}

func (o *oracle) Moved(node world.Entity) {
	for low, cache := range o.cache {
		o.cache[low] = slices.DeleteFunc(cache, func(a cachedBreak) bool { return low == int(node) || a.other == node })
	}
}

func (o *oracle) Break(a, b world.Entity) world.Time {
	low, high, now := min(a, b), max(a, b), o.space.Now()
	for _, known := range o.cache[low] {
		if known.other == high && known.validUntil > now {
			return known.breaks
		}
	}
	// The limit is the same for all links, so that a link does not seem to last longer because it was asked about later.
	nextRead := now - now%o.lookahead + o.lookahead
	breaks := o.findBreak(low, high, nextRead+o.lookahead)
	cache := slices.DeleteFunc(o.cache[low], func(a cachedBreak) bool { return a.validUntil <= now })
	o.cache[low] = append(cache, cachedBreak{high, breaks, min(breaks, nextRead)})
	return breaks
}

// findBreak goes through the periods in which neither node turns.
func (o *oracle) findBreak(a, b world.Entity, limit world.Time) world.Time {
	now, reach := o.space.Now(), o.ranges(a, b)
	for aheadA, aheadB := 0, 0; ; {
		legA, legB := o.space.LegAhead(a, aheadA), o.space.LegAhead(b, aheadB)
		start, end := max(legA.Start, legB.Start), min(legA.End, legB.End)
		if from := max(start, now); from < end && beyond(legB.At(from).Sub(legA.At(from)), reach) {
			return min(from, limit) // a jump, or they are apart already
		}
		exit := later(start, exitAfter(legB.At(start).Sub(legA.At(start)), legB.Velocity.Sub(legA.Velocity), reach))
		switch {
		case end >= world.Never:
			return exit
		case exit < end && start < end:
			return min(exit, limit)
		case end >= limit:
			return limit
		case legA.End == end:
			aheadA++
		default:
			aheadB++
		}
	}
}

func (o *oracle) Path(node world.Entity, span world.Time) []world.Vec {
	const mostLegs = 500
	path, until := []world.Vec{o.space.Position(node)}, o.space.Now()+span
	for leg := range o.space.Future(node) {
		path = append(path, leg.At(min(leg.End, until)))
		if leg.End >= until || len(path) > mostLegs {
			break
		}
	}
	return slices.Compact(path)
}
