package plan

import (
	"slices"
	"strings"

	"manetsim/levels/document"
	"manetsim/study/internal/formula"
)

// Domain is what lies along a plot's x axis.
type Domain string

// The domains. In a file, any x but the last two names an axis.
const (
	AlongAxis Domain = "axis"
	OverTime  Domain = "time"
	ByRank    Domain = "rank"
)

// Plot is a figure that a study asks for. The axes that it does not mention make its panels.
type Plot struct {
	Name, Title, YLabel string
	Scope
	// Metrics has the scope's metric first. If there are more, they are the series.
	Metrics       []*Metric
	Domain        Domain
	X, Series     int // axes, or -1
	LogX, LogY    bool
	HidePublished bool
}

type plotTable struct {
	Name   string `toml:"name"`
	Title  string `toml:"title"`
	YLabel string `toml:"y_label"`
	scope
	X         *document.Value `toml:"x"`
	Series    *document.Value `toml:"series"`
	LogX      bool            `toml:"log_x"`
	LogY      bool            `toml:"log_y"`
	Published bool            `toml:"published"`
}

func (r *reader) readPlot(v *document.Value, path string) (err error) {
	t := plotTable{Published: true}
	if err := document.Decode(v, path, &t); err != nil {
		return err
	}
	plot := Plot{Name: t.Name, Title: t.Title, YLabel: t.YLabel, Domain: AlongAxis, X: -1, Series: -1, LogX: t.LogX, LogY: t.LogY, HidePublished: !t.Published}
	if plot.Scope, err = r.readScope(t.scope, path); err != nil {
		return err
	}
	if err := r.readDomain(&plot, &t, path); err != nil {
		return err
	}
	if t.Series != nil && len(plot.Metrics) > 1 {
		return t.Series.Errorf(path+".series", "cannot be used with a list of metrics, because each metric is already a series")
	}
	if t.Series != nil {
		if plot.Series, err = r.axisNamed(t.Series, path+".series"); err != nil {
			return err
		}
	}
	r.ChooseAxes(&plot)
	switch {
	case plot.X >= 0 && plot.X == plot.Series, slices.Contains(plot.MeanOver, plot.X), slices.Contains(plot.MeanOver, plot.Series):
		return v.Errorf(path, "x, series and mean_over must name different axes")
	case len(r.CellsIn(plot.Where)) == 0:
		return v.Errorf(path, "selects only combinations that are skipped")
	case plot.LogX && plot.Domain == AlongAxis && !r.positive(plot.X, plot.Where):
		return v.Errorf(path+".log_x", "needs an axis of numbers above 0")
	}
	r.Plots = append(r.Plots, plot)
	return nil
}

func (p *Plan) positive(axis int, s Selection) bool {
	return axis >= 0 && p.Axes[axis].Numeric() && !slices.ContainsFunc(s[axis], func(point int) bool { return p.Axes[axis].Position(point) <= 0 })
}

// readDomain reads x, and the metrics, which must suit it.
func (r *reader) readDomain(plot *Plot, t *plotTable, path string) (err error) {
	uses := map[Domain]formula.Use{OverTime: formula.At, ByRank: formula.Nth}
	if t.X != nil {
		if domain := Domain(strings.ToLower(t.X.Text)); uses[domain] != "" {
			plot.Domain = domain
		} else if plot.X, err = r.axisNamed(t.X, path+".x"); err != nil {
			return err
		}
	}
	for _, v := range items(t.Metric) {
		m := &Metric{Name: strings.ToLower(strings.TrimSpace(v.Text))}
		if plot.Domain == AlongAxis {
			m, err = r.metric(v, path+".metric")
		} else {
			err = r.checkSeries(formula.Reference{Name: m.Name, Use: uses[plot.Domain]}, v, path+".metric")
		}
		if err != nil {
			return err
		}
		plot.Metrics = append(plot.Metrics, m)
	}
	if len(plot.Metrics) == 0 {
		return t.Metric.Errorf(path+".metric", "is an empty list")
	}
	plot.Metric = plot.Metrics[0]
	return nil
}

// ChooseAxes fills in the x and the series that a plot lacks. The compared axis is for the series,
// and the one with most points, numbers before names, is for x.
func (p *Plan) ChooseAxes(plot *Plot) {
	var free []int
	for axis, points := range plot.Where {
		if axis != plot.X && axis != plot.Series && len(points) > 1 && !slices.Contains(plot.MeanOver, axis) {
			free = append(free, axis)
		}
	}
	fitness := func(axis int) int {
		switch {
		case axis == p.Compared && !p.Axes[axis].Numeric():
			return 0
		case p.Axes[axis].Numeric():
			return maxCells + len(plot.Where[axis])
		}
		return len(plot.Where[axis])
	}
	slices.SortStableFunc(free, func(a, b int) int { return fitness(b) - fitness(a) })
	if plot.X < 0 && plot.Domain == AlongAxis && len(free) > 0 {
		plot.X, free = free[0], free[1:]
	}
	if plot.Series < 0 && len(free) > 0 && len(plot.Metrics) == 1 {
		plot.Series = free[len(free)-1]
		if slices.Contains(free, p.Compared) {
			plot.Series = p.Compared
		}
	}
}
