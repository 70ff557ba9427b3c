package tcl

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

type patternCache map[string]*regexp.Regexp

func (in *Interp) defineRegexps() {
	in.Define("regexp", "?-option ...? exp string ?matchVar? ?subMatchVar ...?", (*Interp).search)
	in.Define("regsub", "?-option ...? exp string subSpec ?varName?", (*Interp).replace)
}

// wordEdges turns the escapes that Go spells otherwise.
var wordEdges = strings.NewReplacer(`\\`, `\\`, `\m`, `\b`, `\M`, `\b`, `\y`, `\b`, `\Y`, `\B`, `\Z`, `\z`, `\b`, `\x08`)

var needsBacktracking = regexp.MustCompile(`\\[1-9]|\(\?[=!]`)

// regexp compiles a pattern, and pays for searching a text with it.
func (in *Interp) regexp(pattern string, o options, text string) (*regexp.Regexp, error) {
	const mostCached, stepsPerByte = 256, 16
	flags := "(?s)"
	if o.has("-line") {
		flags = "(?m)"
	}
	if o.has("-nocase") {
		flags += "(?i)"
	}
	if err := in.spend((1 + len(text)/4) * (1 + len(pattern)/32)); err != nil {
		return nil, err
	}
	if re := in.patterns[flags+pattern]; re != nil {
		return re, nil
	}
	if err := in.spend(stepsPerByte * len(pattern) * (1 + stepsPerByte*strings.Count(pattern, "{"))); err != nil {
		return nil, err
	}
	re, err := regexp.Compile(flags + wordEdges.Replace(pattern))
	if err != nil && needsBacktracking.MatchString(pattern) {
		return nil, Fatalf("back references and look-ahead in regular expressions are not supported")
	} else if err != nil {
		return nil, fmt.Errorf("couldn't compile regular expression pattern: %w", err)
	}
	if !strings.Contains(pattern, "*?") && !strings.Contains(pattern, "+?") {
		re.Longest()
	}
	if in.patterns == nil || len(in.patterns) == mostCached {
		in.patterns = patternCache{}
	}
	in.patterns[flags+pattern] = re
	return re, nil
}

// find returns the bounds of each match and its groups, as the options -all and -start ask.
func (in *Interp) find(o options, pattern, text string) ([][]int, error) {
	start, err := index(cmp.Or(o["-start"], "0"), utf8.RuneCountInString(text))
	if err != nil {
		return nil, err
	}
	re, err := in.regexp(pattern, o, text)
	if err != nil {
		return nil, err
	}
	skipped, most := 0, 1
	for ; start > 0 && skipped < len(text); start-- {
		_, size := utf8.DecodeRuneInString(text[skipped:])
		skipped += size
	}
	if o.has("-all") {
		most = maxListItems / (1 + re.NumSubexp())
	}
	matches := re.FindAllStringSubmatchIndex(text[skipped:], most)
	if o.has("-all") && len(matches) == most {
		return nil, errLongList
	}
	for _, match := range matches {
		for i := range match {
			if match[i] >= 0 {
				match[i] += skipped
			}
		}
	}
	return matches, in.spend(len(matches))
}

func group(text string, match []int, i int) string {
	if 2*i >= len(match) || match[2*i] < 0 {
		return ""
	}
	return text[match[2*i]:match[2*i+1]]
}

func (in *Interp) search(args []string) (string, error) {
	o, args, err := cutOptions(args, 2, "-all -indices -inline -line -nocase -start=")
	if err != nil {
		return "", err
	}
	text := args[1]
	matches, err := in.find(o, args[0], text)
	describe := func(match []int, i int) string {
		if !o.has("-indices") {
			return group(text, match, i)
		} else if 2*i >= len(match) || match[2*i] < 0 {
			return "-1 -1"
		}
		err = cmp.Or(err, in.spend(match[2*i]/bytesPerStep))
		return fmt.Sprint(utf8.RuneCountInString(text[:match[2*i]]), utf8.RuneCountInString(text[:match[2*i+1]])-1)
	}
	if o.has("-inline") {
		var found []string
		for _, match := range matches {
			for i := 0; i < len(match)/2 && err == nil; i++ {
				found = append(found, describe(match, i))
			}
		}
		return List(found...), err
	}
	for i, name := range args[2:] {
		if len(matches) > 0 && err == nil {
			err = in.SetVariable(name, describe(matches[len(matches)-1], i))
		}
	}
	return strconv.Itoa(len(matches)), err
}

func (in *Interp) replace(args []string) (string, error) {
	o, args, err := cutOptions(args, 3, "-all -line -nocase -start=")
	if err != nil {
		return "", err
	}
	text, template := args[1], args[2]
	matches, err := in.find(o, args[0], text)
	err = cmp.Or(err, in.spend(len(matches)*len(template)/16))
	if err != nil {
		return "", err
	}
	var result strings.Builder
	copied := 0
	for _, match := range matches {
		result.WriteString(text[copied:match[0]])
		copied = match[1]
		for i := 0; i < len(template); i++ {
			piece, escapes := template[i:i+1], template[i] == '\\' && i+1 < len(template)
			switch {
			case piece == "&":
				piece = group(text, match, 0)
			case escapes && isDigit(template[i+1]):
				i++
				piece = group(text, match, int(template[i]-'0'))
			case escapes && (template[i+1] == '&' || template[i+1] == '\\'):
				i++
				piece = template[i : i+1]
			}
			result.WriteString(piece)
			if result.Len() > maxValueBytes {
				return "", errLongValue
			}
		}
	}
	result.WriteString(text[copied:])
	if len(args) < 4 {
		return result.String(), nil
	}
	return strconv.Itoa(len(matches)), in.SetVariable(args[3], result.String())
}
