package foreign

import (
	"bytes"
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"manetsim/world"
)

func timeFirst() []layout {
	return []layout{{columns: [roles]column{{index: 0}, {index: 1}, {index: 2}, {index: 3}, {index: -1}, {index: -1}}}}
}

// numberedRow is a row of a table without a header. Its two keys are the time and the node, in either order.
type numberedRow struct {
	keys     [2]float64
	position world.Vec
}

// reading is what a table would be like if one of its first two columns held the nodes.
type reading struct {
	possible      bool // the ids are whole numbers
	noIDsSkipped  bool
	startTogether bool // every node has a row at the first time
	inTimeOrder   bool
	travelled     float64
}

func readAs(rows []numberedRow, node int) reading {
	time := 1 - node
	byTime := func(a, b numberedRow) int { return cmp.Compare(a.keys[time], b.keys[time]) }
	r := reading{possible: true, startTogether: true, inTimeOrder: slices.IsSortedFunc(rows, byTime)}
	rows = slices.SortedStableFunc(slices.Values(rows), byTime)
	last := map[float64]world.Vec{}
	for _, row := range rows {
		id := row.keys[node]
		if before, seen := last[id]; seen {
			r.travelled += float64(before.Distance(row.position))
		} else if row.keys[time] != rows[0].keys[time] {
			r.startTogether = false
		}
		last[id], r.possible = row.position, r.possible && id == math.Trunc(id) && id <= nodeNumber.high
	}
	ids := slices.Sorted(maps.Keys(last))
	r.noIDsSkipped = ids[0] <= 1 && ids[len(ids)-1]-ids[0] == float64(len(ids)-1)
	return r
}

// evidence counts the signs that this reading, and not the other, is the right one.
func (r reading) evidence(other reading) (count int) {
	for _, sign := range []bool{r.noIDsSkipped, r.startTogether, r.inTimeOrder, r.travelled < other.travelled/2} {
		if sign {
			count++
		}
	}
	return count
}

// chooseColumnOrder decides between time, node, x, y and Cooja's node, time, x, y.
func (t *table) chooseColumnOrder() error {
	var rows []numberedRow
	sameEitherWay, names := true, false
	anyNumber := quantity{low: -math.MaxFloat64, high: math.MaxFloat64}
	if err := t.eachRow(func(r *row) error {
		var values [4]float64
		for i := range values {
			var err error
			values[i], err = t.number(r, role(i), anyNumber)
			names = names || err != nil && role(i) <= nodeRole // other faults are reported when the rows are read
		}
		rows = append(rows, numberedRow{[2]float64(values[:2]), world.Vec{X: values[2], Y: values[3]}})
		sameEitherWay = sameEitherWay && values[0] == values[1]
		return nil
	}); err != nil || len(rows) == 0 {
		return err
	}
	usual, cooja := readAs(rows, 1), readAs(rows, 0)
	switch lead := usual.evidence(cooja) - cooja.evidence(usual); {
	case names || sameEitherWay || !cooja.possible || usual.possible && lead > 0:
		t.warnings.add(t.at(t.firstLine), "there is no header, so the columns are taken as time, node, x, y")
	case !usual.possible || lead < 0:
		columns := &t.layouts[0].columns
		columns[timeRole], columns[nodeRole] = columns[nodeRole], columns[timeRole]
		t.warnings.add(t.at(t.firstLine), "there is no header, and the columns are taken as node, time, x, y, as Cooja has them, because that fits the rows better")
	default:
		return failAt(t.at(t.firstLine), `there is no header, and the columns could be "time node x y" or, as Cooja has them, "node time x y"; add the right one of these as the first line`)
	}
	return nil
}

// isTheONE reports whether a text is the external movement of The ONE: a line with the least and the
// greatest time, x, y and perhaps z, and then rows of time, node, x and y.
func isTheONE(text []byte) bool {
	limits, rest := limitsOfTheONE(text)
	if limits == nil || markedWidth(text) != 0 || len(strings.Fields(firstLine(rest))) != 4 {
		return false
	}
	// Eight numbers and then four could also be BonnMotion's waypoints in three dimensions.
	return len(limits) == 6 || limits[0] <= limits[1] && limits[2] <= limits[3] && limits[4] <= limits[5] && limits[6] <= limits[7]
}

func limitsOfTheONE(text []byte) (limits []float64, rest []byte) {
	rest = text
	for line := range bytes.Lines(text) {
		rest = rest[len(line):]
		line = bytes.TrimSpace(line)
		if len(line) == 0 || line[0] == '#' {
			continue
		}
		for word := range bytes.FieldsSeq(line) {
			x, err := strconv.ParseFloat(string(word), 64)
			if err != nil || len(limits) == 8 || math.IsNaN(x) {
				return nil, nil
			}
			limits = append(limits, x)
		}
		break
	}
	if len(limits) != 6 && len(limits) != 8 {
		return nil, nil
	}
	return limits, rest
}

func (t *table) readHeaderOfTheONE(text []byte) error {
	limits, rest := limitsOfTheONE(text)
	line := bytes.Count(text[:len(text)-len(rest)], []byte("\n"))
	t.separator, t.layouts, t.width, t.body, t.firstLine = ' ', timeFirst(), 4, rest, line+1
	t.theONE, t.zero = true, world.Seconds(max(limits[0], 0)) // The ONE counts from the least time too
	area := world.Rect{Min: world.Vec{X: limits[2], Y: limits[4]}, Max: world.Vec{X: limits[3], Y: limits[5]}}
	if min(area.Min.X, area.Min.Y) < coordinate.low || max(area.Max.X, area.Max.Y) > coordinate.high || area.Size().X < 0 || area.Size().Y < 0 {
		return failAt(t.at(line), "in The ONE's format this line has the least and the greatest time, x and y, with x and y from %.0f to %.0f", coordinate.low, coordinate.high)
	}
	if t.Coordinates != Degrees {
		t.stated = area
	}
	return nil
}
