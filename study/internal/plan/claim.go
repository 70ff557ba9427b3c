package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"manetsim/levels/document"
)

// maxChecks limits the comparisons that all claims together make.
const maxChecks = 100_000

// Statistic is the number that a claim is about.
type Statistic string

// The statistics.
const (
	Value      Statistic = "value"
	Difference Statistic = "difference"
	Ratio      Statistic = "ratio"
	Slope      Statistic = "slope"
)

// Claim says that a statistic lies in a range, in each of its checks.
type Claim struct {
	ID, Says string
	Measure
	Statistic Statistic
	Bounds
	// Strict leaves the ends out of the range: a tie is neither an ordering nor a trend.
	Strict bool
	Checks []Check

	Main   bool // it belongs to the study's main result
	Origin Origin
	// OurBounds says that the source gives only words, so that the range is our reading of them.
	OurBounds bool
	// FromPublished makes the statistic our value minus the published one.
	FromPublished bool
	// Reading names the point at which Checks are made, if the claim has OtherReadings.
	Reading       string
	OtherReadings []Reading
}

// Origin says whose claim it is: the author's, one that we drew from a table, or our own. It may be empty.
type Origin string

// Reading is a claim's checks under another reading of its source.
type Reading struct {
	Name   string
	Checks []Check
}

// Check is one combination at which a claim is tested.
type Check struct {
	Label string
	Terms []Selection // one for a value, two for a difference or a ratio, more for a slope
	X     []float64   // where the terms of a slope lie
}

type claimTable struct {
	ID   string `toml:"id"`
	Says string `toml:"says" required:"true"`
	scope
	Along      *document.Value `toml:"along"`
	Ascending  []entry         `toml:"ascending" excludes:"trend,ratio,difference,min,max"`
	Trend      string          `toml:"trend" oneof:"rises,falls" excludes:"ratio,difference,min,max"`
	Ratio      *[2]entry       `toml:"ratio" excludes:"difference"`
	Difference *[2]entry       `toml:"difference"`
	Bounds

	FromPublished bool            `toml:"from_published" excludes:"ascending,trend,ratio,difference"`
	Main          bool            `toml:"main"`
	Origin        Origin          `toml:"origin" oneof:"author,table,ours"`
	OurBounds     bool            `toml:"our_bounds" excludes:"ascending,trend"`
	Readings      *document.Value `toml:"readings"`
}

// claimReader makes the checks of one claim.
type claimReader struct {
	*reader
	claim Claim
	scope Scope
	along int
	table *document.Value
	path  string
}

func (r *reader) readClaim(v *document.Value, path string) (err error) {
	t := claimTable{Bounds: noBounds()}
	if err := document.Decode(v, path, &t); err != nil {
		return err
	}
	c := &claimReader{reader: r, along: r.Compared, table: v, path: path}
	if c.scope, err = r.readScope(t.scope, path); err != nil {
		return err
	}
	if c.scope.Metric, err = r.metric(t.Metric, path+".metric"); err != nil {
		return err
	}
	if t.Along != nil {
		if c.along, err = r.axisNamed(t.Along, path+".along"); err != nil {
			return err
		}
	}
	c.claim = Claim{
		ID: cmp.Or(t.ID, fmt.Sprint(len(r.Claims)+1)), Says: t.Says, Measure: c.scope.Measure, Bounds: t.Bounds,
		Main: t.Main, Origin: t.Origin, OurBounds: t.OurBounds, FromPublished: t.FromPublished,
	}
	if t.Readings != nil {
		err = c.checkEachReading(&t)
	} else {
		err = c.makeChecks(&t)
	}
	switch {
	case err != nil:
		return err
	case len(c.claim.Checks) == 0 && t.FromPublished:
		return v.Errorf(path+".from_published", "there is no published value of %s in the combinations that the claim selects", c.scope.Metric.Name)
	case len(c.claim.Checks) == 0:
		return v.Errorf(path, "selects only combinations that are skipped")
	}
	r.Claims = append(r.Claims, c.claim)
	return nil
}

// checkEachReading makes the claim's checks at the first point of the axis of readings, and at each
// other point those that stand beside them.
func (c *claimReader) checkEachReading(t *claimTable) error {
	axis, err := c.axisNamed(t.Readings, c.path+".readings")
	if err != nil {
		return err
	}
	where := c.scope.Where
	compares := t.Ascending != nil || t.Trend != "" || t.Ratio != nil || t.Difference != nil
	if len(where[axis]) < 2 || slices.Contains(c.scope.MeanOver, axis) || compares && t.Along != nil && axis == c.along {
		return t.Readings.Errorf(c.path+".readings", "needs an axis with at least two points, and the claim must not use that axis in along or mean_over")
	}
	var readings []Reading
	for i, point := range where[axis] {
		c.scope.Where, c.claim.Checks = where.At(axis, point), nil
		if err := c.makeChecks(t); err != nil {
			return err
		}
		for _, check := range c.claim.Checks {
			if slices.ContainsFunc(check.Terms, func(s Selection) bool { return !slices.Equal(s[axis], []int{point}) }) {
				return t.Readings.Errorf(c.path+".readings", "names the axis whose points the claim compares")
			}
		}
		if i == 0 || len(c.claim.Checks) > 0 {
			readings = append(readings, Reading{c.Describe(c.All().At(axis, point)), c.claim.Checks})
		}
	}
	c.claim.Reading, c.claim.Checks, c.claim.OtherReadings = readings[0].Name, readings[0].Checks, readings[1:]
	return nil
}

func (c *claimReader) makeChecks(t *claimTable) error {
	switch {
	case t.Ascending != nil:
		return c.ordering(t.Ascending)
	case t.Trend != "" && t.Along == nil:
		return c.table.Errorf(c.path, "a trend needs along, the key that names the axis of the trend")
	case t.Trend != "":
		return c.trend(t.Trend == "rises")
	case t.Bounds == noBounds():
		return c.table.Errorf(c.path, "needs ascending, trend, or a range given by min, max or both")
	case t.Min > t.Max:
		return c.table.Errorf(c.path, "its min, %v, is above its max, %v", t.Min, t.Max)
	case t.Ratio != nil:
		c.claim.Statistic = Ratio
		return c.compare(t.Ratio[0], t.Ratio[1], "ratio", " / ")
	case t.Difference != nil:
		c.claim.Statistic = Difference
		return c.compare(t.Difference[0], t.Difference[1], "difference", " - ")
	case t.Along != nil:
		return t.Along.Errorf(c.path+".along", "has no meaning for a claim with only min and max")
	}
	c.claim.Statistic = Value
	for _, s := range c.scope.Where.Split(c.scope.MeanOver...) {
		if t.FromPublished && !c.allPublished(s) {
			continue
		}
		if err := c.add(Check{Terms: []Selection{s}}, s); err != nil {
			return err
		}
	}
	return nil
}

func (c *claimReader) allPublished(s Selection) bool {
	return !slices.ContainsFunc(c.CellsIn(s), func(cell int) bool { return math.IsNaN(c.PublishedValue(c.scope.Metric.Name, cell)) })
}

// add keeps a check whose cells are run, and ends its label with the place.
func (c *claimReader) add(check Check, place Selection) error {
	c.checks++
	if c.checks > maxChecks {
		return c.table.Errorf(c.path, "the claims make more than the limit of %d checks", maxChecks)
	}
	if slices.ContainsFunc(check.Terms, func(s Selection) bool { return !c.Exists(c.scope.Measure, s) }) {
		return nil
	}
	if at := c.Describe(place); at != "" && check.Label != "" {
		check.Label += " at " + at
	} else {
		check.Label += at
	}
	c.claim.Checks = append(c.claim.Checks, check)
	return nil
}

func (c *claimReader) ordering(steps []entry) error {
	if len(steps) < 2 {
		return c.table.Errorf(c.path+".ascending", "needs at least two points, with the lowest first")
	}
	c.claim.Statistic, c.claim.Min, c.claim.Strict = Difference, 0, true
	for i := 1; i < len(steps); i++ {
		if err := c.compare(steps[i], steps[i-1], "ascending", " - "); err != nil {
			return err
		}
	}
	return nil
}

// compare adds checks for each term on the left with each on the right.
func (c *claimReader) compare(left, right *document.Value, key, operator string) error {
	path := c.path + "." + key
	if len(items(left)) == 0 || len(items(right)) == 0 {
		return c.table.Errorf(path, "has an empty list")
	}
	for _, l := range items(left) {
		for _, r := range items(right) {
			a, errA := c.term(l, c.along, path)
			b, errB := c.term(r, c.along, path)
			err := cmp.Or(errA, errB)
			if err == nil && slices.EqualFunc(a, b, slices.Equal) {
				err = l.Errorf(path, "compares %v with itself", l)
			}
			if err == nil {
				err = c.comparePair(a, b, operator)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *claimReader) comparePair(a, b Selection, operator string) error {
	var fixed []int
	for axis := range a {
		if a[axis] != nil && b[axis] != nil {
			fixed = append(fixed, axis)
		}
	}
	for _, s := range c.scope.Where.Split(append(fixed, c.scope.MeanOver...)...) {
		check := Check{Label: c.bracketed(a) + operator + c.bracketed(b), Terms: []Selection{s.With(a), s.With(b)}}
		if err := c.add(check, s.Without(fixed...)); err != nil {
			return err
		}
	}
	return nil
}

func (c *claimReader) bracketed(term Selection) string {
	text := cmp.Or(c.Describe(term), "all")
	if slices.Contains([]byte(text), ',') {
		return "(" + text + ")"
	}
	return text
}

func (c *claimReader) trend(rises bool) error {
	c.claim.Statistic, c.claim.Strict = Slope, true
	if rises {
		c.claim.Min = 0
	} else {
		c.claim.Max = 0
	}
	if len(c.scope.Where[c.along]) < 2 || slices.Contains(c.scope.MeanOver, c.along) {
		return c.table.Errorf(c.path+".along", "a trend needs at least two points, and its axis cannot be in mean_over")
	}
	for _, s := range c.scope.Where.Split(append([]int{c.along}, c.scope.MeanOver...)...) {
		check := Check{Label: "slope along " + c.shortName(c.along)}
		for _, point := range s[c.along] {
			if term := s.At(c.along, point); c.Exists(c.scope.Measure, term) {
				check.Terms, check.X = append(check.Terms, term), append(check.X, c.Axes[c.along].Position(point))
			}
		}
		if len(check.Terms) < 2 {
			continue
		}
		if err := c.add(check, s.Without(c.along)); err != nil {
			return err
		}
	}
	return nil
}
