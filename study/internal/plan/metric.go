package plan

import (
	"slices"
	"strings"

	"manetsim/entities/metrics"
	"manetsim/levels/document"
	"manetsim/study/internal/formula"
	"manetsim/study/internal/store"
)

// Metric is a number that each run gives.
type Metric struct {
	Name    string // in lower case; a formula that has no name is its own
	Label   string // empty for the one that the runs give it
	Formula *formula.Formula
	// Derived marks one that [metrics] defines by a formula, which the CSV files then list.
	Derived bool
	// Origin is where it was first written, for a fault that only the runs can show.
	Origin document.Origin
}

func (p *Plan) metricCalled(name string) *Metric {
	if i := slices.IndexFunc(p.Metrics, func(m *Metric) bool { return m.Name == name }); i >= 0 {
		return p.Metrics[i]
	}
	return nil
}

func (r *reader) readMetrics() error {
	if err := needTable(r.file.Metrics, "metrics"); err != nil || r.file.Metrics == nil {
		return err
	}
	for i, key := range r.file.Metrics.Keys {
		if err := r.readMetric(strings.ToLower(key), r.file.Metrics.Items[i]); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readMetric(name string, v *document.Value) (err error) {
	path := "metrics." + name
	var table struct {
		Label   string          `toml:"label"`
		Formula *document.Value `toml:"formula"`
	}
	if v.Kind == document.Text {
		table.Formula = v
	} else if err := document.Decode(v, path, &table); err != nil {
		return err
	}
	m := &Metric{Name: name, Label: table.Label, Formula: formula.Metric(name), Derived: table.Formula != nil, Origin: v.Origin}
	if m.Derived {
		taken := slices.ContainsFunc(new(metrics.Result).Scalars(), func(s metrics.Scalar) bool { return s.Name == name })
		if taken && !metrics.MayBeRedefined(name) || name == "seed" || name == "fingerprint" {
			return v.Errorf(path, "every run has a %s already; give the formula another name", name)
		}
		if m.Formula, err = r.parseFormula(table.Formula, path); err != nil {
			return err
		}
	}
	r.Metrics = append(r.Metrics, m)
	return nil
}

func (r *reader) parseFormula(v *document.Value, path string) (*formula.Formula, error) {
	if v.Kind != document.Text {
		return nil, v.Errorf(path, "must be a metric or a formula in quotes, not %v", v.Kind)
	}
	f, err := formula.Parse(v.Text, func(name string) *formula.Formula {
		if m := r.metricCalled(name); m != nil {
			return m.Formula
		}
		return nil
	})
	if err != nil {
		return nil, v.Errorf(path, "%v", err)
	}
	for _, reference := range f.References {
		if err := r.checkSeries(reference, v, path); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// checkSeries reports a timeline or a ranking that no run has.
func (r *reader) checkSeries(reference formula.Reference, v *document.Value, path string) error {
	names, what := store.Names(store.Timelines()), "followed through time"
	switch reference.Use {
	case formula.Plain, formula.Count:
		return nil
	case formula.Nth:
		names, what = store.Names(store.Rankings()), "ranked"
	}
	if r.Kind == store.Predict {
		return v.Errorf(path, "nothing can be %s in a study of predictors", what)
	}
	if !slices.Contains(names, reference.Name) {
		return v.Errorf(path, "%q cannot be %s; the choices are %s", reference.Name, what, strings.Join(names, ", "))
	}
	return nil
}

// metric finds or makes the metric that a claim, a plot or a table of published values names.
func (r *reader) metric(v *document.Value, path string) (*Metric, error) {
	name := strings.ToLower(strings.TrimSpace(v.Text))
	if m := r.metricCalled(name); m != nil {
		return m, nil
	}
	f, err := r.parseFormula(v, path)
	if err != nil {
		return nil, err
	}
	m := &Metric{Name: name, Formula: f, Origin: v.Origin}
	r.Metrics = append(r.Metrics, m)
	return m, nil
}

// Measure says what number a selection of cells stands for, seed by seed: the metric's mean over
// them, divided by, or minus, that of the same cells with a change.
type Measure struct {
	Metric             *Metric
	DivideBy, Subtract Selection // partial, or nil
}

// scope is the keys that claims and plots share.
type scope struct {
	Metric   *document.Value `toml:"metric" required:"true"`
	Where    *document.Value `toml:"where"`
	MeanOver *document.Value `toml:"mean_over"`
	DivideBy *document.Value `toml:"divide_by"`
	Subtract *document.Value `toml:"subtract" excludes:"divide_by"`
}

// Scope is a measure, the cells in which it is looked at, and the axes over which it is averaged.
type Scope struct {
	Measure
	Where    Selection
	MeanOver []int
}

// readScope leaves the metric to its caller.
func (r *reader) readScope(s scope, path string) (result Scope, err error) {
	where, err := r.selection(s.Where, path+".where")
	if err != nil {
		return result, err
	}
	result.Where = r.All().With(where)
	result.MeanOver, err = r.axesNamed(s.MeanOver, path+".mean_over")
	if err == nil && s.DivideBy != nil {
		result.DivideBy, err = r.term(s.DivideBy, r.Compared, path+".divide_by")
	}
	if err == nil && s.Subtract != nil {
		result.Subtract, err = r.term(s.Subtract, r.Compared, path+".subtract")
	}
	return result, err
}

// Qualify adds to a metric's name or label what the measure divides it by or takes from it.
func (p *Plan) Qualify(name string, m Measure) string {
	switch {
	case m.DivideBy != nil:
		if unit := strings.LastIndex(name, " ("); unit > 0 && name != m.Metric.Name {
			name = name[:unit]
		}
		return name + ", relative to " + p.Describe(m.DivideBy)
	case m.Subtract != nil:
		return name + ", less that of " + p.Describe(m.Subtract)
	}
	return name
}

// Exists reports whether the cells that a measure needs at a selection are run.
func (p *Plan) Exists(m Measure, s Selection) bool {
	return len(p.CellsIn(s)) > 0 && len(p.CellsIn(s.With(m.DivideBy).With(m.Subtract))) > 0
}
