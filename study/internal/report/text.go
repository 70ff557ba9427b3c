package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"manetsim/study/internal/analysis"
	"manetsim/study/internal/plan"
	"manetsim/study/internal/stats"
)

// noInterval stands for the decimals of a number that has no interval to go by.
const noInterval = math.MaxInt

// decimals returns how many an interval supports: those that show the first digit of its half-width,
// and the second if the first is 1 or 2. Below zero they round to tens, hundreds and so on.
func decimals(e stats.Estimate) int {
	const most = 12
	half := (e.High - e.Low) / 2
	if !e.Bounded() {
		half = min(e.Value-e.Low, e.High-e.Value) // one end may still be known
	}
	if half > 1e-9*math.Abs(e.Value) && !math.IsInf(half, 0) {
		return min(-int(math.Floor(math.Log10(half/3))), most)
	}
	return noInterval
}

// plain writes an estimate without its interval, to three digits if it has none.
func plain(e stats.Estimate) string {
	if d := decimals(e); d != noInterval || e.Value == math.Trunc(e.Value) {
		return rounded(e.Value, d)
	}
	return rounded(e.Value, 2-int(math.Floor(math.Log10(math.Abs(e.Value)))))
}

// rounded writes a number with some decimals; with noInterval, to four digits.
func rounded(x float64, decimals int) string {
	switch {
	case math.IsNaN(x):
		return "-"
	case math.IsInf(x, 0):
		return strings.Replace(fmt.Sprint(x), "Inf", "∞", 1)
	case decimals != noInterval:
		scale := math.Pow10(decimals)
		return strconv.FormatFloat(math.Round(x*scale)/scale+0, 'f', max(decimals, 0), 64)
	case math.Abs(x) >= 1000:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x+0, 'g', 4, 64)
}

// plusMinus writes an estimate whose interval is symmetric.
func plusMinus(e stats.Estimate) string {
	d := decimals(e)
	if d == noInterval || !e.Bounded() {
		return rounded(e.Value, d)
	}
	return rounded(e.Value, d) + " ± " + rounded((e.High-e.Low)/2, d)
}

func bracketed(e stats.Estimate) string {
	switch d := decimals(e); {
	case e.Seeds == 0 || math.IsNaN(e.Value):
		return "no value"
	case math.IsInf(e.Low, 0) && math.IsInf(e.High, 0):
		return rounded(e.Value, d) + " [no interval]"
	default:
		return fmt.Sprintf("%s [%s, %s]", rounded(e.Value, d), rounded(e.Low, d), rounded(e.High, d))
	}
}

// required writes the range that a claim sets.
func required(c *plan.Claim) string {
	switch low, high := exact(c.Min), exact(c.Max); {
	case c.Strict && high == "":
		return "above " + low
	case c.Strict:
		return "below " + high
	case high == "":
		return "at least " + low
	case low == "":
		return "at most " + high
	default:
		return low + " to " + high
	}
}

// tally writes "18 hold, 2 inconclusive".
func tally(o *analysis.Outcome) string {
	var parts []string
	for v, word := range []string{analysis.Holds: "hold", analysis.Inconclusive: "inconclusive", analysis.Fails: "fail"} {
		if count := o.Count(analysis.Verdict(v)); count == 1 {
			parts = append(parts, "1 "+analysis.Verdict(v).String())
		} else if count > 1 {
			parts = append(parts, fmt.Sprint(count, " ", word))
		}
	}
	return strings.Join(parts, ", ")
}

// span writes the least and the greatest estimate among the findings, or nothing if none has one.
func span(o *analysis.Outcome, read func(analysis.Finding) stats.Estimate) string {
	var estimates []stats.Estimate
	for _, f := range o.Findings {
		if e := read(f); !math.IsNaN(e.Value) {
			estimates = append(estimates, e)
		}
	}
	if estimates == nil {
		return ""
	}
	byValue := func(a, b stats.Estimate) int { return cmp.Compare(a.Value, b.Value) }
	least, greatest := plain(slices.MinFunc(estimates, byValue)), plain(slices.MaxFunc(estimates, byValue))
	if least == greatest {
		return least
	}
	return least + " to " + greatest
}

// ourSpan writes the range of several findings, or the only one with its interval.
func ourSpan(o *analysis.Outcome) string {
	if len(o.Findings) == 1 {
		return bracketed(o.Weakest.Ours)
	}
	return span(o, func(f analysis.Finding) stats.Estimate { return f.Ours })
}

func publishedSpan(o *analysis.Outcome) string {
	return span(o, func(f analysis.Finding) stats.Estimate { return f.Published })
}

// verdictWithKind writes a verdict with its kind.
func verdictWithKind(verdict analysis.Verdict, kind analysis.Kind) string {
	if kind == "" {
		return verdict.String()
	}
	return fmt.Sprintf("%v (%s)", verdict, kind)
}

// otherReadings has a phrase for each reading that does not decide the verdict.
func otherReadings(j *analysis.Judgement) (phrases []string) {
	for _, other := range j.Others {
		phrases = append(phrases, fmt.Sprintf("%s: %s, %s", other.Name, verdictWithKind(other.Weakest.Verdict, other.Kind), cmp.Or(ourSpan(&other.Outcome), "no value")))
	}
	return phrases
}

// provenance says whose claim it is, and whose its bounds are.
func provenance(c *plan.Claim) string {
	whose := map[plan.Origin]string{"author": "the author's claim", "table": "drawn by us from the author's numbers", "ours": "our own claim"}[c.Origin]
	if c.OurBounds {
		return strings.TrimPrefix(whose+", with our bounds", ", ")
	}
	return whose
}

// statistic names the number that a claim is about.
func statistic(r *analysis.Results, c *plan.Claim) string {
	metric := r.Qualify(c.Metric.Name, c.Measure)
	if c.FromPublished {
		return "our " + metric + " minus the published value"
	}
	return fmt.Sprintf("%s of %s", c.Statistic, metric)
}

// MeansTable returns the headline metrics of every cell, for a terminal. A large study gets none.
func MeansTable(r *analysis.Results) [][]string {
	const mostCells, mostMetrics = 200, 6
	if len(r.Cells) > mostCells {
		return nil
	}
	headline := r.Headline()
	headline = headline[:min(len(headline), mostMetrics)]
	rows := make([][]string, 1+len(r.Cells))
	for axis, a := range r.Axes {
		rows[0] = append(rows[0], a.Name)
		for i, cell := range r.Cells {
			rows[i+1] = append(rows[i+1], a.Points[cell.At[axis]].Name)
		}
	}
	for _, m := range headline {
		rows[0] = append(rows[0], m.Name)
		for i := range r.Cells {
			rows[i+1] = append(rows[i+1], plusMinus(r.Ours(m)(i).Mean()))
		}
	}
	return rows
}

// VerdictTable returns each claim with its verdict and the figures behind it, for a terminal.
func VerdictTable(r *analysis.Results, judgements []analysis.Judgement) (rows [][]string) {
	detail := func(text string) { rows = append(rows, []string{"", "", "  " + text}) }
	for _, j := range judgements {
		rows = append(rows, []string{j.ID, j.Weakest.Verdict.String(), j.Says})
		if j.Kind != "" {
			detail("kind: " + string(j.Kind))
		}
		if whose := provenance(j.Claim); whose != "" {
			detail(whose)
		}
		figures := fmt.Sprintf("%s, claimed %s", statistic(r, j.Claim), required(j.Claim))
		if published := publishedSpan(&j.Outcome); published != "" {
			figures += "; published " + published
		}
		which := "ours"
		if len(j.Findings) > 1 {
			figures += fmt.Sprintf("; ours %s (%s)", ourSpan(&j.Outcome), tally(&j.Outcome))
			which = "weakest"
		}
		detail(figures)
		detail(fmt.Sprintf("%s: %s  %s", which, bracketed(j.Weakest.Ours), j.Weakest.Label))
		for _, phrase := range otherReadings(&j) {
			detail("other reading, " + phrase)
		}
	}
	return rows
}
