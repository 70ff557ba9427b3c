package analysis

import (
	"math"
	"slices"

	"manetsim/study/internal/plan"
	"manetsim/study/internal/stats"
)

// Verdict is what the intervals say of a claim. A worse verdict has a greater value.
type Verdict int

// The verdicts.
const (
	Holds Verdict = iota
	Inconclusive
	Fails
)

func (v Verdict) String() string { return [...]string{"holds", "inconclusive", "fails"}[v] }

// Finding is the outcome of one check.
type Finding struct {
	Label string
	Ours  stats.Estimate
	// Published is the same statistic of the published values. It has an interval if they are single runs.
	Published stats.Estimate
	Verdict   Verdict
	Kind      Kind
}

// Outcome is that of a claim under one reading, which is as good as the worst of its findings.
type Outcome struct {
	Findings []Finding
	Weakest  Finding
	Kind     Kind
}

// Judgement is the outcome of a claim, and beside it those under its other readings.
type Judgement struct {
	*plan.Claim
	Outcome
	Others []OtherReading
}

// OtherReading is a claim's outcome under a reading that does not decide its verdict.
type OtherReading struct {
	Name string
	Outcome
}

// Count returns how many findings have a verdict.
func (o *Outcome) Count(v Verdict) (count int) {
	for _, f := range o.Findings {
		if f.Verdict == v {
			count++
		}
	}
	return count
}

// Judge tests every claim.
func (r *Results) Judge() []Judgement {
	judgements := make([]Judgement, len(r.Claims))
	for i := range r.Claims {
		claim := &r.Claims[i]
		j := Judgement{Claim: claim, Outcome: r.test(claim, claim.Checks)}
		for _, reading := range claim.OtherReadings {
			j.Others = append(j.Others, OtherReading{reading.Name, r.test(claim, reading.Checks)})
		}
		j.decideKind()
		judgements[i] = j
	}
	return judgements
}

func (r *Results) test(claim *plan.Claim, checks []plan.Check) (o Outcome) {
	for _, check := range checks {
		ours, theirs := r.terms(r.Ours(claim.Metric), claim, check), r.terms(r.Theirs(claim.Metric), claim, check)
		f := Finding{Label: check.Label, Published: estimate(theirs, claim, check)}
		if claim.FromPublished {
			f.Ours = stats.Unpaired(ours[0], theirs[0])
		} else {
			f.Ours = estimate(ours, claim, check)
		}
		f.Verdict = verdict(claim, f.Ours)
		f.Kind = kindOf(claim, f, ours)
		o.Findings = append(o.Findings, f)
	}
	o.Weakest = slices.MaxFunc(o.Findings, func(a, b Finding) int {
		if a.Verdict != b.Verdict {
			return int(a.Verdict - b.Verdict)
		}
		if excess(claim, a.Ours.Value) > excess(claim, b.Ours.Value) {
			return 1
		}
		return -1
	})
	o.Kind = o.kindOfAll()
	return o
}

// excess is how far a value lies outside a claim's range; inside, it is negative.
func excess(claim *plan.Claim, x float64) float64 {
	if math.IsNaN(x) {
		return math.Inf(1)
	}
	return max(claim.Min-x, x-claim.Max)
}

func (r *Results) terms(source Source, claim *plan.Claim, check plan.Check) []stats.Sample {
	terms := make([]stats.Sample, len(check.Terms))
	for i, s := range check.Terms {
		terms[i] = r.Measure(source, claim.Measure, s)
	}
	return terms
}

func estimate(terms []stats.Sample, claim *plan.Claim, check plan.Check) stats.Estimate {
	switch claim.Statistic {
	case plan.Difference:
		return terms[0].Minus(terms[1]).Mean()
	case plan.Ratio:
		return stats.Ratio(terms[0], terms[1])
	case plan.Slope:
		return stats.Slopes(check.X, terms).Mean()
	}
	return terms[0].Mean()
}

func verdict(claim *plan.Claim, e stats.Estimate) Verdict {
	switch {
	case e.High < claim.Min || e.Low > claim.Max, claim.Strict && (e.High == claim.Min || e.Low == claim.Max):
		return Fails
	case e.Low > claim.Min && e.High < claim.Max, !claim.Strict && e.Low >= claim.Min && e.High <= claim.Max:
		return Holds
	}
	return Inconclusive
}
