package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	"manetsim/study/internal/analysis"
	"manetsim/study/internal/figure"
	"manetsim/study/internal/plan"
	"manetsim/study/internal/stats"
)

//go:embed report.html
var pageTemplate string

// Page is what report.html shows. Nothing in it depends on where, when or how fast the runs were done.
type Page struct {
	*analysis.Results
	Program    string // its name and version
	Warnings   []string
	Failures   []string
	Judgements []analysis.Judgement
	Figures    []Drawn
	Settings   *Settings
	// Command returns the command that repeats a run from the study's folder.
	Command func(analysis.Run) string
}

// Drawn is a figure and its SVG.
type Drawn struct {
	*figure.Figure
	Image []byte
}

// HTML returns report.html, which needs no other file.
func (p *Page) HTML() ([]byte, error) {
	t, err := template.New("report").Funcs(template.FuncMap{
		"plusMinus": plusMinus, "bracketed": bracketed, "required": required, "tally": tally,
		"ourSpan": ourSpan, "publishedSpan": publishedSpan, "verdictWithKind": verdictWithKind, "otherReadings": otherReadings, "provenance": provenance,
		"statistic": func(c *plan.Claim) string { return statistic(p.Results, c) },
		"exists":    func(x float64) bool { return !math.IsNaN(x) },
		"signed":    signed,
		// The SVG writer has escaped the text in it.
		"image": func(d Drawn) template.HTML { return template.HTML(d.Image) },
	}).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, p)
	return out.Bytes(), err
}

func signed(e stats.Estimate) string {
	if e.Value > 0 {
		return "+" + plusMinus(e)
	}
	return plusMinus(e)
}

// Title names the study.
func (p *Page) Title() string { return cmp.Or(p.Name, "Study") }

// BaselineName is empty if nothing is compared.
func (p *Page) BaselineName() string {
	if p.Compared < 0 {
		return ""
	}
	return p.Describe(p.All().Without(p.otherAxes(p.Compared)...).At(p.Compared, p.Baseline))
}

func (p *Page) otherAxes(than int) (axes []int) {
	for axis := range p.Axes {
		if axis != than {
			axes = append(axes, axis)
		}
	}
	return axes
}

// VerdictCounts writes how the claims came out.
func (p *Page) VerdictCounts() string {
	var all analysis.Outcome
	for _, j := range p.Judgements {
		all.Findings = append(all.Findings, j.Weakest)
	}
	return tally(&all)
}

// Claims returns the judgements, or only the main ones. If none is marked as such, the first is.
func (p *Page) Claims(mainOnly bool) (list []*analysis.Judgement) {
	anyMain := slices.ContainsFunc(p.Judgements, func(j analysis.Judgement) bool { return j.Main })
	for i := range p.Judgements {
		if j := &p.Judgements[i]; !mainOnly || j.Main || !anyMain && i == 0 {
			list = append(list, j)
		}
	}
	return list
}

// Overview is the main result of a study that has no claims: its first metric at each point of the
// compared axis, as a mean over the other axes.
type Overview struct {
	Title string
	Means []string
}

// Overview returns nil if the points have different cells, whose means could not be compared.
func (p *Page) Overview() *Overview {
	headline := p.Headline()
	if len(headline) == 0 {
		return nil
	}
	o, parts := &Overview{Title: p.Label(headline[0])}, p.All().Split(p.otherAxes(p.Compared)...)
	cells := len(p.CellsIn(parts[0]))
	if cells > 1 {
		o.Title += fmt.Sprintf(", as a mean over %d combinations", cells)
	}
	for _, s := range parts {
		if cells == 0 || len(p.CellsIn(s)) != cells {
			return nil
		}
		mean := plusMinus(p.Measure(p.Ours(headline[0]), plan.Measure{Metric: headline[0]}, s).Mean())
		o.Means = append(o.Means, strings.TrimPrefix(p.Describe(s)+": "+mean, ": "))
	}
	return o
}

// Table is one metric in every cell.
type Table struct {
	Title                 string
	RowHeads, ColumnHeads []string
	Rows                  []Row
}

// Row has an entry for each point of the compared axis; nil where a cell is skipped.
type Row struct {
	Heads   []string
	Entries []*Entry
}

// Entry is one cell of the study in a table.
type Entry struct {
	analysis.Summary
	Cell int
}

// Differs reports whether the interval of the difference from the baseline leaves out zero.
func (e *Entry) Differs() bool { return e.Difference.Low > 0 || e.Difference.High < 0 }

// Tables returns a table for each headline metric, with the compared axis across it if that fits.
func (p *Page) Tables() (tables []Table) {
	const mostColumns = 12
	across := p.Compared
	if len(p.Axes) < 2 || len(p.Axes[across].Points) > mostColumns {
		across = -1
	}
	for _, m := range p.Headline() {
		tables = append(tables, p.table(m, across))
	}
	return tables
}

func (p *Page) table(m *plan.Metric, across int) Table {
	t, down := Table{Title: p.Label(m), ColumnHeads: []string{"Mean"}}, p.otherAxes(across)
	for _, axis := range down {
		t.RowHeads = append(t.RowHeads, p.Axes[axis].Label)
	}
	if across >= 0 {
		t.ColumnHeads = nil
		for point := range p.Axes[across].Points {
			t.ColumnHeads = append(t.ColumnHeads, cmp.Or(p.Describe(p.All().At(across, point)), p.Axes[across].Points[point].Name))
		}
	}
	for _, s := range p.All().Split(across) {
		var row Row
		for _, axis := range down {
			row.Heads = append(row.Heads, p.Axes[axis].Points[s[axis][0]].Name)
		}
		for _, one := range s.Split() {
			var entry *Entry
			for _, cell := range p.CellsIn(one) {
				entry = &Entry{p.Summarise(m, cell), cell}
			}
			row.Entries = append(row.Entries, entry)
		}
		if slices.ContainsFunc(row.Entries, func(e *Entry) bool { return e != nil }) {
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// Repeat says how to do a cell's runs again.
type Repeat struct {
	Name, Seeds, Command string
	Changes              []string
}

// Repeats has an item for each cell.
func (p *Page) Repeats() (list []Repeat) {
	for cell, runs := range p.Runs {
		list = append(list, Repeat{
			Name:    cmp.Or(p.Describe(p.Cells[cell].Selection()), "The level"),
			Seeds:   fmt.Sprintf("seeds %d to %d", runs[0].Seed, runs[len(runs)-1].Seed),
			Command: p.Command(runs[0]), Changes: p.Settings.changes[cell],
		})
	}
	return list
}
