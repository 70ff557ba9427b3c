// Package document reads and writes the TOML of levels and studies.
//
// It is not for new code. It is exported only because manetsim's own packages share it, and it stays
// so that older programs still build. To load or change a level, use levels.Load or levels.Source.Set.
//
// The package keeps the line of every value, so that an error can name it. It takes its rules from
// the tags of a struct. A protocol's parameters use these tags too, and need no import for that:
//
//	toml      the key; a struct embedded without one adds its keys to the same table
//	doc, unit for listings
//	min, max, above   bounds, written as the value would be
//	oneof     the allowed texts
//	required  the key must be given
//	selects   this key picks a model, and
//	for       this one belongs only to the models listed
//	when      "key=value": this one belongs only where a key before it has that value
//	inline    a string that holds a table, unread, as TOML on one line
//	excludes  keys that this one replaces
//
// A struct may also have three methods. SetDefaults() is called when the struct is made for a list or
// a pointer. Validate() error is called when it has been read. WhyNot(key string) string explains why
// it lacks a key that a user might expect. Keys and allowed texts match in any letter case.
package document

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"manetsim/world"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of value.
const (
	Table Kind = iota
	List
	Text
	Number
	Bool
)

// String names the kind as a message would.
func (k Kind) String() string {
	return [...]string{"a table", "a list", "text", "a number", "true or false"}[k]
}

// Origin is where a value was written: a line of a file, or with Line 0 a file or a flag.
type Origin struct {
	Source string
	Line   int
}

// String writes source:line.
func (o Origin) String() string {
	if o.Line == 0 {
		return o.Source
	}
	return fmt.Sprintf("%s:%d", o.Source, o.Line)
}

// Value is a node of a document.
type Value struct {
	Kind   Kind
	Text   string   // of a text, a number or a bool
	Keys   []string // of a table, in the order written
	Items  []*Value // of a table or a list
	Origin Origin

	overrides bool // set by With, so it wins over keys of the file that conflict with it
}

// Error is a fault in a document.
type Error struct {
	Origin Origin
	Key    string // a dotted path; may be empty
	Cause  string
}

func (e *Error) Error() string {
	if e.Key == "" {
		return fmt.Sprintf("%v: %s", e.Origin, e.Cause)
	}
	return fmt.Sprintf("%v: %s: %s", e.Origin, e.Key, e.Cause)
}

// Errorf returns an Error at this value, which has the given path.
func (v *Value) Errorf(path, format string, args ...any) error {
	return &Error{v.Origin, path, fmt.Sprintf(format, args...)}
}

// Locate turns an error about this value, which has the given path, into an Error. A
// world.SettingError gets the line of its key, or of the nearest enclosing table that is in the file.
func (v *Value) Locate(path string, err error) error {
	setting, ok := errors.AsType[*world.SettingError](err)
	if !ok {
		return v.Errorf(path, "%v", err)
	}
	for key := range strings.SplitSeq(setting.Key, ".") {
		child := v.Child(key)
		if child == nil {
			break
		}
		v = child
	}
	return v.Errorf(join(path, setting.Key), "%s%s", setting.Cause, Suggest(setting.Given, setting.Choices))
}

func join(path, key string) string {
	if path == "" {
		return key
	}
	return path + "." + key
}

// Child returns a table's value for a key, or a list's for an index, or nil. It is safe on nil.
func (v *Value) Child(key string) *Value {
	if i := v.index(key); i >= 0 {
		return v.Items[i]
	}
	return nil
}

func (v *Value) index(key string) int {
	if v == nil {
		return -1
	}
	if i, err := strconv.Atoi(key); v.Kind == List && err == nil && i >= 0 && i < len(v.Items) {
		return i
	}
	return slices.IndexFunc(v.Keys, func(k string) bool { return strings.EqualFold(k, key) })
}

func (v *Value) add(key string, child *Value) *Value {
	if v.Kind == Table {
		v.Keys = append(v.Keys, key)
	}
	v.Items = append(v.Items, child)
	return child
}

// Without returns a copy of a table that lacks some keys.
func (v *Value) Without(keys ...string) *Value {
	rest := &Value{Kind: Table, Origin: v.Origin, overrides: v.overrides}
	for i, key := range v.Keys {
		if !slices.ContainsFunc(keys, func(k string) bool { return strings.EqualFold(k, key) }) {
			rest.add(key, v.Items[i])
		}
	}
	return rest
}

// With returns a document in which a dotted path has a new value, and leaves this one as it was.
// Missing tables on the path are made. The index just after a list's last item appends to the list.
func (v *Value) With(path string, value *Value) (*Value, error) {
	keys := strings.Split(path, ".")
	if slices.Contains(keys, "") || len(keys) > maxDepth {
		return nil, value.Errorf("", "%q is not a dotted path such as nodes.0.count", path)
	}
	return v.with(keys, 0, value)
}

func (v *Value) with(keys []string, depth int, value *Value) (*Value, error) {
	if depth == len(keys) {
		changed := *value
		changed.overrides = true
		return &changed, nil
	}
	key, above := keys[depth], strings.Join(keys[:depth], ".")
	if v == nil {
		v = &Value{Kind: Table, Origin: value.Origin}
		if _, err := strconv.Atoi(key); err == nil {
			v.Kind = List
		}
	}
	i := v.index(key)
	switch {
	case v.Kind > List:
		return nil, value.Errorf(above, "is %v and not a table, so it has no key %q", v.Kind, key)
	case v.Kind == List && i < 0 && key != strconv.Itoa(len(v.Items)):
		return nil, value.Errorf(above, "is a list of %d, so an index must come next, not %q; the first item is %s.0, and %[3]s.%[1]d adds a new one", len(v.Items), key, above)
	}
	child, err := v.Child(key).with(keys, depth+1, value)
	changed := *v
	changed.Keys, changed.Items = slices.Clone(v.Keys), slices.Clone(v.Items)
	if i < 0 {
		changed.add(key, child)
	} else {
		changed.Items[i] = child
	}
	return &changed, err
}
