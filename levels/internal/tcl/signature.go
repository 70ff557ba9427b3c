package tcl

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// signature is how a command may be called.
type signature struct {
	usage        string
	fewest, most int
}

// signatureOf counts the words of a usage. Those between question marks are optional, and "..." allows any number.
func signatureOf(usage string) signature {
	s, optional := signature{usage: usage}, false
	for word := range strings.FieldsSeq(usage) {
		optional = optional || word[0] == '?'
		s.most++
		if !optional {
			s.fewest++
		}
		optional = optional && !strings.HasSuffix(word, "?")
	}
	if strings.Contains(usage, "...") {
		s.most = math.MaxInt
	}
	return s
}

func (s signature) takes(count int) bool { return count >= s.fewest && count <= s.most }

func (s signature) usageError(name string) error {
	return fmt.Errorf("wrong # args: should be \"%s\"", strings.TrimSpace(name+" "+s.usage))
}

// ensemble is a command whose first argument picks one of several, as with string and array.
type ensemble struct {
	name    string
	members map[string]*routine
}

// defineEnsemble takes the members that Tcl has and we lack, so that using one is not taken for the script's error.
func (in *Interp) defineEnsemble(name, lacks string) ensemble {
	e := ensemble{name, map[string]*routine{}}
	for member := range strings.FieldsSeq(lacks) {
		e.define(member, "?arg ...?", func(*Interp, []string) (string, error) {
			return "", Fatalf("Tcl's command %s %s is not supported", name, member)
		})
	}
	in.Define(name, "subcommand ?arg ...?", e.run)
	return e
}

func (e ensemble) define(name, usage string, run Func) {
	e.members[name] = &routine{signature: signatureOf(usage), run: run}
}

func (e ensemble) run(in *Interp, args []string) (_ string, err error) {
	name := args[0]
	if e.members[name] == nil {
		if name, err = choose("subcommand", name, slices.Sorted(maps.Keys(e.members))...); err != nil {
			return "", err
		}
	}
	r := e.members[name]
	if !r.takes(len(args) - 1) {
		return "", r.usageError(e.name + " " + name)
	}
	return r.run(in, args[1:])
}

// choose finds the choice that a word is, or is the start of.
func choose(what, word string, choices ...string) (string, error) {
	if slices.Contains(choices, word) {
		return word, nil
	}
	fitting := slices.DeleteFunc(slices.Clone(choices), func(c string) bool { return !strings.HasPrefix(c, word) })
	if len(fitting) != 1 {
		return "", fmt.Errorf("bad %s \"%s\": must be %s", what, word, strings.Join(choices, ", "))
	}
	return fitting[0], nil
}

// options are the switches given to a command, with their values.
type options map[string]string

func (o options) has(name string) bool {
	_, given := o[name]
	return given
}

// cutOptions takes the switches from the front of a command's arguments, and leaves at least keep.
// In known, a switch that ends in = takes a value.
func cutOptions(args []string, keep int, known string) (options, []string, error) {
	var found options
	for len(args) > keep && strings.HasPrefix(args[0], "-") {
		if args[0] == "--" {
			return found, args[1:], nil
		}
		name, err := choose("option", args[0], strings.Fields(strings.ReplaceAll(known, "=", ""))...)
		if err != nil {
			return nil, nil, Fatalf("%v", err) // Tcl may well have it
		}
		if found == nil {
			found = options{}
		}
		found[name], args = "", args[1:]
		if strings.Contains(known, name+"=") {
			if len(args) <= keep {
				return nil, nil, fmt.Errorf("\"%s\" option must be followed by a value", name)
			}
			found[name], args = args[0], args[1:]
		}
	}
	return found, args, nil
}
