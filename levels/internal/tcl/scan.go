package tcl

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

func (in *Interp) defineScan() { in.Define("scan", "string format ?varName ...?", (*Interp).scan) }

// conversion is one piece of scan's template: a field, or without a verb a byte that must be there.
type conversion struct {
	verb    byte
	literal string // or the set of a [ field
	width   int
	dropped bool
}

func parseConversions(template string) (list []conversion, fields int, err error) {
	for p := (parser{text: template}); !p.done() && len(list) < widestField; {
		if !p.skip("%") || p.sees("%") {
			list, p.at = append(list, conversion{literal: p.text[p.at : p.at+1]}), p.at+1
			continue
		}
		c := conversion{dropped: p.skip("*")}
		c.width, _ = strconv.Atoi(p.skipAny(decimalDigits)) // none is 0
		p.skipAny("hlL")
		if p.done() || strings.IndexByte("diuoxXfeEgGscn[", p.text[p.at]) < 0 {
			return nil, 0, fmt.Errorf("bad scan conversion character \"%.1s\"", p.text[p.at:])
		}
		c.verb, p.at = p.text[p.at], p.at+1
		if c.verb == '[' {
			start := p.at
			p.skip("^")
			p.skip("]")
			end := strings.IndexByte(p.text[p.at:], ']')
			if end < 0 {
				return nil, 0, errors.New("unmatched [ in format string")
			}
			c.literal, p.at = p.text[start:p.at+end], p.at+end+1
		}
		list = append(list, c)
		if !c.dropped {
			fields++
		}
	}
	return list, fields, nil
}

func (in *Interp) scan(args []string) (string, error) {
	conversions, fields, err := parseConversions(args[1])
	if err == nil {
		err = in.spend(len(conversions) + len(args[0])*(1+len(args[1])/16)/16)
	}
	if err != nil {
		return "", err
	}
	names := args[2:]
	if len(names) > 0 && len(names) != fields {
		return "", errors.New("different numbers of variable names and field specifiers")
	}
	values, ranOut := in.convert(args[0], conversions)
	switch nothing := ranOut && len(values) == 0; {
	case nothing && len(names) == 0:
		return "", nil
	case nothing:
		return "-1", nil
	case len(names) == 0:
		return List(append(values, make([]string, fields-len(values))...)...), nil
	}
	for i, value := range values {
		if err := in.SetVariable(names[i], value); err != nil {
			return "", err
		}
	}
	return strconv.Itoa(len(values)), nil
}

// convert reads fields until one does not fit, and reports whether that was because the text had ended.
func (in *Interp) convert(whole string, conversions []conversion) (values []string, ranOut bool) {
	text := whole
	for _, c := range conversions {
		blank := c.verb == 0 && isSpace(c.literal[0])
		if blank || c.verb != 0 && c.verb != 'c' && c.verb != '[' && c.verb != 'n' {
			text = strings.TrimLeft(text, spaces)
		}
		value, size := strconv.Itoa(len(whole)-len(text)), 0
		switch {
		case blank:
			continue
		case c.verb == 'n':
		case text == "":
			return values, true
		case c.width > 0:
			value, size = in.convertOne(c, text[:min(c.width, len(text))])
		default:
			value, size = in.convertOne(c, text)
		}
		if size == 0 && c.verb != 'n' {
			return values, false
		}
		text = text[size:]
		if c.verb != 0 && !c.dropped {
			values = append(values, value)
		}
	}
	return values, false
}

var (
	scannedFloat    = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
	scannedIntegers = map[byte]struct {
		pattern *regexp.Regexp
		base    int
	}{
		'd': {regexp.MustCompile(`^[-+]?\d+`), 10},
		'u': {regexp.MustCompile(`^[-+]?\d+`), 10},
		'o': {regexp.MustCompile(`^[-+]?[0-7]+`), 8},
		'x': {regexp.MustCompile(`^[-+]?(0[xX])?[[:xdigit:]]+`), 16},
		'X': {regexp.MustCompile(`^[-+]?(0[xX])?[[:xdigit:]]+`), 16},
		'i': {regexp.MustCompile(`^[-+]?(0[xX][[:xdigit:]]+|0[0-7]*|\d+)`), 0},
	}
)

// convertOne returns the value at the start of a text and how many bytes it took, which is 0 if there is none.
func (in *Interp) convertOne(c conversion, text string) (string, int) {
	switch c.verb {
	case 0:
		return "", len(text) - len(strings.TrimPrefix(text, c.literal))
	case 'c':
		r, size := utf8.DecodeRuneInString(text)
		return strconv.Itoa(int(r)), size
	case 's', '[':
		set, negated := strings.CutPrefix(c.literal, "^")
		rest := strings.TrimLeftFunc(text, func(r rune) bool {
			return c.verb == 's' && !unicode.IsSpace(r) || c.verb == '[' && inSet(set, r) != negated
		})
		return text[:len(text)-len(rest)], len(text) - len(rest)
	}
	if integer, ok := scannedIntegers[c.verb]; ok {
		found := integer.pattern.FindString(text)
		digits := found
		if integer.base == 16 {
			digits = strings.Replace(strings.ToLower(found), "0x", "", 1)
		}
		i, _ := strconv.ParseInt(digits, integer.base, 64) // too large gives the largest, as in Tcl
		return strconv.FormatInt(i, 10), len(found)
	}
	found := scannedFloat.FindString(text)
	x, _ := strconv.ParseFloat(found, 64) // likewise
	return in.FormatFloat(x), len(found)
}
