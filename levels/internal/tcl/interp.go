// Package tcl interprets the part of Tcl 8.6 (Ousterhout, 1990) and OTcl (Wetherall and Lindblad,
// 1995) that ns-2 scripts use. A script reaches the world only through a System, and within the
// limits of limits.go. Every value is a string.
package tcl

import (
	"errors"
	"fmt"
	"strings"
)

// Interp is one interpreter with its commands, variables and objects.
type Interp struct {
	system   System
	commands map[string]*routine
	global   *frame
	frame    *frame
	current  *command // being run
	depth    int
	budget   budget
	taint    taint

	channels   map[string]*channel
	opened     int
	sourcing   string
	lists      listCache
	patterns   patternCache
	precision  *variable
	randomSeed int64
	clock      clock

	objects              map[string]*Object
	rootClass, metaclass *Object
	created              int

	// OnMethod, if set, hears of each method that the script defines on an object or a class.
	OnMethod func(owner *Object, name string)
}

// Func is the body of a command. The arguments do not include its name.
type Func func(in *Interp, args []string) (string, error)

// routine is what a command's name stands for: Go code, a procedure or an object.
type routine struct {
	signature
	run       Func
	procedure *procedure
	object    *Object
}

// New returns an interpreter. The seed decides all that Tcl takes from the machine: rand() before
// any srand(), the clock and the process id.
func New(system System, seed uint64) *Interp {
	in := &Interp{system: system, commands: map[string]*routine{}, objects: map[string]*Object{}}
	in.global = &frame{}
	in.frame, in.current = in.global, &command{}
	in.clock.start(seed)
	in.seedRandom(in.clock.noise)
	in.precision = in.global.declare("tcl_precision")
	for _, define := range []func(){
		in.defineControl, in.defineProcedures, in.defineVariables, in.defineArrays, in.defineLists, in.defineSorting, in.defineDicts,
		in.defineStrings, in.defineFormat, in.defineScan, in.defineRegexps, in.defineInfo, in.defineChannels, in.defineFiles,
		in.defineClock, in.defineNamespaces, in.defineObjects,
	} {
		define()
	}
	for name, value := range map[string]string{"tcl_precision": "0", "tcl_version": "8.6", "tcl_interactive": "0", "tcl_platform(platform)": "unix", "errorInfo": "", "env(HOME)": "~"} {
		_ = in.SetVariable(name, value) // these are far within the limits
	}
	return in
}

// Define adds a command. Its usage, such as "name ?value?", also says how many arguments it takes.
func (in *Interp) Define(name, usage string, run Func) {
	in.commands[name] = &routine{signature: signatureOf(usage), run: run}
}

// Where returns the place of the command being run.
func (in *Interp) Where() Location { return in.current.where }

// EvalFile runs the text of a file. It keeps no command once it has run, because movement files are long.
func (in *Interp) EvalFile(name, text string) (result string, err error) {
	outer := in.sourcing
	in.sourcing = name
	defer func() { in.sourcing = outer }()
	p := newParser(text, Location{name, 1}, true)
	for {
		c, err := p.command(false)
		if c == nil {
			return result, err
		}
		if result, err = in.run(c); err != nil {
			return in.leave(err)
		}
	}
}

// EvalGlobal runs commands at the top level, as if they stood at a place.
func (in *Interp) EvalGlobal(text string, where Location) (string, error) {
	outer := in.frame
	in.frame = in.global
	defer func() { in.frame = outer }()
	result, err := in.runScript(newParser(text, where, false).script())
	if err != nil {
		result, err = in.leave(err)
		return result, locate(err, &command{where: where, text: text})
	}
	return result, nil
}

// eval runs an argument of the current command as a script.
func (in *Interp) eval(text string) (string, error) { return in.runScript(in.compile(text)) }

func (in *Interp) compile(text string) *script {
	p, w := in.parserFor(text)
	if w == nil {
		return p.script()
	}
	if w.script == nil {
		w.script = p.script()
	}
	return w.script
}

// parserFor finds where an argument of the current command was written, so that errors in a body
// name their own line. It also returns the word, if the text is all of one, to keep what is parsed.
func (in *Interp) parserFor(text string) (parser, *word) {
	c := in.current
	for i := range c.words {
		if w := &c.words[i]; w.parts == nil && w.text == text {
			return newParser(w.source, Location{c.where.File, w.line}, c.written), w
		}
	}
	if last := len(c.words) - 1; last > 0 && c.written {
		w := &c.words[last] // the bodies of a switch are parts of its last word
		if at := strings.Index(w.source, text); at >= 0 {
			return newParser(text, Location{c.where.File, w.line + strings.Count(w.source[:at], "\n")}, true), nil
		}
	}
	return newParser(text, c.where, false), nil
}

func (in *Interp) runScript(s *script) (result string, err error) {
	if err := in.spend(1); err != nil {
		return "", err
	}
	for _, c := range s.commands {
		if result, err = in.run(c); err != nil {
			return "", err
		}
	}
	if s.fault != nil {
		return "", new(*s.fault)
	}
	return result, nil
}

func (in *Interp) run(c *command) (result string, err error) {
	outer, outerTaint := in.current, in.taint.present
	in.current, in.taint.present = c, false
	in.depth++
	words, err := in.substituteWords(c)
	if err == nil && len(words) > 0 {
		result, err = in.Call(words...)
	}
	in.depth--
	in.current, in.taint.present = outer, in.taint.present || outerTaint
	if err != nil {
		return "", locate(err, c)
	}
	return result, nil
}

// Call runs one command, given as its words.
func (in *Interp) Call(words ...string) (result string, err error) {
	if in.depth > maxDepth {
		return "", errTooDeep
	}
	bytes := 0
	for _, w := range words {
		bytes += len(w)
	}
	r := in.commands[strings.TrimPrefix(words[0], "::")]
	in.depth++
	switch args := words[1:]; {
	case r == nil:
		result, err = in.unknown(words)
	case r.procedure != nil:
		result, err = in.callProcedure(r.procedure, &frame{call: words}, args)
	case r.object != nil:
		result, err = in.dispatch(r.object, args)
	case !r.takes(len(args)):
		err = r.usageError(words[0])
	default:
		result, err = r.run(in, args)
	}
	in.depth--
	if len(result) > maxValueBytes {
		return "", errLongValue
	}
	if overspent := in.spend(1 + (bytes+len(result))/bytesPerStep); overspent != nil {
		return "", overspent
	}
	return result, err
}

// unsupportedCommands are the commands of Tcl 8.6 that are left out. Using one must stop a script even inside a catch.
const unsupportedCommands = " apply binary cd chan coroutine encoding fblocked fcopy fileevent glob interp load " +
	"tailcall throw trace try vwait yield zlib "

func (in *Interp) unknown(words []string) (string, error) {
	if words[0] == "socket" {
		return "", Fatalf("a script may not open a socket")
	}
	if strings.Contains(unsupportedCommands, " "+words[0]+" ") {
		return "", Fatalf("Tcl's command %s is not supported", words[0])
	}
	if handler := in.commands["unknown"]; handler != nil {
		return in.Call(append([]string{"unknown"}, words...)...)
	}
	return "", fmt.Errorf("invalid command name \"%s\"", words[0])
}

func (in *Interp) substituteWords(c *command) ([]string, error) {
	words := make([]string, 0, len(c.words))
	for i := range c.words {
		w := &c.words[i]
		text, err := w.text, error(nil)
		if w.parts != nil {
			if text, err = in.substitute(w.parts); err != nil {
				return nil, err
			}
		}
		if !w.expands {
			words = append(words, text)
			if in.taint.present {
				in.checkTaint(words)
			}
			continue
		}
		in.taint.escape()
		items, err := in.list(text)
		if err != nil {
			return nil, err
		}
		words = append(words, items...)
	}
	return words, nil
}

func (in *Interp) substitute(parts []part) (string, error) {
	if len(parts) == 1 {
		return in.substitutePart(&parts[0])
	}
	var text strings.Builder
	for i := range parts {
		piece, err := in.substitutePart(&parts[i])
		if err == nil {
			err = in.reserve(text.Len(), len(piece))
		}
		if err != nil {
			return "", err
		}
		text.WriteString(piece)
	}
	return text.String(), nil
}

func (in *Interp) substitutePart(p *part) (string, error) {
	switch p.kind {
	case scalarPart:
		return in.read(parseName(p.text))
	case elementPart:
		index, err := in.substitute(p.index)
		if err != nil {
			return "", err
		}
		return in.read(name{p.text, index, true})
	case commandPart:
		return in.runScript(p.script)
	}
	return p.text, nil
}

// leave turns what ends a procedure, a file or an event into its result.
func (in *Interp) leave(err error) (string, error) {
	if r, ok := errors.AsType[*returning](err); ok {
		return r.value, r.outcome
	}
	if e, ok := errors.AsType[*Error](err); ok {
		e.leftCall = true
	}
	if jump, ok := errors.AsType[loopJump](err); ok {
		return "", errors.New(jump.Error())
	}
	return "", err
}
