package foreign

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// numberFormat is how a table writes its numbers: 1,234.5 or 1.234,5.
type numberFormat struct {
	separator rune // between cells
	decimal   byte // 0 until a cell has shown it
	shownOn   int  // the line of that cell
}

func notNumber(cell string) bool {
	cell = strings.TrimSpace(cell)
	return strings.Trim(cell, "0123456789+-.,eE' ") != "" || !strings.ContainsAny(cell, "0123456789")
}

var (
	// ambiguousNumber is a number whose one mark could be a decimal mark or separate its thousands.
	ambiguousNumber = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	inGroups        = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:[.,' ]\d{3})+$`)
	clock           = regexp.MustCompile(`^(?:(\d{1,3}):)??(\d{1,3}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$`)
)

// learn takes the decimal mark from a cell that leaves no doubt of it.
func (n *numberFormat) learn(cell string, line int) error {
	digits, _ := cutUnit(cell)
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 {
		return nil
	}
	mark := digits[last]
	if strings.IndexByte(digits, mark) < last {
		mark = '.' + ',' - mark // only the thousands' mark repeats
	}
	if mark == n.decimal || ambiguousNumber.MatchString(digits) {
		return nil
	}
	if n.decimal != 0 {
		return fmt.Errorf("%.40q does not fit the decimal mark %q of line %d; use one decimal mark in the whole file", cell, n.decimal, n.shownOn)
	}
	n.decimal, n.shownOn = mark, line
	return nil
}

// plain rewrites a number with a decimal point and no other mark. Any other text is returned as it is.
func (n *numberFormat) plain(digits string) (string, error) {
	if notNumber(digits) {
		return digits, nil
	}
	decimal := n.decimal
	if decimal == 0 {
		// Spreadsheets put semicolons between cells where the comma is the decimal mark.
		decimal = '.'
		if n.separator == ';' {
			decimal = ','
		}
		if strings.IndexByte(digits, decimal) < 0 && ambiguousNumber.MatchString(digits) {
			return "", fmt.Errorf("the mark in %q could be a decimal mark or separate thousands; save the numbers without thousands separators, or with more or fewer than three decimals", digits)
		}
	}
	whole, fraction, hasFraction := strings.Cut(digits, string(decimal))
	if strings.ContainsAny(whole, ".,' ") {
		if !inGroups.MatchString(whole) {
			return "", fmt.Errorf("%.40q is not a number with the decimal mark %q", digits, decimal)
		}
		whole = strings.NewReplacer(".", "", ",", "", "'", "", " ", "").Replace(whole)
	}
	if hasFraction {
		return whole + "." + fraction, nil
	}
	return whole, nil
}

// readClock reads h:mm:ss, or d:hh:mm:ss as SUMO writes it.
func readClock(cell string) (seconds float64, ok bool) {
	if !strings.Contains(cell, ":") {
		return 0, false
	}
	match := clock.FindStringSubmatch(cell)
	if match == nil {
		return 0, false
	}
	for i, unit := range [...]float64{24 * 3600, 3600, 60, 1} {
		x, _ := strconv.ParseFloat(strings.Replace(match[i+1], ",", ".", 1), 64) // a number, or no days
		seconds += float64(x * unit)
	}
	return seconds, true
}
