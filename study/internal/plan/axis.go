package plan

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"manetsim/levels/document"
	"manetsim/world"
)

// Axis is one thing that a study varies.
type Axis struct {
	Name   string // a level key, or the name of an [axis.NAME] table
	Label  string
	Points []Point
	// Keys are the level keys that move together, if the axis has a table of them.
	Keys []string

	origin         *document.Value
	numeric, wordy bool // of every point's name
}

// Point is one value of an axis.
type Point struct {
	Name   string
	Number float64 // NaN unless the name is a number or a time, which is in seconds

	changes []change
}

// change is a new value for a level key.
type change struct {
	key   string
	value *document.Value
}

// Numeric reports whether every point is a number.
func (a *Axis) Numeric() bool { return a.numeric }

// Position returns where a point lies: at its number, or on an axis of names at its index.
func (a *Axis) Position(point int) float64 {
	if a.Numeric() {
		return a.Points[point].Number
	}
	return float64(point)
}

// KeyValue returns what a point gives to the i-th of its axis's Keys.
func (p *Point) KeyValue(i int) string { return spell(p.changes[i].value) }

func (a *Axis) sets(key string) bool {
	return slices.ContainsFunc(a.Points, func(p Point) bool {
		return slices.ContainsFunc(p.changes, func(c change) bool { return strings.EqualFold(c.key, key) })
	})
}

// spell writes a value as a flag would take it.
func spell(v *document.Value) string {
	if v.Kind == document.Text {
		return v.Text
	}
	return v.String()
}

func newPoint(name string, changes []change) Point {
	p := Point{Name: name, Number: math.NaN(), changes: changes}
	var t world.Time
	if x, err := strconv.ParseFloat(strings.TrimSpace(name), 64); err == nil && !math.IsInf(x, 0) {
		p.Number = x
	} else if strings.HasSuffix(name, "s") && t.UnmarshalText([]byte(name)) == nil {
		p.Number = t.Seconds() // "250 m" is more likely metres than minutes, so it stays a name
	}
	return p
}

// identity is the same for names that mean the same point: 100, 100.0 and "100s".
func (p *Point) identity() string {
	if math.IsNaN(p.Number) {
		return strings.ToLower(strings.TrimSpace(p.Name))
	}
	return strconv.FormatFloat(p.Number+0, 'g', -1, 64)
}

// changesIn lists a table's assignments. A table under a bare key is a longer path, so that dotted
// keys need no quotes; under a quoted path it is the value, as it is for --set.
func changesIn(table *document.Value, prefix string) (changes []change) {
	if table == nil {
		return nil
	}
	for i, key := range table.Keys {
		if item := table.Items[i]; item.Kind == document.Table && len(item.Keys) > 0 && !strings.Contains(key, ".") {
			changes = append(changes, changesIn(item, prefix+key+".")...)
		} else {
			changes = append(changes, change{prefix + key, item})
		}
	}
	return changes
}

func (r *reader) readAxes() error {
	if err := cmp.Or(needTable(r.file.Set, "set"), needTable(r.file.Vary, "vary"), needTable(r.file.Axis, "axis")); err != nil {
		return err
	}
	for _, c := range changesIn(r.file.Vary, "") {
		if c.value.Kind != document.List {
			return c.value.Errorf("vary."+c.key, "must be a list of values, not %v; a single value goes in [set]", c.value.Kind)
		}
		axis := Axis{Name: c.key, Label: keyLabel(c, r.protocols), origin: c.value}
		for _, value := range c.value.Items {
			axis.Points = append(axis.Points, newPoint(spell(value), []change{{c.key, value}}))
		}
		if err := r.addAxis(axis, "vary."+c.key); err != nil {
			return err
		}
	}
	for i := 0; r.file.Axis != nil && i < len(r.file.Axis.Keys); i++ {
		name := r.file.Axis.Keys[i]
		axis, err := readAxisTable(name, r.file.Axis.Items[i])
		if err == nil {
			err = r.addAxis(axis, "axis."+name)
		}
		if err != nil {
			return err
		}
	}
	slices.SortStableFunc(r.Axes, func(a, b Axis) int { return a.origin.Origin.Line - b.origin.Origin.Line })
	return nil
}

func (r *reader) addAxis(axis Axis, path string) error {
	switch name := strings.ToLower(axis.Name); {
	case len(r.Axes) == maxAxes:
		return axis.origin.Errorf(path, "the limit is %d axes", maxAxes)
	case name == "seed" || axis.sets("seed"):
		return axis.origin.Errorf(path, "the seed cannot be an axis; use the key seeds, which gives every combination the same seeds")
	case name == "" || name == string(OverTime) || name == string(ByRank) || name == "metric" || name == "value":
		return axis.origin.Errorf(path, "%q is reserved and cannot name an axis", name)
	case slices.ContainsFunc(r.Axes, func(a Axis) bool { return strings.EqualFold(a.Name, name) }):
		return axis.origin.Errorf(path, "is given twice")
	case len(axis.Points) == 0:
		return axis.origin.Errorf(path, "has no values")
	}
	seen := map[string]bool{}
	axis.numeric, axis.wordy = true, true
	for _, point := range axis.Points {
		if seen[point.identity()] {
			return axis.origin.Errorf(path, "has %s twice", point.Name)
		}
		seen[point.identity()] = true
		axis.numeric = axis.numeric && !math.IsNaN(point.Number)
		axis.wordy = axis.wordy && wordy.MatchString(point.Name) && !slices.Contains([]string{"true", "false", "on", "off", "yes", "no"}, point.identity())
	}
	r.Axes = append(r.Axes, axis)
	return nil
}

// axisTable is [axis.NAME].
type axisTable struct {
	Label  string          `toml:"label"`
	Values []entry         `toml:"values"`
	Keys   *document.Value `toml:"keys"`
	Cases  *document.Value `toml:"cases" excludes:"values,keys"`
}

func readAxisTable(name string, v *document.Value) (Axis, error) {
	path, table := "axis."+name, axisTable{}
	if err := document.Decode(v, path, &table); err != nil {
		return Axis{}, err
	}
	if err := cmp.Or(needTable(table.Keys, path+".keys"), needTable(table.Cases, path+".cases")); err != nil {
		return Axis{}, err
	}
	axis := Axis{Name: name, Label: cmp.Or(table.Label, capitalise(name)), origin: v}
	if table.Cases != nil {
		for i, name := range table.Cases.Keys {
			if err := needTable(table.Cases.Items[i], path+".cases."+name); err != nil {
				return axis, err
			}
			axis.Points = append(axis.Points, newPoint(name, changesIn(table.Cases.Items[i], "")))
		}
		return axis, nil
	}
	keys := changesIn(table.Keys, "")
	if len(keys) == 0 {
		return axis, v.Errorf(path, "needs keys or cases, to say what it changes in the level")
	}
	if table.Values == nil && keys[0].value.Kind == document.List {
		table.Values = keys[0].value.Items
	}
	return axis, axis.moveTogether(table.Values, keys, path+".keys.")
}

// placeholder stands for an axis's value in the text that a key is given.
const placeholder = "{}"

func (a *Axis) moveTogether(values []entry, keys []change, path string) error {
	if len(values)*len(keys) > MaxRuns {
		return a.origin.Errorf(path+keys[0].key, "%d values of %d keys are more than the limit of %d", len(values), len(keys), MaxRuns)
	}
	for _, value := range values {
		a.Points = append(a.Points, newPoint(spell(value), nil))
	}
	for _, c := range keys {
		isList := c.value.Kind == document.List && len(c.value.Items) == len(values)
		if !isList && !strings.Contains(c.value.Text, placeholder) {
			return c.value.Errorf(path+c.key, "must be a list of %d items, one for each of the axis's values, or text with %s where the value goes", len(values), placeholder)
		}
		a.Keys = append(a.Keys, c.key)
		for i, value := range values {
			if isList {
				value = c.value.Items[i]
			} else if c.value.Text != placeholder {
				value = &document.Value{Kind: document.Text, Text: strings.ReplaceAll(c.value.Text, placeholder, spell(value)), Origin: c.value.Origin}
			}
			a.Points[i].changes = append(a.Points[i].changes, change{c.key, value})
		}
	}
	return nil
}
