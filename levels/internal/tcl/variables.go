package tcl

import (
	"errors"
	"fmt"
	"strings"
)

// Binding keeps a variable's value outside the interpreter, as ns-2's objects do.
type Binding interface {
	Get() (string, error)
	Set(value string) error
}

// variable is a scalar or an array. upvar and global put the same one in several frames.
type variable struct {
	value    string
	defined  bool
	grown    *strings.Builder // holds value while it is only appended to
	tainted  bool
	isList   bool // value is known to be a well-formed list
	elements map[string]*variable
	serial   int // an element's place in the order of making; for an array, the next one
	binding  Binding
	owner    *frame
}

func (v *variable) exists() bool {
	return v != nil && (v.defined || v.elements != nil || v.binding != nil)
}

// variableBytes is about what a variable takes besides its name and value.
const variableBytes = 128

// frame holds the variables of a call, of an object or of the top level.
type frame struct {
	variables map[string]*variable
	heldBytes int
	bind      func(name string) Binding // of an object
	caller    *frame
	level     int
	call      []string
	method    invocation
}

func (f *frame) find(name string) *variable {
	v := f.variables[name]
	if v == nil && f.bind != nil {
		if binding := f.bind(name); binding != nil {
			v = &variable{binding: binding, owner: f}
			f.link(name, v)
		}
	}
	return v
}

func (f *frame) declare(name string) *variable {
	v := f.find(name)
	if v == nil {
		v = &variable{owner: f}
		f.link(name, v)
	}
	return v
}

func (f *frame) link(name string, v *variable) {
	if f.variables == nil {
		f.variables = map[string]*variable{}
	}
	f.variables[name] = v
}

func (in *Interp) holdIn(f *frame, bytes int) error {
	f.heldBytes += bytes
	return in.Hold(bytes)
}

// name is a variable's name, or an array's with an index.
type name struct {
	base, index string
	isElement   bool
}

func parseName(text string) name {
	if strings.HasSuffix(text, ")") {
		if base, index, found := strings.Cut(text[:len(text)-1], "("); found {
			return name{base, index, true}
		}
	}
	return name{base: text}
}

func (n name) String() string {
	if n.isElement {
		return n.base + "(" + n.index + ")"
	}
	return n.base
}

func (n name) fault(verb, cause string) error {
	return fmt.Errorf("can't %s \"%v\": %s", verb, n, cause)
}

// scope resolves a leading ::, which names the top level.
func (in *Interp) scope(f *frame, base string) (*frame, string) {
	if global, ok := strings.CutPrefix(base, "::"); ok {
		return in.global, global
	}
	return f, base
}

// lookUp returns a variable that exists, or the reason why there is none.
func (in *Interp) lookUp(f *frame, n name) (*variable, string) {
	f, base := in.scope(f, n.base)
	switch v := f.find(base); {
	case !v.exists():
		return nil, "no such variable"
	case !n.isElement:
		return v, ""
	case v.elements == nil:
		return nil, "variable isn't array"
	case !v.elements[n.index].exists():
		return nil, "no such element in array"
	default:
		return v.elements[n.index], ""
	}
}

// declare returns a variable, which it makes if need be, without giving it a value.
func (in *Interp) declare(f *frame, n name) (*variable, error) {
	f, base := in.scope(f, n.base)
	v := f.find(base)
	if v == nil {
		v = f.declare(base)
		if err := in.holdIn(f, variableBytes+len(base)); err != nil {
			return nil, err
		}
	}
	switch {
	case !n.isElement:
		return v, nil
	case v.defined || v.binding != nil:
		return nil, n.fault("set", "variable isn't array")
	case v.elements == nil:
		v.elements = map[string]*variable{}
	}
	if element := v.elements[n.index]; element != nil {
		return element, nil
	}
	v.serial++
	v.elements[n.index] = &variable{owner: v.owner, serial: v.serial}
	return v.elements[n.index], in.holdIn(v.owner, variableBytes+len(n.index))
}

func (in *Interp) read(n name) (string, error) { return in.readIn(in.frame, n) }

func (in *Interp) readIn(f *frame, n name) (string, error) {
	v, cause := in.lookUp(f, n)
	switch {
	case v == nil:
		return "", n.fault("read", cause)
	case v.elements != nil:
		return "", n.fault("read", "variable is array")
	case v.binding != nil:
		return v.binding.Get()
	case v.tainted:
		in.Taint()
	}
	return v.value, nil
}

// SetVariable sets a variable, or an element such as a(b), in the current frame.
func (in *Interp) SetVariable(name, value string) error {
	return in.writeIn(in.frame, parseName(name), value)
}

func (in *Interp) writeIn(f *frame, n name, value string) error {
	v, err := in.declare(f, n)
	if err != nil {
		return err
	}
	in.taintVariable(v)
	switch {
	case v.elements != nil:
		return n.fault("set", "variable is array")
	case v.binding != nil:
		return v.binding.Set(value)
	}
	more := len(value) - len(v.value)
	v.value, v.defined, v.grown, v.isList = value, true, nil, false
	return in.holdIn(v.owner, more)
}

// extend adds to the end of a variable without copying what it holds.
func (in *Interp) extend(v *variable, text string) error {
	if err := in.reserve(len(v.value), len(text)); err != nil {
		return err
	}
	if v.grown == nil {
		v.grown = &strings.Builder{}
		v.grown.WriteString(v.value)
	}
	v.grown.WriteString(text)
	v.value, v.defined = v.grown.String(), true
	return in.holdIn(v.owner, len(text))
}

func (in *Interp) extendable(text string) (*variable, error) {
	v, err := in.declare(in.frame, parseName(text))
	switch {
	case err != nil:
		return nil, err
	case v.elements != nil || v.binding != nil:
		return nil, parseName(text).fault("set", "variable is array or belongs to the simulator")
	case v.tainted:
		in.Taint()
	}
	in.taintVariable(v)
	return v, nil
}

func (in *Interp) clear(v *variable) {
	for _, element := range v.elements {
		in.clear(element)
	}
	_ = in.holdIn(v.owner, -len(v.value)-len(v.elements)*variableBytes) // giving back cannot fail
	*v = variable{owner: v.owner, serial: v.serial, binding: v.binding}
}

func (in *Interp) defineVariables() {
	in.Define("set", "varName ?newValue?", func(in *Interp, args []string) (string, error) { return in.set(in.frame, args) })
	in.Define("unset", "?name ...?", func(in *Interp, args []string) (string, error) { return "", in.unset(in.frame, args) })
	in.Define("incr", "varName ?increment?", (*Interp).incr)
	in.Define("append", "varName ?value ...?", func(in *Interp, args []string) (string, error) {
		v, err := in.extendable(args[0])
		if err != nil {
			return "", err
		}
		v.isList = false
		err = in.extend(v, strings.Join(args[1:], ""))
		in.refund(v.value)
		return v.value, err
	})
	in.Define("global", "?varName ...?", func(in *Interp, args []string) (_ string, err error) {
		for _, name := range args {
			name = strings.TrimPrefix(name, "::")
			if err == nil && in.frame != in.global {
				err = in.alias(in.global, name, name)
			}
		}
		return "", err
	})
	in.Define("variable", "name ?value?", func(in *Interp, args []string) (string, error) {
		_, err := in.Call("global", args[0])
		if err == nil && len(args) == 2 {
			err = in.SetVariable(args[0], args[1])
		}
		return "", err
	})
	in.Define("upvar", "?level? otherVar localVar ?otherVar localVar ...?", func(in *Interp, args []string) (_ string, err error) {
		level := "1"
		if len(args)%2 == 1 {
			level, args = args[0], args[1:]
		}
		f, err := in.frameAt(level)
		for ; err == nil && len(args) > 0; args = args[2:] {
			err = in.alias(f, args[0], args[1])
		}
		return "", err
	})
}

// refund takes back the steps that Call charges for a result, where that was not copied.
func (in *Interp) refund(result string) { in.budget.steps -= len(result) / bytesPerStep }

func (in *Interp) set(f *frame, args []string) (string, error) {
	if len(args) == 1 {
		return in.readIn(f, parseName(args[0]))
	}
	return args[1], in.writeIn(f, parseName(args[0]), args[1])
}

func (in *Interp) unset(f *frame, names []string) error {
	quiet := len(names) > 0 && names[0] == "-nocomplain"
	for _, text := range names {
		if v, cause := in.lookUp(f, parseName(text)); v != nil {
			in.clear(v)
		} else if !quiet && text != "--" {
			return parseName(text).fault("unset", cause)
		}
	}
	return nil
}

func (in *Interp) incr(args []string) (_ string, err error) {
	n, texts := parseName(args[0]), [2]string{"0", "1"}
	if v, _ := in.lookUp(in.frame, n); v != nil {
		if texts[0], err = in.read(n); err != nil {
			return "", err
		}
	}
	copy(texts[1:], args[1:])
	a, b := operandOf(texts[0]), operandOf(texts[1])
	for _, x := range []*operand{&a, &b} {
		if !x.isInteger() {
			return "", expected("integer", x.text)
		}
	}
	sum, err := arithmetic("+", a, b)
	if err != nil {
		return "", err
	}
	text := in.textOf(sum)
	return text, in.writeIn(in.frame, n, text)
}

// alias makes a local name stand for a variable of another frame.
func (in *Interp) alias(f *frame, other, local string) error {
	if parseName(local).isElement {
		return fmt.Errorf("bad variable name \"%s\": can't create a scalar variable that looks like an array element", local)
	}
	v, err := in.declare(f, parseName(other))
	switch old := in.frame.variables[local]; {
	case err != nil:
		return err
	case old == v && f == in.frame && other == local:
		return errors.New("can't upvar from variable to itself")
	case old != v && old.exists() && old.owner == in.frame:
		return fmt.Errorf("variable \"%s\" already exists", local)
	case old == nil:
		err = in.holdIn(in.frame, variableBytes/2+len(local))
	}
	in.frame.link(local, v)
	return err
}

// frameAt reads a level such as 1 or #0.
func (in *Interp) frameAt(level string) (*frame, error) {
	digits, absolute := strings.CutPrefix(level, "#")
	want, err := Int(digits)
	if !absolute {
		want = in.frame.level - want
	}
	for f := in.frame; f != nil && err == nil; f = f.caller {
		if f.level == want {
			return f, nil
		}
	}
	return nil, fmt.Errorf("bad level \"%s\"", level)
}
