package tcl

import (
	"strconv"
	"time"

	"manetsim/world"
)

// clock replaces the machine's clock. Scripts read it to seed their random numbers, so it must follow the run's seed.
type clock struct {
	noise        int64
	microseconds int64
}

func (c *clock) start(seed uint64) {
	const year2001, second = 1_000_000_000, 1_000_000
	random := world.NewStream(seed, "script's clock", 0)
	c.noise = int64(random.Int(randomModulus))
	c.microseconds = year2001*second + int64(random.Int(year2001*second))
}

func (in *Interp) defineClock() {
	e := in.defineEnsemble("clock", "add scan")
	for name, unit := range map[string]int64{"seconds": 1e6, "milliseconds": 1e3, "microseconds": 1, "clicks": 1} {
		e.define(name, "?-option?", func(in *Interp, args []string) (string, error) {
			const between = 1237 // two readings differ, as on a machine
			in.clock.microseconds += between
			if optional(args, 0, "") == "-milliseconds" {
				return strconv.FormatInt(in.clock.microseconds/1e3, 10), nil
			}
			return strconv.FormatInt(in.clock.microseconds/unit, 10), nil
		})
	}
	e.define("format", "clockval ?-option value ...?", formatClock)
	in.Define("after", "milliseconds ?script?", func(_ *Interp, args []string) (string, error) {
		if _, err := Int(args[0]); err != nil || len(args) > 1 {
			return "", Fatalf("Tcl's command after is supported only as a pause; to run a command later, use $ns at")
		}
		return "", nil
	})
	in.Define("time", "command", func(in *Interp, args []string) (string, error) {
		_, err := in.eval(args[0])
		return "0 microseconds per iteration", err
	})
	in.Define("pid", "", func(in *Interp, _ []string) (string, error) {
		return strconv.FormatInt(in.clock.noise%32767+1, 10), nil
	})
}

var clockLayouts = map[byte]string{
	'Y': "2006", 'y': "06", 'm': "01", 'd': "02", 'e': "_2", 'H': "15", 'I': "03", 'M': "04", 'S': "05", 'p': "PM",
	'a': "Mon", 'A': "Monday", 'b': "Jan", 'h': "Jan", 'B': "January", 'Z': "MST", 'D': "01/02/2006", 'T': "15:04:05", 'R': "15:04", '%': "%",
}

func formatClock(_ *Interp, args []string) (string, error) {
	seconds, err := Int(args[0])
	if err != nil {
		return "", err
	}
	o, _, err := cutOptions(args[1:], 0, "-format= -gmt=")
	if !o.has("-format") {
		o = options{"-format": "%a %b %d %H:%M:%S %Z %Y"}
	}
	var text []byte
	for format := o["-format"]; format != "" && err == nil; format = format[1:] {
		if format[0] != '%' || len(format) == 1 {
			text = append(text, format[0])
			continue
		}
		format = format[1:]
		if clockLayouts[format[0]] == "" {
			err = Fatalf("%%%c in clock format is not supported", format[0])
		} else {
			text = time.Unix(int64(seconds), 0).UTC().AppendFormat(text, clockLayouts[format[0]])
		}
	}
	return string(text), err
}
