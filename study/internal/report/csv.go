// Package report writes a study's results for people and for their tools: CSV, HTML and plain tables.
package report

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"

	"manetsim/study/internal/analysis"
	"manetsim/study/internal/plan"
	"manetsim/study/internal/stats"
	"manetsim/study/internal/store"
)

// exact writes a number in full, and nothing for one that does not exist.
func exact(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// escapeFormula puts an apostrophe before text that a spreadsheet would take for a formula.
func escapeFormula(text string) string {
	trimmed := strings.TrimSpace(text)
	if _, err := strconv.ParseFloat(text, 64); err != nil && trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + text
	}
	return text
}

func encode(rows [][]string) []byte {
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	for _, row := range rows {
		for i := range row {
			row[i] = escapeFormula(row[i])
		}
		_ = w.Write(row) // a buffer takes everything
	}
	w.Flush()
	return out.Bytes()
}

// header puts the varied keys before other columns. An axis is renamed if its name is one of those.
func header(p *plan.Plan, others ...string) (row []string) {
	for _, axis := range p.Axes {
		for _, name := range append([]string{axis.Name}, axis.Keys...) {
			for slices.Contains(others, name) || slices.Contains(row, name) {
				name = "axis." + name
			}
			row = append(row, name)
		}
	}
	return append(row, others...)
}

func place(p *plan.Plan, cell int) (row []string) {
	for i, axis := range p.Axes {
		point := axis.Points[p.Cells[cell].At[i]]
		row = append(row, point.Name)
		for key := range axis.Keys {
			row = append(row, point.KeyValue(key))
		}
	}
	return row
}

// Runs returns runs.csv: a row for each run that finished.
func Runs(r *analysis.Results) []byte {
	names := []string{"seed"}
	for _, m := range r.Columns {
		names = append(names, m.Name)
	}
	if r.Kind == store.Simulate {
		names = append(names, "fingerprint")
	}
	rows := [][]string{header(r.Plan, names...)}
	for cell, runs := range r.Runs {
		for _, run := range runs {
			if run.Record == nil {
				continue
			}
			row := append(place(r.Plan, cell), strconv.FormatUint(run.Seed, 10))
			for _, m := range r.Columns {
				row = append(row, exact(r.Value(m, run)))
			}
			if r.Kind == store.Simulate {
				row = append(row, run.Record.Fingerprint)
			}
			rows = append(rows, row)
		}
	}
	return encode(rows)
}

func exactly(e stats.Estimate) []string { return []string{exact(e.Value), exact(e.Low), exact(e.High)} }

// Summary returns summary.csv: a row for each metric in each cell.
func Summary(r *analysis.Results) []byte {
	rows := [][]string{header(r.Plan, "metric", "n", "mean", "sd", "ci95_low", "ci95_high",
		"diff_n", "diff", "diff_ci95_low", "diff_ci95_high", "published")}
	for cell := range r.Cells {
		for _, m := range r.Columns {
			s := r.Summarise(m, cell)
			rows = append(rows, slices.Concat(place(r.Plan, cell),
				[]string{m.Name, strconv.Itoa(s.Seeds), exact(s.Value), exact(s.Deviation), exact(s.Low), exact(s.High), strconv.Itoa(s.Difference.Seeds)},
				exactly(s.Difference), []string{exact(s.Published.Value)}))
		}
	}
	return encode(rows)
}

// Claims returns claims.csv: a row for each check of each claim, under the reading that decides its verdict.
func Claims(judgements []analysis.Judgement) []byte {
	rows := [][]string{{
		"claim", "says", "claim_verdict", "metric", "statistic", "check", "min", "max", "n", "value", "ci95_low", "ci95_high", "published", "verdict",
		"claim_kind", "kind", "origin", "published_ci95_low", "published_ci95_high", "other_readings",
	}}
	for _, j := range judgements {
		others := strings.Join(otherReadings(&j), "; ")
		for _, f := range j.Findings {
			rows = append(rows, slices.Concat(
				[]string{j.ID, j.Says, j.Weakest.Verdict.String(), j.Metric.Name, string(j.Statistic), f.Label, exact(j.Min), exact(j.Max), strconv.Itoa(f.Ours.Seeds)},
				exactly(f.Ours), []string{exact(f.Published.Value), f.Verdict.String()},
				[]string{string(j.Kind), string(f.Kind), string(j.Origin), exact(f.Published.Low), exact(f.Published.High), others}))
		}
	}
	return encode(rows)
}
