package ns2

import (
	"regexp"
	"strconv"
	"strings"
)

// Kind is the type of a variable, which decides how ns-2 reads a text that is given to it.
type Kind uint8

// The kinds.
const (
	Integer Kind = iota
	Real
	Duration  // seconds, or with m, u, n or p after the number
	Bandwidth // bits a second, or with k, m or g; a capital B means bytes
	Boolean
)

// effect is what becomes of a variable's value.
type effect uint8

const (
	simulated effect = iota
	inert            // ns-2 does not use it in a wireless network of the kinds that we have
	fixed            // ns-2 uses it, and we have only its default
	counted          // the running network keeps it
)

// Variable is one that ns-2 binds to its C++ code. A script can set any other, to no effect.
type Variable struct {
	Name    string
	Kind    Kind
	initial float64
	effect  effect
}

// declare reads a list such as "window_=20 ecn_", where a value that is left out is 0.
func declare(e effect, kind Kind, list string) (variables []Variable) {
	for entry := range strings.FieldsSeq(list) {
		name, text, _ := strings.Cut(entry, "=")
		initial, _ := strconv.ParseFloat(text, 64) // none is 0
		variables = append(variables, Variable{name, kind, initial, e})
	}
	return variables
}

var (
	leadingInteger = regexp.MustCompile(`^\s*[-+]?(0[xX][[:xdigit:]]+|0[0-7]*|\d+)`)
	leadingReal    = regexp.MustCompile(`^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
	plainUnits     = map[Kind]*regexp.Regexp{
		Integer:   regexp.MustCompile(`(?i)^(\.0*)?\s*(b|bytes)?$`),
		Real:      regexp.MustCompile(`^$`),
		Duration:  regexp.MustCompile(`^([munp]s|\s*(s|sec)?)$`),
		Bandwidth: regexp.MustCompile(`^[kKmMgG]?(b|bps|b/s|bit|bits)?$`),
	}
)

// ReadReal reads as much of a number as there is, as C's atof does, and returns the rest of the text too.
func ReadReal(text string) (float64, string) {
	if x, err := strconv.ParseFloat(text, 64); err == nil && strings.Trim(text, "+-.0123456789eE") == "" {
		return x, ""
	}
	digits := leadingReal.FindString(text)
	x, _ := strconv.ParseFloat(strings.TrimSpace(digits), 64) // none is 0
	return x, strings.TrimRight(text[len(digits):], " \t\n")
}

// Read returns the number that ns-2 makes of a text. ns-2 never refuses a text, so plain reports
// whether that number is also what a person would read in it.
func (k Kind) Read(text string) (value float64, plain bool) {
	value, unit := ReadReal(text)
	switch k {
	case Boolean:
		if value != 0 || strings.HasPrefix(strings.ToLower(text), "t") {
			return 1, true
		}
		return 0, unit == "" || strings.EqualFold(text, "false")
	case Integer:
		digits := leadingInteger.FindString(text)
		i, _ := strconv.ParseInt(strings.TrimSpace(digits), 0, 64) // none is 0
		value, unit = float64(i), text[len(digits):]
	case Duration:
		if i := strings.IndexAny(unit, "munp"); i == 0 {
			value *= []float64{1e-3, 1e-6, 1e-9, 1e-12}[strings.IndexByte("munp", unit[0])]
		}
	case Bandwidth:
		rest := unit
		if strings.IndexAny(unit, "kKmMgG") == 0 {
			value, rest = value*[]float64{1e3, 1e6, 1e9}[strings.IndexByte("kKmMgG", unit[0])/2], unit[1:]
		}
		if strings.HasPrefix(rest, "B") {
			value *= 8
		}
	}
	return value, plainUnits[k].MatchString(unit) || value == 0 && strings.EqualFold(text, "false")
}
