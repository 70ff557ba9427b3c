package watch

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/levels/document"
)

// Scope says which sides of a comparison a setting is changed on.
type Scope int

// The scopes.
const (
	BothSides Scope = iota
	FirstSide
	SecondSide
)

func (sc Scope) covers(side int) bool { return sc == BothSides || int(sc-FirstSide) == side }

// Side returns the side whose values stand for the scope.
func (sc Scope) Side() int { return max(int(sc-FirstSide), 0) }

// givenKey is where Settings lists the user's commands, so that what they added can be changed too.
const givenKey = "given"

// Settings returns a side's level with every default written out.
func (s *Session) Settings(side int) *document.Value {
	if s.settings == nil {
		for _, level := range s.levels {
			all, _ := level.Document().With(givenKey, document.Encode(s.commands)) // the key is a plain word
			s.settings = append(s.settings, all)
		}
	}
	return s.settings[min(side, len(s.settings)-1)]
}

// ValueAt returns what a document has at a dotted path, or nil.
func ValueAt(v *document.Value, path string) *document.Value {
	for key := range strings.SplitSeq(path, ".") {
		v = v.Child(key)
	}
	return v
}

// Written returns a value as it is typed after --set KEY=.
func Written(v *document.Value) string {
	switch {
	case v == nil:
		return ""
	case v.Kind == document.Text:
		return v.Text
	}
	return v.String()
}

// ImpliedValue returns the value that applies to a key which a level leaves out, or "" if that is not known.
func ImpliedValue(level *levels.Level, key string) string {
	receive, sense := level.Radio.Ranges() // they may have been given as powers
	switch key {
	case "radio.range":
		return fmt.Sprintf("%.0f", receive)
	case "radio.sense_range":
		return fmt.Sprintf("%.0f", sense)
	}
	return ""
}

// Changed reports whether the user has set a key.
func (s *Session) Changed(scope Scope, key string) bool {
	side := s.Setup.Sides[min(scope.Side(), len(s.Setup.Sides)-1)]
	return slices.ContainsFunc(side.Changes, func(c Change) bool { return c.Key == key })
}

// Set gives a key the value that a text stands for, or its default if the text is empty, and runs
// up to the same time again. For a member of a group, the key is one of the group's.
func (s *Session) Set(scope Scope, member Member, key, text string) error {
	if key == "duration" || key == "tick" { // the sides share one clock
		scope = BothSides
	}
	setup, commands := s.Setup, s.commands
	setup.Sides = slices.Clone(setup.Sides)
	for i, side := range setup.Sides {
		if !scope.covers(i) {
			continue
		}
		var err error
		if path := s.PathOf(i, member); strings.HasPrefix(path, givenKey) {
			commands, err = s.changeCommand(path+"."+key, text)
		} else {
			setup.Sides[i], err = s.changeSide(side, i, member, key, text)
		}
		if err != nil {
			return err
		}
	}
	return s.edit(setup, commands)
}

// Reset takes back the change of a key, or of all keys if it is empty.
func (s *Session) Reset(scope Scope, key string) error {
	setup := s.Setup
	setup.Sides = slices.Clone(setup.Sides)
	for i, side := range setup.Sides {
		switch {
		case key == "":
			setup.Sides[i].Changes = nil
		case scope.covers(i) || key == "duration" || key == "tick":
			setup.Sides[i] = side.without(key)
		}
	}
	return s.edit(setup, s.commands)
}

func (s *Session) edit(setup Setup, commands []entities.Command) error {
	err := s.replace(setup, commands)
	if err == nil {
		s.edits++
	}
	return err
}

func (s *Session) changeSide(side Side, index int, member Member, key, text string) (Side, error) {
	level := s.levels[index]
	if member != WholeLevel {
		alone, path := s.isolate(index, member)
		if path == "" {
			return side, errors.New("this side has no such node or flow")
		}
		if alone != level {
			side, level = side.pinned(alone, path), alone
		}
		key = path + "." + key
	}
	if text == "" {
		return side.unset(level, key)
	}
	value := document.ParseValue(text, settingsOrigin)
	changed := side.With(key, value)
	result, err := changed.resolve(s.known)
	if err == nil && !sameSettings(result, level) {
		return changed, nil
	}
	// An earlier change may contradict this one, or an imported file may overrule it.
	return side.pinned(level, key).With(key, value), nil
}

func sameSettings(a, b *levels.Level) bool {
	return a.Document().Without("notes").String() == b.Document().Without("notes").String()
}

// pinned returns the side with the table of a key written out as a level has it.
func (s Side) pinned(level *levels.Level, key string) Side {
	table, _, nested := strings.Cut(key, ".")
	tables := []string{table}
	switch {
	case !nested || key == protocolKey:
		return s
	case table == "routing":
		tables = []string{"routing." + level.Protocol.Name}
	case table == "nodes" || table == "flows" || table == "field":
		tables = []string{"nodes", "flows", "field", "duration"}
		for _, file := range []string{"movement", "activity", "traffic"} {
			s = s.With(file, textValue(""))
		}
	}
	all := level.Document()
	for _, name := range tables {
		if value := ValueAt(all, name); value != nil {
			s = s.With(name, value)
		}
	}
	return s
}

func (s Side) unset(level *levels.Level, key string) (Side, error) {
	last := strings.LastIndexByte(key, '.')
	if last < 0 {
		return s, errors.New("this setting needs a value")
	}
	if table := ValueAt(level.Document(), key[:last]); table != nil {
		s = s.pinned(level, key).With(key[:last], withoutKey(table, key[last+1:]))
	}
	return s, nil
}

func withoutKey(table *document.Value, key string) *document.Value {
	if table.Kind != document.Table {
		return table
	}
	return table.Without(key)
}

// changeCommand returns the user's commands with a key of one of them changed.
func (s *Session) changeCommand(path, text string) ([]entities.Command, error) {
	all, value := s.Settings(0), document.ParseValue(text, settingsOrigin)
	if text == "" {
		last := strings.LastIndexByte(path, '.')
		if ValueAt(all, path) == nil {
			return s.commands, nil
		}
		path, value = path[:last], withoutKey(ValueAt(all, path[:last]), path[last+1:])
	}
	all, err := all.With(path, value)
	if err != nil {
		return nil, err
	}
	var commands []entities.Command
	return commands, document.Decode(all.Child(givenKey), givenKey, &commands)
}

// SideNames tells the sides apart: by their protocols, and by the first other setting in which they differ.
func (s *Session) SideNames() []string {
	if s.sideNames != nil {
		return s.sideNames
	}
	s.sideNames = s.Protocols()
	if len(s.levels) == 2 {
		a, b := s.Settings(0).Without("notes"), s.Settings(1).Without("notes")
		if s.sideNames[0] != s.sideNames[1] {
			a, b = a.Without("routing"), b.Without("routing")
		}
		if key := s.differingKey(a, b); key != "" {
			for i, side := range []*document.Value{a, b} {
				s.sideNames[i] += " · " + key + " " + cmp.Or(Written(ValueAt(side, key)), ImpliedValue(s.levels[i], key), "not set")
			}
		}
	}
	return s.sideNames
}

// differingKey returns a key in which two sides differ: the user's latest, if there is one.
func (s *Session) differingKey(a, b *document.Value) string {
	for _, c := range slices.Backward(slices.Concat(s.Setup.Sides[0].Changes, s.Setup.Sides[1].Changes)) {
		if c.Value.Kind > document.List && Written(ValueAt(a, c.Key)) != Written(ValueAt(b, c.Key)) {
			return c.Key
		}
	}
	return firstDifference(a, b)
}

func firstDifference(a, b *document.Value) string {
	keys := slices.Concat(b.Keys, a.Keys)
	for i := 0; a.Kind == document.List && i < max(len(a.Items), len(b.Items)); i++ {
		keys = append(keys, strconv.Itoa(i))
	}
	for _, key := range keys {
		switch x, y := a.Child(key), b.Child(key); {
		case Written(x) == Written(y):
		case x == nil || y == nil || x.Kind != y.Kind || x.Kind > document.List:
			return key
		default:
			return strings.TrimSuffix(key+"."+firstDifference(x, y), ".")
		}
	}
	return ""
}
