package world

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Time is simulated time in nanoseconds: an instant since the start of the run, or a span.
type Time int64

// Units of Time.
const (
	Nanosecond  Time = 1
	Microsecond      = 1000 * Nanosecond
	Millisecond      = 1000 * Microsecond
	Second           = 1000 * Millisecond
)

// Never is later than any run lasts, yet small enough that adding two times cannot overflow.
const Never Time = 1 << 61

// Seconds converts seconds to the nearest Time, saturating at plus and minus Never.
func Seconds(s float64) Time {
	const wholeFrom = 1 << 52 // no float this large has a fraction
	switch ns := float64(s * 1e9); {
	case math.Abs(ns) < wholeFrom: // math.Round, but quicker
		whole := Time(ns)
		return whole + Time(2*(ns-float64(whole)))
	case ns <= -float64(Never):
		return -Never
	case ns < float64(Never):
		return Time(ns)
	}
	return Never
}

// Seconds returns t in seconds.
func (t Time) Seconds() float64 { return float64(t) / 1e9 }

// Scale returns t times a factor.
func (t Time) Scale(factor float64) Time { return Seconds(t.Seconds() * factor) }

// String writes t exactly, in seconds, milliseconds or microseconds.
func (t Time) String() string {
	switch {
	case t >= Never:
		return "never"
	case t < 0:
		return "-" + (-max(t, -Never)).String()
	case t == 0 || t >= Second:
		return decimal(t, Second, 9) + "s"
	case t >= Millisecond:
		return decimal(t, Millisecond, 6) + "ms"
	}
	return decimal(t, Microsecond, 3) + "us"
}

func decimal(t, unit Time, digits int) string {
	text := fmt.Sprintf("%d.%0*d", t/unit, digits, t%unit)
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// MarshalText writes the form of String.
func (t Time) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads "300s", "20us", "1h30m", "never" or a bare number of seconds.
func (t *Time) UnmarshalText(text []byte) error {
	s := strings.ToLower(strings.ReplaceAll(string(text), " ", ""))
	if s == "never" {
		*t = Never
		return nil
	}
	if seconds, err := strconv.ParseFloat(s, 64); err == nil && math.Abs(seconds) < Never.Seconds() {
		*t = Seconds(seconds)
		return nil
	}
	d, err := time.ParseDuration(s)
	if err != nil || Time(d.Abs()) >= Never {
		return fmt.Errorf("%q is not a time; write it like \"300s\", \"10ms\" or \"20us\"", text)
	}
	*t = Time(d)
	return nil
}
