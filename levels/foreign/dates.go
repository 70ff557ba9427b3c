package foreign

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"manetsim/levels/document"
	"manetsim/world"
)

// Until a file has been read, a date or an epoch time is held as the time since 1970. These are its
// limits, in seconds: 1973 to 2223. The first is well above any time counted from a run's start.
const firstEpoch, lastEpoch = 1e8, 8e9

func isEpoch(at world.Time) bool { return at >= firstEpoch*world.Second }

// readEpoch reads a Unix time. Without a unit, its size shows whether it is in s, ms, µs or ns.
func readEpoch(digits, unit string) (at world.Time, ok bool) {
	seconds, err := strconv.ParseFloat(digits, 64)
	factor, known := instant.factor(unit)
	seconds = float64(seconds * factor)
	for try := 0; unit == "" && try < 3 && seconds > lastEpoch; try++ {
		seconds /= 1000
	}
	if err != nil || !known || !(seconds >= firstEpoch && seconds <= lastEpoch) {
		return 0, false
	}
	return world.Time(math.Round(float64(seconds*1e6))) * world.Microsecond, true // a float this large holds no more
}

const timeOfDayPattern = `(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)? ?([AP]M)? ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?`

var (
	timeOfDay   = regexp.MustCompile(`(?i)^` + timeOfDayPattern + `$`)
	dateAndTime = regexp.MustCompile(`(?i)^(\d{1,4})([-/.])(\d\d?)[-/.](\d{1,4})(?:(?:T|,? +)` + timeOfDayPattern + `)?$`)
)

// The groups of dateAndTime.
const (
	firstPart = iota + 1
	dateMark
	secondPart
	thirdPart
	hourPart
	minutePart
	secondsPart
	fractionPart
	halfOfDayPart
	zonePart
)

// dateFormat is how a file writes its dates.
type dateFormat struct {
	dayFirst, monthFirst bool // some date has shown it
	zoned, local         int  // the line of a date with a time zone, and of one without

	unclear     [2]string // different dates that could be either way round
	unclearLine int
}

func matchDate(cell string) (parts []string, number func(group int) int) {
	if len(cell) < len("1.1.24") || strings.Count(cell, "-")+strings.Count(cell, "/")+strings.Count(cell, ".") < 2 {
		return nil, nil // most numbers end here, without the slow pattern
	}
	parts = dateAndTime.FindStringSubmatch(cell)
	if parts == nil || parts[hourPart] == "" && len(parts[thirdPart]) == 3 { // 1.500.000 is a number
		return nil, nil
	}
	return parts, func(group int) int {
		n, _ := strconv.Atoi(parts[group]) // digits, or left out
		return n
	}
}

// learn notes what a cell shows of the order of day and month, and reports whether it is a date.
func (c *dateFormat) learn(cell string, line int) (isDate bool) {
	parts, number := matchDate(cell)
	if parts == nil {
		return false
	}
	if parts[zonePart] != "" {
		c.zoned = line
	} else {
		c.local = line
	}
	switch date := fmt.Sprintf("%d/%d/%d", number(firstPart), number(secondPart), number(thirdPart)); {
	case len(parts[firstPart]) == 4:
	case number(firstPart) > 12 || parts[dateMark] == "." && number(secondPart) <= 12:
		c.dayFirst = true
	case number(secondPart) > 12:
		c.monthFirst = true
	case c.unclear[0] == "":
		c.unclear[0] = date
	case c.unclear[0] != date && c.unclear[1] == "":
		c.unclear[1], c.unclearLine = date, line
	}
	return true
}

// check refuses dates whose reading would be a guess. Within one day the order does not matter.
func (c *dateFormat) check(source string) error {
	switch {
	case c.unclear[1] != "" && !c.dayFirst && !c.monthFirst:
		return failAt(document.Origin{Source: source, Line: c.unclearLine},
			"in %s and %s either the day or the month could come first; write the dates as 2024-01-31", c.unclear[0], c.unclear[1])
	case c.zoned != 0 && c.local != 0:
		return failAt(document.Origin{Source: source, Line: c.local}, "this time has no time zone, but the time on line %d has one; give a zone on all lines or on none", c.zoned)
	}
	return nil
}

func (c *dateFormat) read(cell string) (at world.Time, isDate bool, err error) {
	parts, number := matchDate(cell)
	if parts == nil {
		return 0, false, nil
	}
	year, month, day := number(firstPart), number(secondPart), number(thirdPart)
	if len(parts[firstPart]) < 4 {
		year, day = day, year
		if !c.dayFirst {
			month, day = day, month
		}
		if year < 100 {
			year += 2000
		}
	}
	hour := number(hourPart)
	if half := strings.ToUpper(parts[halfOfDayPart]); half == "AM" && hour == 12 {
		hour = 0
	} else if half == "PM" && hour < 12 {
		hour += 12
	}
	const leapSecond = 60
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if midnight.Day() != day || int(midnight.Month()) != month || hour > 23 || number(minutePart) > 59 || number(secondsPart) > leapSecond {
		return 0, true, fmt.Errorf("there is no such date and time as %.40q", cell)
	}
	seconds := midnight.Unix() + int64(3600*hour+60*number(minutePart)+number(secondsPart)-zoneSeconds(parts[zonePart]))
	if seconds < firstEpoch || seconds > lastEpoch {
		if year != 1970 || seconds < 0 { // converters give that year to times that were counted from 0
			return 0, true, errors.New("dates must be from 1974 to 2222")
		}
		seconds += firstEpoch
	}
	fraction, _ := strconv.ParseFloat(strings.Replace(parts[fractionPart], ",", ".", 1), 64) // 0 if it is left out
	return world.Time(seconds)*world.Second + world.Seconds(fraction), true, nil
}

// zoneSeconds is how far a zone such as +05:30 is ahead of UTC.
func zoneSeconds(zone string) int {
	if zone == "" || zone[0] != '+' && zone[0] != '-' {
		return 0
	}
	hours, _ := strconv.Atoi(zone[1:3])                           // the pattern admits only digits
	minutes, _ := strconv.Atoi(strings.TrimPrefix(zone[3:], ":")) // or none
	if zone[0] == '-' {
		return -3600*hours - 60*minutes
	}
	return 3600*hours + 60*minutes
}

// refuseDayNumbers catches a spreadsheet's dates that have lost their format. As seconds they would
// make a walk 86,400 times too fast.
func (p *positions) refuseDayNumbers() error {
	const day1970, day2100, impossibleSpeed = 25569, 73051, 10e3 // m/s
	if first := p.zero.Seconds(); first < day1970 || first > day2100 {
		return nil
	}
	for _, node := range p.paths {
		if len(node.samples) < 2 {
			continue
		}
		from, to := node.samples[0], node.samples[1]
		if float64(from.position.Distance(to.position))/(to.at-from.at).Seconds() > impossibleSpeed {
			return failAt(p.at(to.line), "the times look like a spreadsheet's day numbers; format them as 2024-01-31 10:00:00")
		}
	}
	return nil
}
