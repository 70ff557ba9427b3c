// Package analysis turns a study's records into estimates, verdicts and warnings.
package analysis

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"manetsim/entities/metrics"
	"manetsim/levels/document"
	"manetsim/study/internal/formula"
	"manetsim/study/internal/plan"
	"manetsim/study/internal/stats"
	"manetsim/study/internal/store"
)

// Run is one run and how it ended.
type Run struct {
	store.Run
	Record  *store.Record // nil if it did not finish
	Failure string        // empty if it was cut off from outside
}

// Results is a study with its runs.
type Results struct {
	*plan.Plan
	Runs [][]Run // by cell, then seed
	// Columns are the metrics of the CSV files: those that the runs report, then the derived ones.
	Columns []*plan.Metric

	reported map[string]metrics.Scalar // by name in lower case
}

// New gathers the metrics that any of the runs reports.
func New(p *plan.Plan, runs [][]Run) *Results {
	r := &Results{Plan: p, Runs: runs, reported: map[string]metrics.Scalar{}}
	var names []string
	for _, run := range slices.Concat(runs...) {
		for i := 0; run.Record != nil && i < len(run.Record.Scalars); i++ {
			scalar := run.Record.Scalars[i]
			if _, known := r.reported[strings.ToLower(scalar.Name)]; !known {
				r.reported[strings.ToLower(scalar.Name)], names = scalar, append(names, scalar.Name)
			}
		}
	}
	if p.Kind == store.Simulate {
		slices.Sort(names[min(len(new(metrics.Result).Scalars()), len(names)):])
	}
	for _, name := range names {
		if metrics.MayBeRedefined(name) && slices.ContainsFunc(p.Metrics, func(m *plan.Metric) bool { return m.Derived && m.Name == name }) {
			delete(r.reported, name)
			continue
		}
		column := &plan.Metric{Name: name, Formula: formula.Metric(strings.ToLower(name))}
		if i := slices.IndexFunc(p.Metrics, func(m *plan.Metric) bool { return strings.EqualFold(m.Name, name) }); i >= 0 {
			column.Label = p.Metrics[i].Label
		}
		r.Columns = append(r.Columns, column)
	}
	for _, m := range p.Metrics {
		if m.Derived {
			r.Columns = append(r.Columns, m)
		}
	}
	return r
}

// Label names a metric for people, with its unit.
func (r *Results) Label(m *plan.Metric) string {
	return cmp.Or(m.Label, r.reported[strings.ToLower(m.Name)].Label, m.Name)
}

// isPart reports whether a name is of a part of a total, which is 0 if no run has any.
func isPart(name string) bool {
	return strings.HasPrefix(name, "dropped.") || strings.HasPrefix(name, "routing_tx.")
}

// unreported calls visit with each name that the study reads as a plain metric and no run reports.
func (r *Results) unreported(visit func(name string, origin document.Origin)) {
	seen := map[string]bool{}
	for _, m := range r.Metrics {
		for _, reference := range m.Formula.References {
			if _, known := r.reported[reference.Name]; !known && len(r.reported) > 0 && reference.Use == formula.Plain && !seen[reference.Name] {
				seen[reference.Name] = true
				visit(reference.Name, m.Origin)
			}
		}
	}
}

// CheckMetrics reports the metrics that the study got wrong. Only the runs can show them, because
// protocols have metrics of their own.
func (r *Results) CheckMetrics() (err error) {
	var names []string
	for _, column := range r.Columns {
		names = append(names, column.Name)
		if _, taken := r.reported[column.Name]; taken && column.Derived {
			err = errors.Join(err, &document.Error{Origin: column.Origin, Key: column.Name, Cause: "the runs report a metric of this name; give the formula another"})
		}
	}
	r.unreported(func(name string, origin document.Origin) {
		cause := "no run reports this metric" + document.Suggest(name, names)
		if slices.Contains(names, name) {
			cause = "a formula can only use those above it"
		}
		if !isPart(name) {
			err = errors.Join(err, &document.Error{Origin: origin, Key: name, Cause: cause})
		}
	})
	return err
}

// Value returns a metric in a run, or NaN.
func (r *Results) Value(m *plan.Metric, run Run) float64 {
	if run.Record == nil {
		return math.NaN()
	}
	return m.Formula.Value(view{run.Record, r})
}

// view is a record as formulas read it.
type view struct {
	*store.Record
	results *Results
}

func (v view) Scalar(name string) float64 {
	for _, scalar := range v.Scalars {
		if len(scalar.Name) == len(name) && strings.EqualFold(scalar.Name, name) {
			return store.Number(scalar.Value)
		}
	}
	if v.results.reported[name].Sparse || isPart(name) {
		return 0
	}
	return math.NaN()
}

func (v view) At(name string, seconds float64) float64 {
	i, _ := slices.BinarySearchFunc(v.Timeline, seconds, func(s metrics.Sample, t float64) int { return cmp.Compare(s.TimeS, t) })
	if i == len(v.Timeline) {
		return math.NaN()
	}
	return store.Timelines()[name].Read(v.Timeline[i])
}

func (v view) Nth(name string, rank int) float64 {
	if rank > len(v.Ranked[name]) {
		return math.NaN()
	}
	return v.Ranked[name][rank-1]
}

// Source gives a sample for each cell: ours, or the published runs, of which a published mean is one.
type Source func(cell int) stats.Sample

// Reading returns the source that reads a number from each run.
func (r *Results) Reading(read func(formula.Run) float64) Source {
	return func(cell int) stats.Sample {
		sample := make(stats.Sample, r.Seeds)
		for i, run := range r.Runs[cell] {
			sample[i] = math.NaN()
			if run.Record != nil {
				sample[i] = read(view{run.Record, r})
			}
		}
		return sample
	}
}

// Ours returns the source of a metric's simulated values.
func (r *Results) Ours(m *plan.Metric) Source { return r.Reading(m.Formula.Value) }

// Theirs returns the source of a metric's published values.
func (r *Results) Theirs(m *plan.Metric) Source {
	return func(cell int) stats.Sample { return r.PublishedRuns(strings.ToLower(m.Name), cell) }
}

// Measure returns a measure's sample at a selection, for which it must exist.
func (r *Results) Measure(source Source, m plan.Measure, s plan.Selection) stats.Sample {
	mean := func(s plan.Selection) stats.Sample {
		var samples []stats.Sample
		for _, cell := range r.CellsIn(s) {
			samples = append(samples, source(cell))
		}
		return stats.Average(samples)
	}
	switch {
	case m.DivideBy != nil:
		return mean(s).Over(mean(s.With(m.DivideBy)))
	case m.Subtract != nil:
		return mean(s).Minus(mean(s.With(m.Subtract)))
	}
	return mean(s)
}

// Summary is a metric in a cell.
type Summary struct {
	stats.Estimate
	Deviation float64
	// Difference is the paired difference from the baseline. It has no seeds in the baseline itself.
	Difference stats.Estimate
	Published  stats.Estimate
}

// Summarise sums up a metric in a cell.
func (r *Results) Summarise(m *plan.Metric, cell int) Summary {
	ours := r.Ours(m)
	sample, differences := ours(cell), stats.Sample(nil)
	if r.Compared >= 0 {
		baseline := r.CellsIn(r.Cells[cell].Selection().At(r.Compared, r.Baseline))
		if len(baseline) == 1 && baseline[0] != cell {
			differences = sample.Minus(ours(baseline[0]))
		}
	}
	return Summary{sample.Mean(), sample.Deviation(), differences.Mean(), r.Theirs(m)(cell).Mean()}
}

// Headline returns the metrics that the study's plots and claims are about, or if it has none the usual ones.
func (r *Results) Headline() (list []*plan.Metric) {
	add := func(m *plan.Metric) {
		if !slices.ContainsFunc(list, func(other *plan.Metric) bool { return strings.EqualFold(other.Name, m.Name) }) {
			list = append(list, m)
		}
	}
	for _, plot := range r.Plots {
		for _, m := range plot.Metrics {
			if plot.Domain == plan.AlongAxis {
				add(m)
			}
		}
	}
	chosen := len(list) > 0
	for _, m := range r.Columns {
		if !chosen && (r.Kind == store.Predict || m.Derived || slices.Contains([]string{"pdr", "mean_delay_s", "nrl", "throughput_bps"}, m.Name)) {
			add(m)
		}
	}
	for _, claim := range r.Claims {
		add(claim.Metric)
	}
	for _, m := range r.Metrics {
		for cell := range r.Cells {
			if !math.IsNaN(r.PublishedValue(m.Name, cell)) {
				add(m)
			}
		}
	}
	return list
}
