package tcl

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func (in *Interp) defineLists() {
	onList := func(name, usage string, run func(items, args []string) (string, error)) {
		in.Define(name, usage, func(in *Interp, args []string) (string, error) {
			items, err := in.list(args[0])
			if err != nil {
				return "", err
			}
			in.refund(args[0])
			return run(items, args[1:])
		})
	}
	in.Define("list", "?arg ...?", func(_ *Interp, args []string) (string, error) { return List(args...), nil })
	in.Define("concat", "?arg ...?", func(_ *Interp, args []string) (string, error) { return Concat(args...), nil })
	in.Define("lindex", "list ?index ...?", (*Interp).lindex)
	in.Define("lappend", "varName ?value ...?", (*Interp).lappend)
	in.Define("lset", "listVar ?index ...? value", (*Interp).lset)
	in.Define("lrepeat", "count ?value ...?", (*Interp).lrepeat)
	in.Define("split", "string ?splitChars?", (*Interp).split)
	onList("llength", "list", func(items, _ []string) (string, error) { return strconv.Itoa(len(items)), nil })
	onList("lreverse", "list", func(items, _ []string) (string, error) {
		items = slices.Clone(items)
		slices.Reverse(items)
		return List(items...), nil
	})
	onList("lrange", "list first last", func(items, args []string) (string, error) {
		from, to, err := span(args[0], args[1], len(items))
		return List(items[from:to]...), err
	})
	onList("lreplace", "list first last ?element ...?", func(items, args []string) (string, error) {
		from, to, err := span(args[0], args[1], len(items))
		return List(slices.Concat(items[:from], args[2:], items[to:])...), err
	})
	onList("linsert", "list index ?element ...?", func(items, args []string) (string, error) {
		at, err := index(args[0], len(items))
		at = min(max(at, 0), len(items))
		return List(slices.Concat(items[:at], args[1:], items[at:])...), err
	})
	onList("join", "list ?joinString?", func(items, args []string) (string, error) {
		separator := optional(args, 0, " ")
		if err := in.reserve(0, len(items)*len(separator)); err != nil {
			return "", err
		}
		return strings.Join(items, separator), nil
	})
	onList("lassign", "list ?varName ...?", func(items, names []string) (string, error) {
		for i, name := range names {
			if err := in.SetVariable(name, optional(items, i, "")); err != nil {
				return "", err
			}
		}
		return List(items[min(len(names), len(items)):]...), nil
	})
}

// path reads the indices of lindex or lset, which may be given as one list.
func (in *Interp) path(args []string) ([]string, error) {
	if len(args) == 1 {
		return in.list(args[0])
	}
	return args, nil
}

func (in *Interp) lindex(args []string) (string, error) {
	item := args[0]
	path, err := in.path(args[1:])
	if err != nil {
		return "", err
	}
	in.refund(item)
	for _, step := range path {
		items, err := in.list(item)
		if err != nil {
			return "", err
		}
		at, err := index(step, len(items)-1)
		if err != nil || at < 0 || at >= len(items) {
			return "", err
		}
		item = items[at]
	}
	return item, nil
}

func (in *Interp) lappend(args []string) (string, error) {
	v, err := in.extendable(args[0])
	if err == nil && !v.isList {
		var items []string
		if items, err = in.list(v.value); err == nil {
			err = in.SetVariable(args[0], List(items...))
		}
	}
	if err != nil {
		return "", err
	}
	v.isList = true
	for _, item := range args[1:] {
		item = quoteItem(item, v.value == "")
		if v.value != "" {
			item = " " + item
		}
		if err := in.extend(v, item); err != nil {
			return "", err
		}
	}
	in.refund(v.value)
	return v.value, nil
}

func (in *Interp) lset(args []string) (string, error) {
	list, err := in.read(parseName(args[0]))
	if err != nil {
		return "", err
	}
	path, err := in.path(args[1 : len(args)-1])
	if err == nil && len(path) > maxNesting {
		err = errNesting
	}
	if err == nil {
		list, err = in.replaceItem(list, path, args[len(args)-1])
	}
	if err != nil {
		return "", err
	}
	return list, in.SetVariable(args[0], list)
}

func (in *Interp) replaceItem(list string, path []string, value string) (string, error) {
	if len(path) == 0 {
		return value, nil
	}
	items, err := in.list(list)
	if err != nil {
		return "", err
	}
	at, err := index(path[0], len(items)-1)
	if err != nil {
		return "", err
	}
	if at < 0 || at > len(items) {
		return "", errors.New("list index out of range")
	}
	value, err = in.replaceItem(optional(items, at, ""), path[1:], value)
	return List(slices.Concat(items[:at], []string{value}, items[min(at+1, len(items)):])...), err
}

func (in *Interp) lrepeat(args []string) (string, error) {
	count, err := Int(args[0])
	switch {
	case err != nil:
		return "", err
	case count < 0:
		return "", fmt.Errorf("bad count \"%d\": must be integer >= 0", count)
	case count > maxListItems/max(len(args)-1, 1):
		return "", errLongList
	}
	return List(slices.Repeat(args[1:], count)...), in.spend(count * (len(args) - 1) / 4)
}

func (in *Interp) split(args []string) (string, error) {
	text, separators := args[0], optional(args, 1, " \t\n\r")
	var items []string
	start := 0
	for at, r := range text {
		if separators == "" {
			items = append(items, string(r))
		} else if strings.ContainsRune(separators, r) {
			items, start = append(items, text[min(start, at):at]), at+len(string(r))
		}
		if len(items) > maxListItems {
			return "", errLongList
		}
	}
	if text != "" && separators != "" {
		items = append(items, text[min(start, len(text)):])
	}
	return List(items...), in.spend(len(items)/4 + len(text)*(1+len(separators)/bytesPerStep)/16)
}
