package foreign

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"manetsim/entities"
	"manetsim/world"
)

// quantity is one kind of number in a file, with its limits and the units that may follow it.
type quantity struct {
	what      string
	low, high float64
	units     []unit
}

type unit struct {
	name   string
	factor float64
}

const topSpeed = 1e9 // m/s

var (
	timeUnits = []unit{{"s", 1}, {"sec", 1}, {"secs", 1}, {"seconds", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"µs", 1e-6}, {"ns", 1e-9}, {"min", 60}, {"h", 3600}}

	instant     = quantity{"a time in seconds", 0, 1e7, timeUnits}
	stopTime    = quantity{"a time in seconds", 0, math.MaxFloat64, timeUnits} // scripts write a huge one for never
	interval    = quantity{"an interval in seconds", 1e-6, 1e9, timeUnits}
	coordinate  = quantity{"a coordinate in metres", -1e7, 1e7, []unit{{"m", 1}, {"metres", 1}, {"meters", 1}, {"km", 1000}, {"cm", 0.01}, {"ft", 0.3048}}}
	speed       = quantity{"a speed in m/s", 0, topSpeed, []unit{{"m/s", 1}, {"km/h", 1 / 3.6}}}
	packetSize  = quantity{"a packet size in bytes", 1, 65507, []unit{{"b", 1}, {"bytes", 1}}}
	messageSize = quantity{"a message size in bytes", 1, 1e6, packetSize.units}
	packets     = quantity{"a number of packets", 0, 1e18, nil}
	window      = quantity{"a window in segments", 1, 65535, nil}
	nodeNumber  = quantity{"a node's id", 0, entities.MaxNodes - 1, nil}
)

// cutUnit splits "2.5 km" after its last digit.
func cutUnit(word string) (digits, suffix string) {
	end := strings.LastIndexAny(word, "0123456789.") + 1
	return word[:end], strings.TrimSpace(word[end:])
}

func (q quantity) factor(suffix string) (float64, bool) {
	for _, u := range q.units {
		if strings.EqualFold(u.name, suffix) {
			return u.factor, true
		}
	}
	return 1, suffix == ""
}

func (q quantity) read(word string) (float64, error) {
	digits, suffix := cutUnit(word)
	x, err := strconv.ParseFloat(digits, 64)
	factor, known := q.factor(suffix)
	x = float64(x * factor)
	if err != nil || !known || x < q.low || x > q.high || strings.ContainsAny(digits, "xX_") {
		return 0, q.refuse(word)
	}
	return x, nil
}

func (q quantity) refuse(word string) error {
	if strings.HasPrefix(word, "[") {
		return fmt.Errorf("%.40s is Tcl code, which is not run; write %s in its place", word, q.what)
	}
	const noRealLimit = 1e12
	low, high := strconv.FormatFloat(q.low, 'f', -1, 64), strconv.FormatFloat(q.high, 'f', -1, 64)
	if q.high >= noRealLimit {
		return fmt.Errorf("%.40q is not %s from %s up", word, q.what, low)
	}
	return fmt.Errorf("%.40q is not %s from %s to %s", word, q.what, low, high)
}

func (q quantity) readWhole(word string) (int, error) {
	x, err := q.read(word)
	if x != math.Trunc(x) {
		return 0, fmt.Errorf("%s must be a whole number, not %.40q", q.what, word)
	}
	return int(min(x, 2e9)), err
}

func (q quantity) readTime(word string) (world.Time, error) {
	s, err := q.read(word)
	return world.Seconds(s), err
}

// readBitRate reads bits a second by ns-2's rule: k, m and g in either case are powers of a
// thousand, b is bits and B is bytes.
func readBitRate(word string) (rate float64, inBytes bool, err error) {
	digits, suffix := cutUnit(word)
	rate, err = strconv.ParseFloat(digits, 64)
	if suffix != "" {
		if i := strings.IndexByte("kKmMgG", suffix[0]); i >= 0 {
			rate, suffix = rate*[]float64{1e3, 1e6, 1e9}[i/2], suffix[1:]
		}
	}
	inBytes = strings.HasPrefix(suffix, "B")
	if inBytes {
		rate *= 8
	}
	switch strings.ToLower(suffix) {
	case "", "b", "bps", "b/s", "bit", "bit/s":
		if err == nil && rate > 0 && rate <= 1e12 {
			return rate, inBytes, nil
		}
	}
	if strings.HasPrefix(word, "[") {
		return 0, false, quantity{what: "a bit rate"}.refuse(word)
	}
	return 0, false, fmt.Errorf("%.40q is not a bit rate such as 256kb, above 0 and at most 1000Gb", word)
}
