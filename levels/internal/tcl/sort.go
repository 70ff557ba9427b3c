package tcl

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func (in *Interp) defineSorting() {
	in.Define("lsort", "?-option value ...? list", (*Interp).lsort)
	in.Define("lsearch", "?-option value ...? list pattern", (*Interp).lsearch)
}

// keyOf returns the part of an item that -index picks.
func (in *Interp) keyOf(o options, item string) (string, error) {
	if !o.has("-index") {
		return item, nil
	}
	return in.lindex([]string{item, o["-index"]})
}

func (in *Interp) lsort(args []string) (string, error) {
	o, args, err := cutOptions(args, 1, "-ascii -command= -decreasing -dictionary -increasing -index= -indices -integer -nocase -real -unique")
	if err != nil {
		return "", err
	}
	items, err := in.list(args[len(args)-1])
	keys, order := make([]operand, len(items)), make([]int, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		order[i] = i
		keys[i], err = in.sortKey(o, items[i])
	}
	compare := func(i, j int) (sign int) {
		if err == nil {
			sign, err = in.compareKeys(o, keys[i], keys[j])
		}
		if o.has("-decreasing") {
			return -sign
		}
		return sign
	}
	slices.SortStableFunc(order, compare)
	var sorted []string
	for at, i := range order {
		switch {
		case o.has("-unique") && at+1 < len(order) && compare(i, order[at+1]) == 0:
		case o.has("-indices"):
			sorted = append(sorted, strconv.Itoa(i))
		default:
			sorted = append(sorted, items[i])
		}
	}
	return List(sorted...), err
}

func (in *Interp) sortKey(o options, item string) (operand, error) {
	text, err := in.keyOf(o, item)
	if o.has("-nocase") {
		text = strings.ToLower(text)
	}
	if err != nil || !o.has("-integer") && !o.has("-real") {
		return operand{text: text}, err
	}
	key := operandOf(text)
	if o.has("-integer") && !key.isInteger() {
		return key, expected("integer", text)
	}
	_, err = Float(text)
	return key, err
}

func (in *Interp) compareKeys(o options, a, b operand) (int, error) {
	switch {
	case o.has("-command"):
		result, err := in.eval(o["-command"] + " " + List(a.text, b.text))
		in.taint.escape()
		if err != nil {
			return 0, err
		}
		return Int(result)
	case o.has("-dictionary"):
		return cmp.Or(strings.Compare(dictionaryKey(a.text), dictionaryKey(b.text)), strings.Compare(a.text, b.text)), in.spend(4 + len(a.text) + len(b.text))
	}
	return in.compare(a, b), in.spend(1 + min(len(a.text), len(b.text))/bytesPerStep)
}

// dictionaryKey folds the case and puts the length before each number, so that n9 comes before n10.
func dictionaryKey(text string) string {
	var key strings.Builder
	for text = strings.ToLower(text); text != ""; {
		rest := strings.TrimLeft(text, "0123456789")
		if len(rest) == len(text) {
			key.WriteByte(text[0])
			text = text[1:]
			continue
		}
		digits := strings.TrimLeft(text[:len(text)-len(rest)], "0")
		fmt.Fprintf(&key, "%09d%s", len(digits), digits)
		text = rest
	}
	return key.String()
}

func (in *Interp) lsearch(args []string) (string, error) {
	o, args, err := cutOptions(args, 2, "-all -ascii -exact -glob -index= -inline -integer -nocase -not -real -regexp -start=")
	if err != nil {
		return "", err
	}
	items, err := in.list(args[0])
	if err != nil {
		return "", err
	}
	start, err := index(cmp.Or(o["-start"], "0"), len(items)-1)
	var found []string
	for i := max(start, 0); i < len(items) && err == nil; i++ {
		var fits bool
		fits, err = in.isSought(o, args[1], items[i])
		if err != nil || fits == o.has("-not") {
			continue
		}
		result := strconv.Itoa(i)
		if o.has("-inline") {
			result = items[i]
		}
		if !o.has("-all") {
			return result, nil
		}
		found = append(found, result)
	}
	if !o.has("-all") && !o.has("-inline") {
		return "-1", err
	}
	return List(found...), err
}

func (in *Interp) isSought(o options, pattern, item string) (bool, error) {
	key, err := in.keyOf(o, item)
	err = cmp.Or(err, in.spend(1))
	if err != nil {
		return false, err
	}
	if o.has("-exact") && (o.has("-integer") || o.has("-real")) {
		return in.compare(operandOf(key), operandOf(pattern)) == 0, nil
	}
	return in.fits(o, "-glob", pattern, key)
}
