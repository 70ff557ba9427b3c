package tcl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
)

func (in *Interp) defineArrays() {
	e := in.defineEnsemble("array", "anymore donesearch nextelement startsearch statistics")
	e.define("exists", "arrayName", func(in *Interp, args []string) (string, error) {
		return formatBool(in.array(args[0]) != nil), nil
	})
	e.define("size", "arrayName", func(in *Interp, args []string) (string, error) {
		names, err := in.indices(args)
		return strconv.Itoa(len(names)), err
	})
	e.define("names", "arrayName ?pattern?", func(in *Interp, args []string) (string, error) {
		names, err := in.indices(args)
		return List(names...), err
	})
	e.define("get", "arrayName ?pattern?", func(in *Interp, args []string) (string, error) {
		names, err := in.indices(args)
		var pairs []string
		for _, index := range names {
			pairs = append(pairs, index, in.array(args[0])[index].value)
		}
		return List(pairs...), err
	})
	e.define("set", "arrayName list", (*Interp).setArray)
	e.define("unset", "arrayName ?pattern?", func(in *Interp, args []string) (string, error) {
		if len(args) == 1 && in.array(args[0]) != nil {
			return "", in.unset(in.frame, args)
		}
		names, err := in.indices(args)
		for _, index := range names {
			in.clear(in.array(args[0])[index])
		}
		return "", err
	})
	in.Define("parray", "a ?pattern?", (*Interp).printArray)
}

func (in *Interp) array(base string) map[string]*variable {
	if v, _ := in.lookUp(in.frame, name{base: base}); v != nil {
		return v.elements
	}
	return nil
}

func (in *Interp) setArray(args []string) (string, error) {
	pairs, err := in.list(args[1])
	if err != nil {
		return "", err
	}
	if len(pairs)%2 != 0 {
		return "", errors.New("list must have an even number of elements")
	}
	v, err := in.declare(in.frame, name{base: args[0]})
	if err == nil && !v.exists() {
		v.elements = map[string]*variable{}
	}
	for ; err == nil && len(pairs) > 0; pairs = pairs[2:] {
		err = in.writeIn(in.frame, name{args[0], pairs[0], true}, pairs[1])
	}
	return "", err
}

func (in *Interp) printArray(args []string) (string, error) {
	if in.array(args[0]) == nil {
		return "", fmt.Errorf("\"%s\" isn't an array", args[0])
	}
	names, err := in.indices(args)
	slices.Sort(names)
	width := 0
	for _, index := range names {
		width = max(width, len(args[0])+len(index)+2)
	}
	for _, index := range names {
		if err == nil {
			_, err = in.puts([]string{fmt.Sprintf("%-*v = %s", width, name{args[0], index, true}, in.array(args[0])[index].value)})
		}
	}
	return "", err
}

// indices takes an array's name and perhaps a pattern.
func (in *Interp) indices(args []string) (names []string, err error) {
	elements := in.array(args[0])
	for index, v := range elements {
		if v.exists() && (len(args) == 1 || in.matches(args[1], index)) {
			names = append(names, index)
			in.taint.present = in.taint.present || v.tainted
		}
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Compare(elements[a].serial, elements[b].serial) })
	return inHashOrder(names), in.spend(len(elements))
}

// inHashOrder puts names, given in the order of their making, in the order in which Tcl's hash
// table lists them. A script that draws a random number for each then draws ns-2's.
func inHashOrder(names []string) []string {
	const growth, load = 4, 3
	buckets := make([][]string, growth) // each is listed from its end
	insert := func(name string) {
		hash := uint32(0)
		for i := range len(name) {
			hash = 9*hash + uint32(name[i])
		}
		at := hash % uint32(len(buckets))
		buckets[at] = append(buckets[at], name)
	}
	listed := func() (all []string) {
		for _, bucket := range buckets {
			for _, name := range slices.Backward(bucket) {
				all = append(all, name)
			}
		}
		return all
	}
	for i, name := range names {
		insert(name)
		if i+1 >= load*len(buckets) {
			old := listed()
			buckets = make([][]string, growth*len(buckets))
			for _, name := range old {
				insert(name)
			}
		}
	}
	return listed()
}
