package tcl

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

func (in *Interp) defineFormat() { in.Define("format", "formatString ?arg ...?", format) }

// widestField limits a width or a precision.
const widestField = 100_000

var errFewArguments = errors.New("not enough arguments for all format specifiers")

// formatter holds what is left of format's template and of its arguments.
type formatter struct {
	parser
	all, values []string
}

func format(_ *Interp, args []string) (string, error) {
	f := formatter{parser{text: args[0]}, args[1:], args[1:]}
	var text strings.Builder
	for {
		plain, _, found := strings.Cut(f.text[f.at:], "%")
		text.WriteString(plain)
		if !found {
			return text.String(), nil
		}
		f.at += len(plain) + 1
		field, err := f.field()
		if err != nil {
			return "", err
		}
		text.WriteString(field)
		if text.Len() > maxValueBytes {
			return "", errLongValue
		}
	}
}

// skipAny passes over the bytes of a set, and returns them.
func (p *parser) skipAny(set string) string {
	start := p.at
	p.at = len(p.text) - len(strings.TrimLeft(p.text[start:], set))
	return p.text[start:p.at]
}

const decimalDigits = "0123456789"

func (f *formatter) next() (string, error) {
	if len(f.values) == 0 {
		return "", errFewArguments
	}
	value := f.values[0]
	f.values = f.values[1:]
	return value, nil
}

// size reads a width or a precision.
func (f *formatter) size() (size int, err error) {
	if f.skip("*") {
		var text string
		if text, err = f.next(); err == nil {
			size, err = Int(text)
		}
	} else {
		size, _ = strconv.Atoi(f.skipAny(decimalDigits)) // none is 0, and too many is too wide
	}
	if size > widestField || size < -widestField {
		return 0, Fatalf("a field of format is wider than the limit of %d", widestField)
	}
	return size, err
}

func (f *formatter) field() (string, error) {
	if f.skip("%") {
		return "%", nil
	}
	start := f.at
	if position, _ := strconv.Atoi(f.skipAny(decimalDigits)); position > 0 && f.skip("$") {
		f.values = f.all[min(position-1, len(f.all)):]
	} else {
		f.at = start
	}
	layout := "%" + f.skipAny("-+ 0#")
	width, err := f.size()
	if width != 0 {
		layout += strconv.Itoa(width)
	}
	if err == nil && f.skip(".") {
		var precision int
		precision, err = f.size()
		layout += "." + strconv.Itoa(max(precision, 0))
	}
	if err != nil {
		return "", err
	}
	f.skipAny("hl")
	value, err := f.next()
	if err != nil {
		return "", err
	}
	if f.done() {
		return "", errors.New("format string ended in middle of field specifier")
	}
	f.at++
	return formatValue(layout, f.text[f.at-1], value)
}

func formatValue(layout string, verb byte, value string) (string, error) {
	x := operandOf(value)
	switch verb {
	case 's':
		return fmt.Sprintf(layout+"s", value), nil
	case 'd', 'i', 'u', 'x', 'X', 'o', 'b', 'c':
		if !x.isInteger() {
			return "", expected("integer", value)
		}
		switch i := low64(x.toBig()); verb {
		case 'd', 'i':
			return fmt.Sprintf(layout+"d", i), nil
		case 'u':
			return fmt.Sprintf(layout+"d", uint64(i)), nil
		default:
			return fmt.Sprintf(layout+string(verb), uint64(i)), nil
		}
	case 'f', 'e', 'E', 'g', 'G':
		if !strings.Contains(layout, ".") {
			layout += ".6"
		}
		number, err := Float(value)
		text := fmt.Sprintf(layout+string(verb), number)
		if math.IsInf(number, 0) {
			text = strings.ToLower(strings.Replace(text, "+", "", 1))
		}
		return text, err
	}
	return "", fmt.Errorf("bad field specifier \"%c\"", verb)
}
