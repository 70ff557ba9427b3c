package tcl

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

func (in *Interp) defineStrings() {
	e := in.defineEnsemble("string", "bytelength wordend wordstart")
	onRunes := func(name, usage string, run func(text []rune, args []string) (string, error)) {
		e.define(name, usage, func(in *Interp, args []string) (string, error) {
			if err := in.spend(len(args[0]) / 16); err != nil {
				return "", err
			}
			return run([]rune(args[0]), args[1:])
		})
	}
	onRunes("length", "string", func(text []rune, _ []string) (string, error) { return strconv.Itoa(len(text)), nil })
	onRunes("index", "string charIndex", func(text []rune, args []string) (string, error) {
		from, to, err := span(args[0], args[0], len(text))
		return string(text[from:to]), err
	})
	onRunes("range", "string first last", func(text []rune, args []string) (string, error) {
		from, to, err := span(args[0], args[1], len(text))
		return string(text[from:to]), err
	})
	onRunes("replace", "string first last ?string?", func(text []rune, args []string) (string, error) {
		from, to, err := span(args[0], args[1], len(text))
		if from == to {
			return string(text), err
		}
		return string(text[:from]) + optional(args, 2, "") + string(text[to:]), err
	})
	onRunes("reverse", "string", func(text []rune, _ []string) (string, error) {
		slices.Reverse(text)
		return string(text), nil
	})
	for name, change := range map[string]func(string) string{"tolower": strings.ToLower, "toupper": strings.ToUpper, "totitle": toTitle} {
		onRunes(name, "string ?first? ?last?", func(text []rune, args []string) (string, error) {
			from, to, err := span(optional(args, 0, "0"), optional(args, 1, optional(args, 0, "end")), len(text))
			return string(text[:from]) + change(string(text[from:to])) + string(text[to:]), err
		})
	}
	for name, trim := range map[string]func(text, set string) string{"trim": strings.Trim, "trimleft": strings.TrimLeft, "trimright": strings.TrimRight} {
		e.define(name, "string ?chars?", func(in *Interp, args []string) (string, error) {
			set := optional(args, 1, spaces)
			if err := in.spend(len(args[0]) / bytesPerStep * len(set) / bytesPerStep); err != nil {
				return "", err
			}
			return trim(args[0], set), nil
		})
	}
	e.define("cat", "?string ...?", func(_ *Interp, args []string) (string, error) { return strings.Join(args, ""), nil })
	e.define("repeat", "string count", (*Interp).repeat)
	e.define("map", "?-nocase? charMap string", (*Interp).mapString)
	e.define("is", "class ?-strict? str", (*Interp).isOfClass)
	defineSearches(e)
}

func defineSearches(e ensemble) {
	const comparison = "?-nocase? ?-length int? string1 string2"
	e.define("compare", comparison, func(_ *Interp, args []string) (string, error) {
		order, err := compareStrings(args)
		return strconv.Itoa(order), err
	})
	e.define("equal", comparison, func(_ *Interp, args []string) (string, error) {
		order, err := compareStrings(args)
		return formatBool(order == 0), err
	})
	e.define("match", "?-nocase? pattern string", func(in *Interp, args []string) (string, error) {
		o, args, err := cutOptions(args, 2, "-nocase")
		if err != nil {
			return "", err
		}
		fits, err := in.fits(o, "-glob", args[0], args[1])
		return formatBool(fits), err
	})
	e.define("first", "needleString haystackString ?startIndex?", func(_ *Interp, args []string) (string, error) {
		return findString(args[0], args[1], optional(args, 2, "0"), "end", strings.Index)
	})
	e.define("last", "needleString haystackString ?lastIndex?", func(_ *Interp, args []string) (string, error) {
		return findString(args[0], args[1], "0", optional(args, 2, "end"), strings.LastIndex)
	})
}

func toTitle(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + strings.ToLower(text[size:])
}

func (in *Interp) repeat(args []string) (string, error) {
	count, err := Int(args[1])
	count = min(max(count, 0), maxValueBytes+1)
	err = cmp.Or(err, in.reserve(0, count*len(args[0])))
	if err != nil {
		return "", err
	}
	return strings.Repeat(args[0], count), nil
}

func findString(needle, haystack, first, last string, find func(text, needle string) int) (string, error) {
	runes := []rune(haystack)
	from, to, err := span(first, last, len(runes))
	within := string(runes[from:to])
	if at := find(within, needle); at >= 0 && needle != "" {
		return strconv.Itoa(from + utf8.RuneCountInString(within[:at])), err
	}
	return "-1", err
}

func compareStrings(args []string) (int, error) {
	o, args, err := cutOptions(args, 2, "-nocase -length=")
	if err != nil {
		return 0, err
	}
	a, b := args[0], args[1]
	if o.has("-nocase") {
		a, b = strings.ToLower(a), strings.ToLower(b)
	}
	length, err := Int(cmp.Or(o["-length"], "-1"))
	if length >= 0 {
		first, second := []rune(a), []rune(b)
		a, b = string(first[:min(length, len(first))]), string(second[:min(length, len(second))])
	}
	return strings.Compare(a, b), err
}

func (in *Interp) mapString(args []string) (string, error) {
	o, args, err := cutOptions(args, 2, "-nocase")
	if err != nil {
		return "", err
	}
	pairs, err := in.list(args[0])
	if err == nil && len(pairs)%2 != 0 {
		err = errors.New("char map list unbalanced")
	}
	err = cmp.Or(err, in.spend(len(args[1])*(1+len(args[0])/4)/16))
	if err != nil {
		return "", err
	}
	var mapped strings.Builder
	for text := args[1]; text != "" && mapped.Len() <= maxValueBytes; {
		old, replacement := text[:1], text[:1]
		for pair := range slices.Chunk(pairs, 2) {
			start := text[:min(len(pair[0]), len(text))]
			if start != "" && (start == pair[0] || o.has("-nocase") && strings.EqualFold(start, pair[0])) {
				old, replacement = start, pair[1]
				break
			}
		}
		mapped.WriteString(replacement)
		text = text[len(old):]
	}
	return mapped.String(), nil
}

var characterClasses = map[string]func(rune) bool{
	"alpha": unicode.IsLetter, "digit": unicode.IsDigit, "lower": unicode.IsLower, "upper": unicode.IsUpper,
	"space": unicode.IsSpace, "punct": unicode.IsPunct, "print": unicode.IsPrint, "control": unicode.IsControl,
	"alnum":    func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) },
	"wordchar": func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' },
	"xdigit":   func(r rune) bool { return unicode.Is(unicode.ASCII_Hex_Digit, r) },
	"ascii":    func(r rune) bool { return r < utf8.RuneSelf },
}

func (in *Interp) isOfClass(args []string) (string, error) {
	class, err := choose("class", args[0], strings.Fields(
		"alnum alpha ascii boolean control digit double entier false integer list lower print punct space true upper wideinteger wordchar xdigit")...)
	text := args[len(args)-1]
	if err != nil || text == "" {
		return formatBool(len(args) == 2), err
	}
	x := operandOf(text)
	switch class {
	case "integer":
		return formatBool(x.kind == smallInt && max(x.small, -x.small) < 1<<32), nil
	case "wideinteger":
		return formatBool(x.kind == smallInt), nil
	case "entier":
		return formatBool(x.isInteger()), nil
	case "double":
		return formatBool(x.kind != notNumber), nil
	case "list":
		_, err := in.list(text)
		return formatBool(err == nil), nil
	case "boolean", "true", "false":
		holds, err := x.truth()
		valid := err == nil && (x.kind == notNumber || text == "0" || text == "1")
		return formatBool(valid && (class == "boolean" || holds == (class == "true"))), nil
	}
	return formatBool(strings.TrimFunc(text, characterClasses[class]) == ""), nil
}
