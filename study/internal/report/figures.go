package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"manetsim/study/internal/analysis"
	"manetsim/study/internal/figure"
	"manetsim/study/internal/formula"
	"manetsim/study/internal/plan"
	"manetsim/study/internal/store"
)

// Limits on what is drawn. The CSV files have the rest.
const (
	panelsPerFigure = 12
	figuresPerPlot  = 10
	mostPoints      = 500 // of a time series or a ranking
	sparsePoints    = 25  // up to here, each has its own marker and error bar
)

// Figures returns the figures of the study's plots, or of the usual ones if it asks for none, and
// a warning for each plot that is not drawn whole.
func Figures(r *analysis.Results) (figures []*figure.Figure, warnings []string) {
	plots := r.Plots
	if plots == nil {
		plots = usualPlots(r)
	}
	taken := map[string]bool{}
	for _, plot := range plots {
		d := drawing{r, plot}
		name := cmp.Or(plan.Slug(plot.Name), d.name())
		panels, complete := d.panels()
		if !complete {
			warnings = append(warnings, fmt.Sprintf("the plot %s is cut to %d panels; use where or mean_over to make fewer", name, len(panels)))
		} else if panels == nil && r.Plots != nil {
			warnings = append(warnings, fmt.Sprintf("the plot %s has no values to draw", name))
		}
		for part := range slices.Chunk(panels, panelsPerFigure) {
			f := d.figure(part)
			f.Name = name
			for i := 2; taken[f.Name]; i++ {
				f.Name = fmt.Sprint(name, "-", i)
			}
			taken[f.Name], figures = true, append(figures, f)
		}
	}
	return figures, warnings
}

func usualPlots(r *analysis.Results) (plots []plan.Plot) {
	add := func(m *plan.Metric, domain plan.Domain) {
		plot := plan.Plot{Scope: plan.Scope{Measure: plan.Measure{Metric: m}, Where: r.All()}, Metrics: []*plan.Metric{m}, Domain: domain, X: -1, Series: -1}
		r.ChooseAxes(&plot)
		plots = append(plots, plot)
	}
	for _, m := range r.Headline() {
		add(m, plan.AlongAxis)
	}
	if slices.ContainsFunc(slices.Concat(r.Runs...), func(run analysis.Run) bool { return run.Record != nil && len(run.Record.Ranked["died_s"]) > 0 }) {
		add(&plan.Metric{Name: "nodes_alive"}, plan.OverTime)
	}
	if r.Kind == store.Simulate && len(r.Cells) <= panelsPerFigure {
		add(&plan.Metric{Name: "delivered"}, plan.OverTime)
	}
	return plots
}

// drawing works out what one plot shows.
type drawing struct {
	*analysis.Results
	plot plan.Plot
}

func (d drawing) name() string {
	name := cmp.Or(plan.Slug(d.plot.Metric.Name), "plot")
	if d.plot.Domain != plan.AlongAxis {
		name += "-by-" + string(d.plot.Domain)
	}
	return name
}

func (d drawing) label(m *plan.Metric) string {
	switch d.plot.Domain {
	case plan.OverTime:
		return strings.Replace(store.Timelines()[m.Name].Label, "interval", d.interval(), 1)
	case plan.ByRank:
		return store.Rankings()[m.Name].Label
	}
	return d.Label(m)
}

// interval gives the length of the timeline's intervals, if it is the same in all of the plot.
func (d drawing) interval() string {
	var lengths []float64
	for _, cell := range d.CellsIn(d.plot.Where) {
		if times := d.positions("", d.Cells[cell].Selection()); len(times) > 0 {
			lengths = append(lengths, times[0])
		}
	}
	lengths = slices.Compact(lengths)
	if len(lengths) == 1 {
		return rounded(lengths[0], noInterval) + " s"
	}
	return "interval"
}

func (d drawing) figure(panels []figure.Panel) *figure.Figure {
	p := d.plot
	f := &figure.Figure{Panels: panels, LogX: p.LogX, LogY: p.LogY, Signed: p.Subtract != nil, YLabel: p.YLabel}
	if len(p.Metrics) == 1 {
		f.YLabel = cmp.Or(f.YLabel, d.Qualify(d.label(p.Metric), p.Measure))
	}
	for _, s := range d.series() {
		f.Series = append(f.Series, s.Series)
	}
	if p.Series >= 0 && !d.SelfExplanatory(p.Series) {
		f.SeriesLabel = d.Axes[p.Series].Label
	}
	switch {
	case p.Domain == plan.OverTime:
		f.XLabel, f.Dense = "Time (s)", true
	case p.Domain == plan.ByRank:
		f.XLabel = store.Rankings()[p.Metric.Name].RankLabel
		f.Dense = slices.ContainsFunc(panels, func(panel figure.Panel) bool { return len(panel.Lines[0].Points) > sparsePoints })
	case p.X < 0:
		f.Categories = []string{" "}
	default:
		f.XLabel = d.Axes[p.X].Label
		for _, point := range p.Where[p.X] {
			if !d.Axes[p.X].Numeric() {
				f.Categories = append(f.Categories, d.Axes[p.X].Points[point].Name)
			}
		}
	}
	f.Caption = d.caption(f)
	return f
}

func (d drawing) caption(f *figure.Figure) string {
	caption := strings.TrimSuffix(cmp.Or(d.plot.Title, f.YLabel, d.name()), ".") + "."
	var fixed []int
	for axis, points := range d.plot.Where {
		if len(points) == 1 && axis != d.plot.X {
			fixed = append(fixed, axis)
		}
	}
	if at := d.title(d.plot.Where, fixed); at != "" {
		caption += " " + at + "."
	}
	for _, axis := range d.plot.MeanOver {
		caption += fmt.Sprintf(" %s is averaged over %d values.", d.Axes[axis].Label, len(d.plot.Where[axis]))
	}
	if d.Seeds == 1 {
		return caption + " There is only one seed, so there are no confidence intervals."
	}
	return caption + fmt.Sprintf(" Each point is the mean of %d seeds, with its 95%% confidence interval.", d.Seeds)
}

// title names a selection's points on some axes.
func (d drawing) title(s plan.Selection, axes []int) string {
	var parts []string
	for _, axis := range axes {
		part := d.Axes[axis].Points[s[axis][0]].Name
		if !d.SelfExplanatory(axis) {
			part = d.Axes[axis].Label + ": " + part
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

// series is one of the plot's metrics, or one point of its series axis.
type series struct {
	figure.Series
	metric *plan.Metric
	point  int
}

func (d drawing) series() (list []series) {
	if axis := d.plot.Series; axis >= 0 {
		for _, point := range d.plot.Where[axis] {
			list = append(list, series{figure.Series{Name: d.Axes[axis].Points[point].Name, Style: point}, d.plot.Metric, point})
		}
		return list
	}
	for i, m := range d.plot.Metrics {
		list = append(list, series{Series: figure.Series{Name: d.label(m), Style: i}, metric: m})
	}
	return list
}

// panels returns those that have something to show, and whether that is all of them.
func (d drawing) panels() (panels []figure.Panel, complete bool) {
	whole := append([]int{d.plot.X, d.plot.Series}, d.plot.MeanOver...)
	var varying []int
	for axis, points := range d.plot.Where {
		if len(points) > 1 && !slices.Contains(whole, axis) {
			varying = append(varying, axis)
		}
	}
	for _, s := range d.plot.Where.Split(whole...) {
		if len(panels) == panelsPerFigure*figuresPerPlot {
			return panels, false
		}
		panel := figure.Panel{Title: d.title(s, varying)}
		// Published lines come first, to lie under ours.
		for _, published := range []bool{true, false} {
			for i, series := range d.series() {
				if d.plot.Series >= 0 {
					s = s.At(d.plot.Series, series.point)
				}
				if points := d.points(series.metric, s, published); len(points) > 0 {
					panel.Lines = append(panel.Lines, figure.Line{Series: i, Published: published, Points: points})
				}
			}
		}
		if panel.Lines != nil {
			panels = append(panels, panel)
		}
	}
	return panels, true
}

func (d drawing) points(m *plan.Metric, s plan.Selection, published bool) (points []figure.Point) {
	source := d.Theirs(m)
	switch {
	case published && (d.plot.HidePublished || d.plot.Domain != plan.AlongAxis):
		return nil
	case d.plot.Domain != plan.AlongAxis:
		points = d.withinRuns(m.Name, s)
	case !published:
		source = d.Ours(m)
		fallthrough
	default:
		points = d.alongAxis(source, s)
	}
	const largestDrawn = 1e100
	return slices.DeleteFunc(points, func(p figure.Point) bool {
		return !(math.Abs(p.Value) < largestDrawn) || p.Bounded() && p.High-p.Low > largestDrawn || d.plot.LogY && p.Value < 1/largestDrawn
	})
}

func (d drawing) alongAxis(source analysis.Source, s plan.Selection) (points []figure.Point) {
	add := func(x float64, at plan.Selection) {
		if d.Exists(d.plot.Measure, at) {
			points = append(points, figure.Point{X: x, Estimate: d.Measure(source, d.plot.Measure, at).Mean()})
		}
	}
	if d.plot.X < 0 {
		add(0, s)
		return points
	}
	for i, point := range s[d.plot.X] {
		x := float64(i)
		if axis := &d.Axes[d.plot.X]; axis.Numeric() {
			x = axis.Position(point)
		}
		add(x, s.At(d.plot.X, point))
	}
	slices.SortFunc(points, func(a, b figure.Point) int { return cmp.Compare(a.X, b.X) })
	return points
}

// withinRuns follows a metric through time or by rank.
func (d drawing) withinRuns(name string, s plan.Selection) (points []figure.Point) {
	if !d.Exists(d.plot.Measure, s) {
		return nil
	}
	positions := d.positions(name, s)
	for i := 0; i < len(positions); i += 1 + len(positions)/mostPoints {
		x := positions[i]
		source := d.Reading(func(run formula.Run) float64 {
			if d.plot.Domain == plan.ByRank {
				return run.Nth(name, int(x))
			}
			return run.At(name, x)
		})
		points = append(points, figure.Point{X: x, Estimate: d.Measure(source, d.plot.Measure, s).Mean()})
	}
	return points
}

// positions returns the times or the ranks that every run of a selection has. Beyond them, a mean
// would be of only the runs that got so far.
func (d drawing) positions(name string, s plan.Selection) (shortest []float64) {
	for _, cell := range d.CellsIn(s) {
		for _, run := range d.Runs[cell] {
			if run.Record == nil {
				continue
			}
			positions := []float64{}
			if d.plot.Domain == plan.ByRank {
				for i := range run.Record.Ranked[name] {
					positions = append(positions, float64(i+1))
				}
			} else {
				for _, sample := range run.Record.Timeline {
					positions = append(positions, sample.TimeS)
				}
			}
			if shortest == nil || len(positions) < len(shortest) {
				shortest = positions
			}
		}
	}
	return shortest
}
