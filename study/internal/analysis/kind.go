package analysis

import (
	"math"
	"slices"

	"manetsim/study/internal/plan"
	"manetsim/study/internal/stats"
)

// Kind says in what way a result differs from a claim. It is empty if there is no such difference.
type Kind string

// The kinds.
const (
	OppositeDirection Kind = "opposite direction"
	NoClearEffect     Kind = "no clear effect"
	AnotherSize       Kind = "same direction, another size"
	DependsOnReading  Kind = "depends on our reading"
	NotTestable       Kind = "not testable"
)

// kindOf returns the kind of one check, given the samples that its statistic was made of.
func kindOf(claim *plan.Claim, f Finding, terms []stats.Sample) Kind {
	switch {
	case f.Verdict == Holds:
		return ""
	case math.IsNaN(f.Ours.Value), len(terms) > 1 && !anyEvents(terms):
		return NotTestable
	case f.Verdict == Inconclusive:
		return ""
	}
	claimed, level := claimedDirection(claim)
	switch {
	case claimed == 0:
		return AnotherSize
	case f.Ours.Low <= level && level <= f.Ours.High:
		return NoClearEffect
	case claimed*(f.Ours.Value-level) < 0:
		return OppositeDirection
	}
	return AnotherSize
}

func anyEvents(terms []stats.Sample) bool {
	return slices.ContainsFunc(slices.Concat(terms...), func(x float64) bool { return x != 0 && !math.IsNaN(x) })
}

// claimedDirection returns the value that means no effect, and +1 or -1 for the side of it on which
// the claimed range lies. That is 0 if the range has both sides, or is about a size alone.
func claimedDirection(claim *plan.Claim) (direction, level float64) {
	if claim.Statistic == plan.Ratio || claim.Statistic == plan.Value && claim.DivideBy != nil {
		level = 1
	}
	// A plain value has a direction only if it is a comparison already, or is claimed to have a sign.
	signed := claim.DivideBy != nil || claim.Subtract != nil || claim.Min == 0 && math.IsInf(claim.Max, 1) || claim.Max == 0 && math.IsInf(claim.Min, -1)
	switch {
	case claim.FromPublished, claim.Statistic == plan.Value && !signed:
		return 0, level
	case claim.Min >= level && claim.Max > level:
		return 1, level
	case claim.Max <= level && claim.Min < level:
		return -1, level
	}
	return 0, level
}

// kindOfAll returns the kind of a claim's checks together. One that is reversed decides it, and
// otherwise most of those that fail do.
func (o *Outcome) kindOfAll() Kind {
	count := map[Kind]int{}
	for _, f := range o.Findings {
		if f.Verdict == o.Weakest.Verdict {
			count[f.Kind]++
		}
	}
	switch {
	case count[OppositeDirection] > 0:
		return OppositeDirection
	case count[NoClearEffect] > count[AnotherSize]:
		return NoClearEffect
	case count[AnotherSize] > 0:
		return AnotherSize
	case count[""] == 0:
		return NotTestable
	}
	return ""
}

// refutes reports whether a check that could be tested fails.
func (o *Outcome) refutes() bool {
	return slices.ContainsFunc(o.Findings, func(f Finding) bool { return f.Verdict == Fails && f.Kind != NotTestable })
}

// supports reports whether no check fails and most estimates are in the claimed range.
func (o *Outcome) supports(claim *plan.Claim) bool {
	inRange := 0
	for _, f := range o.Findings {
		if f.Kind == "" && excess(claim, f.Ours.Value) <= 0 {
			inRange++
		}
	}
	return !o.refutes() && 2*inRange > len(o.Findings)
}

// decideKind makes a claim's kind DependsOnReading if one reading refutes it and another supports it,
// or if it narrowly misses bounds that are our own.
func (j *Judgement) decideKind() {
	all := []*Outcome{&j.Outcome}
	for i := range j.Others {
		all = append(all, &j.Others[i].Outcome)
	}
	divided := slices.ContainsFunc(all, (*Outcome).refutes) && slices.ContainsFunc(all, func(o *Outcome) bool { return o.supports(j.Claim) })
	if divided || j.OurBounds && j.Kind == AnotherSize && j.missesNarrowly() {
		j.Kind = DependsOnReading
	}
}

// missesNarrowly reports whether every estimate is within a quarter of the claimed range's nearer end.
func (j *Judgement) missesNarrowly() bool {
	return !slices.ContainsFunc(j.Findings, func(f Finding) bool {
		nearer := min(max(f.Ours.Value, j.Min), j.Max)
		return math.Abs(f.Ours.Value-nearer) > math.Abs(nearer)/4
	})
}
