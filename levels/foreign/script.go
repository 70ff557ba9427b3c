package foreign

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"manetsim/levels/document"
	"manetsim/levels/internal/ns2"
	"manetsim/world"
)

// script is what an ns-2 scenario file says. One reader serves movement, activity and traffic,
// because files that people write mix them.
type script struct {
	origin    document.Origin // of the statement being read
	variables map[string]string
	postponed []postponedStatement

	tracks       map[int]*scriptedTrack
	commonHeight commonHeight
	switches     []activityChange

	objects       map[string]*object
	model         *ns2.Model
	connections   []connection
	givenSsthresh map[*ns2.Object]bool
	applications  []*object

	moveWarnings, flowWarnings warnings
}

// unsetError is the use of a name that no line so far has set.
type unsetError string

func (e unsetError) Error() string { return fmt.Sprintf("%.40s is not set in this file", string(e)) }

func readScript(source string, text []byte) (*script, error) {
	s := &script{
		variables: map[string]string{}, tracks: map[int]*scriptedTrack{},
		objects: map[string]*object{}, givenSsthresh: map[*ns2.Object]bool{},
	}
	s.model = ns2.New(s)
	if err := eachStatement(source, text, s.readOrPostpone); err != nil {
		return nil, err
	}
	const longestChain = 4 // a variable, a connection, its application, and the start of that
	for range longestChain {
		waiting := s.postponed
		s.postponed = nil
		for _, p := range waiting {
			if err := s.readOrPostpone(p.words, p.origin); err != nil {
				return nil, failAt(p.origin, "%v", err)
			}
		}
	}
	if len(s.postponed) > 0 {
		return nil, failAt(s.postponed[0].origin, "%v", s.postponed[0].unset)
	}
	return s, nil
}

// postponedStatement is a statement that uses a name before it is set. Lines may be in any order, so it
// waits for the next pass.
type postponedStatement struct {
	words  statement
	origin document.Origin
	unset  unsetError
}

func (s *script) readOrPostpone(words statement, origin document.Origin) error {
	const mostPostponed = 100_000
	s.origin = origin
	err := s.read(words)
	if unset, ok := errors.AsType[unsetError](err); ok && len(s.postponed) < mostPostponed {
		s.postponed = append(s.postponed, postponedStatement{words, origin, unset})
		return nil
	}
	return err
}

func (s *script) read(words statement) error {
	switch {
	case changesNothing(words):
		return nil
	case words.is("set", "_", "_"):
		return s.assign(words[1], words[2])
	case words.begins("$ns_", "at", "_", "_"):
		return s.schedule(words[2], words[3:])
	case words.is("_", "set", "_", "_") && axisOf(words[2]) >= 0:
		return s.place(words[0], axisOf(words[2]), words[3])
	}
	return s.configure(words)
}

// changesNothing matches what serves only ns-2's statistics, the animator nam or the reader.
func changesNothing(words statement) bool {
	if words.begins("$god_", "set-dist") || words.begins("puts") || words.is("_", "random-motion", "0") || words.is("_", "reset") && nodeName.MatchString(words[0]) {
		return true
	}
	return len(words) > 2 && slices.Contains(namCommands, strings.ToLower(words[1]))
}

var namCommands = []string{"initial_node_pos", "color", "label", "label-color", "shape", "add-mark", "delete-mark", "trace-annotate"}

func (s *script) assign(name, value string) error {
	name, err := s.fillIndex(name)
	call := bracketed(value)
	switch {
	case err != nil:
		return err
	case call.is("God", "instance"), call.is("create-god", "_"), call.is("new", "Simulator"), call.is("Simulator", "instance"):
		return nil
	case call.is("$ns_", "node"):
		_, err = s.track("$" + name)
		return err
	case call != nil:
		return s.create(name, call)
	}
	if value, err = s.value(value); err == nil {
		s.variables[name] = value
	}
	return err
}

// value returns a word, or what it stands for if it is a variable.
func (s *script) value(word string) (string, error) {
	name, isVariable := strings.CutPrefix(word, "$")
	if !isVariable {
		return word, nil
	}
	name, err := s.fillIndex(name)
	value, known := s.variables[name]
	if err == nil && !known {
		err = unsetError(word)
	}
	return value, err
}

// fillIndex turns node_($i) into node_(7).
func (s *script) fillIndex(word string) (string, error) {
	array, index, found := strings.Cut(word, "($")
	if !found {
		return word, nil
	}
	index = strings.TrimSuffix(index, ")")
	value, known := s.variables[index]
	if !known {
		return word, unsetError("$" + index)
	}
	return fmt.Sprintf("%s(%.40s)", array, value), nil
}

func (s *script) number(q quantity, word string) (float64, error) {
	word, err := s.value(word)
	if err != nil {
		return 0, err
	}
	return q.read(word)
}

// schedule reads `$ns_ at TIME COMMAND`, where the command is one quoted word or the rest of the line.
func (s *script) schedule(when string, rest statement) (err error) {
	orders := []statement{rest}
	if len(rest) == 1 {
		if orders, err = splitStatements(rest[0]); err != nil {
			return err
		}
	}
	for _, order := range orders {
		if changesNothing(order) {
			continue
		}
		limits := instant
		if order.is("_", "stop") {
			limits = stopTime
		}
		seconds, err := s.number(limits, when)
		if err == nil {
			err = s.readOrder(world.Seconds(seconds), order)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *script) readOrder(at world.Time, order statement) error {
	order[0] = strings.TrimPrefix(order[0], `\`) // \$ only makes Tcl look the name up later
	switch {
	case order.is("_", "setdest", "_", "_", "_"):
		return s.setdest(at, order)
	case order.is("_", "set", "_", "_") && axisOf(order[2]) >= 0:
		return s.jump(at, order[0], axisOf(order[2]), order[3])
	case (order.is("_", "start") || order.is("_", "stop")) && vehicleName.MatchString(order[0]):
		return s.addSwitch(at, order)
	}
	return s.orderApplication(at, order)
}

var (
	nodeName    = regexp.MustCompile(`(?i)^\$(?:node|n)_?(?:\((.*)\)|(\d+))$`)
	vehicleName = regexp.MustCompile(`(?i)^\$(?:g|node|n)_?(?:\((.*)\)|(\d+))$`)
)

// nodeID reads $node_(7), or a spelling of it such as $n7.
func (s *script) nodeID(word string, spelling *regexp.Regexp) (int, error) {
	word, err := s.fillIndex(word)
	if err != nil {
		return 0, err
	}
	match := spelling.FindStringSubmatch(word)
	if match == nil {
		return 0, fmt.Errorf("%.40s is not a node; write it like $node_(7)", word)
	}
	return nodeNumber.readWhole(cmp.Or(match[1], match[2]))
}
