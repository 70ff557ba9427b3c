package foreign

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"manetsim/world"
)

// learnNotation notes how a row writes its numbers and dates.
func (t *table) learnNotation(r *row) error {
	if t.dateFormat.learn(r.dateAndTime(), r.origin.Line) {
		r.cells[timeRole] = ""
	}
	if t.Coordinates == Degrees {
		r.cells[xRole], r.cells[yRole] = "", "" // they have no thousands
	}
	for _, i := range [...]role{timeRole, xRole, yRole, zRole} {
		if err := t.numberFormat.learn(r.cells[i], r.origin.Line); err != nil {
			return err
		}
	}
	return nil
}

// dateAndTime puts a column of dates before times of day. With any other kind of time, the date is ignored.
func (r *row) dateAndTime() string {
	if date := r.cells[dateRole]; date != "" && timeOfDay.MatchString(r.cells[timeRole]) {
		return date + " " + r.cells[timeRole]
	}
	return r.cells[timeRole]
}

func (t *table) addRow(r *row) error {
	at, err := t.time(r)
	if err != nil {
		return err
	}
	t.noteTime(at)
	if r.cells[xRole] == "" {
		return nil // one of SUMO's empty steps
	}
	position, errPosition := t.position(r)
	label, errLabel := t.label(r)
	if err := cmp.Or(errPosition, errLabel); err != nil {
		return err
	}
	if r.cells[zRole] != "" {
		z, err := t.number(r, zRole, coordinate)
		if err == nil {
			err = t.checkHeight(z, r.origin.Line)
		}
		if err != nil {
			return err
		}
	}
	return t.add(r.kind, label, sample{at, position, r.origin.Line})
}

func (t *table) time(r *row) (world.Time, error) {
	cell := r.dateAndTime()
	if at, isDate, err := t.dateFormat.read(cell); isDate {
		return at, err
	}
	if seconds, isClock := readClock(cell); isClock && seconds <= instant.high {
		return world.Seconds(seconds), nil
	}
	digits, unit := cutUnit(cell)
	digits, err := t.numberFormat.plain(digits)
	if err != nil {
		return 0, err
	}
	unit = strings.TrimSuffix(cmp.Or(unit, r.columns[timeRole].unit), "utc")
	if at, isEpoch := readEpoch(digits, unit); isEpoch {
		return at, nil
	}
	if r.datesOnly {
		return 0, fmt.Errorf("%.40q is not a date and a time such as 2024-01-31 10:00:00, and there is no column named time", cell)
	}
	at, err := instant.readTime(digits + unit)
	if err != nil {
		return 0, fmt.Errorf("%w, a Unix time or a date such as 2024-01-31 10:00:00", instant.refuse(cell))
	}
	return at, nil
}

func (t *table) position(r *row) (p world.Vec, _ error) {
	if t.Coordinates == Degrees {
		return readDegrees(r.cells[xRole], r.cells[yRole])
	}
	x, errX := t.number(r, xRole, coordinate)
	y, errY := t.number(r, yRole, coordinate)
	return world.Vec{X: x, Y: y}, cmp.Or(errX, errY)
}

// label returns a row's node. In a table that a person wrote, the nodes must all be ids or all be names.
// Programs and devices may label their nodes in any way.
func (t *table) label(r *row) (string, error) {
	label := r.cells[nodeRole]
	if t.allowsAnyLabel() {
		return cmp.Or(label, "0"), nil
	}
	if notNumber(label) {
		t.named = true
	} else {
		word, err := t.plain(r, nodeRole)
		if err != nil {
			return "", err
		}
		id, err := nodeNumber.readWhole(word)
		if err != nil {
			return "", err
		}
		t.numbered, label = true, strconv.Itoa(id)
	}
	if t.named && t.numbered {
		return "", fmt.Errorf("node %.40q: the nodes must all have numbers, or all have names", label)
	}
	return label, nil
}

// plain returns a cell in the form that quantity.read takes, with the column's unit if it has none.
func (t *table) plain(r *row, i role) (string, error) {
	digits, unit := cutUnit(r.cells[i])
	digits, err := t.numberFormat.plain(digits)
	return digits + cmp.Or(unit, r.columns[i].unit), err
}

func (t *table) number(r *row, i role, q quantity) (float64, error) {
	word, err := t.plain(r, i)
	if err != nil {
		return 0, err
	}
	x, err := q.read(word)
	if err != nil {
		return 0, q.refuse(r.cells[i])
	}
	return x, nil
}
