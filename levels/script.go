package levels

import (
	"bytes"
	"io"

	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"manetsim/levels/document"

	"manetsim/levels/internal/ns2"
	"manetsim/levels/internal/nsscript"
	"manetsim/levels/internal/sandbox"
)

// script is a whole ns-2 script, with the changes to the level that it will give.
type script struct {
	path, text string
	place      sandbox.Place
	terminal   *Terminal
	changes    []keyChange
}

type keyChange struct {
	path  string
	value *document.Value
}

// argumentsKey holds a script's $argv, so that --set and studies can change it.
const argumentsKey = "arguments"

var (
	scriptLine = regexp.MustCompile(`(?m)^[^#\n]*(\[ *new +Simulator\b|\$\w+ +run\s*(;|$))`)
	levelLine  = regexp.MustCompile(`(?mi)^\s*format\s*=`)
)

// IsScript reports whether a text is a whole ns-2 script, and not a level or a movement or traffic file.
// It is not for new code: it is a guess that the command and the app share. Use Open and Source.IsScript.
func IsScript(text []byte) bool {
	return (bytes.Contains(text, []byte("Simulator")) || bytes.Contains(text, []byte("run"))) && scriptLine.Match(text) && !levelLine.Match(text)
}

func readsAsScript(path string, text []byte) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".tcl" || extension != ".toml" && IsScript(text)
}

func parseScript(path string, text []byte) (Source, error) {
	place, err := sandbox.OnDisk(path)
	return scriptSource(path, text, place), err
}

func scriptSource(path string, text []byte, place sandbox.Place) Source {
	root := &document.Value{Kind: document.Table, Origin: document.Origin{Source: path}}
	return Source{root: root, script: &script{path: path, text: string(text), place: place}}
}

// IsScript reports whether the source is an ns-2 script, whose level may differ from seed to seed.
func (s Source) IsScript() bool { return s.script != nil }

// withInScript stores a change, to be applied to the level that the script builds. The script itself
// needs its arguments, the seed and the duration, so those also go into the root.
func (s Source) withInScript(path string, value *document.Value) (_ Source, err error) {
	key, _, _ := strings.Cut(strings.ToLower(path), ".")
	switch key {
	case "movement", "activity", "traffic":
		return s, value.Errorf(path, "cannot go with a script, because a script makes its own nodes and flows; let the script read the file with Tcl's command source")
	case argumentsKey, "seed", "duration":
		s.root, err = s.root.With(path, value)
		if err != nil || key == argumentsKey {
			return s, err
		}
	}
	s.script = new(*s.script)
	s.script.changes = append(slices.Clip(s.script.changes), keyChange{path, value})
	return s, nil
}

// WithArguments returns a copy of a script whose $argv holds these arguments.
func (s Source) WithArguments(arguments ...string) (Source, error) {
	list := ns2.List()
	for _, argument := range arguments {
		list.Items = append(list.Items, ns2.Text(argument))
	}
	return s.With(argumentsKey, ns2.Locate(list, document.Origin{Source: "-- " + strings.Join(arguments, " ")}))
}

// Terminal is a script's standard input, output and error. manetsim runs a script several times, so a
// Terminal remembers the input, and the user has to answer each question only once.
type Terminal struct {
	In       io.Reader
	Out, Err io.Writer

	mutex        sync.Mutex
	answers      []byte
	setupPrinted bool // what the script prints before the simulation has been shown
}

// WithTerminal gives a script a terminal. Without one it prints nothing and cannot ask. It has no effect on a level file.
func (s Source) WithTerminal(t *Terminal) Source {
	if s.script != nil {
		s.script = new(*s.script)
		s.script.terminal = t
	}
	return s
}

// connect attaches the terminal to one run of a script.
func (t *Terminal) connect(o *nsscript.Options) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	o.Input = &answers{terminal: t}
	if !t.setupPrinted {
		o.Setup, t.setupPrinted = nsscript.Console{Out: t.Out, Err: t.Err}, true
	}
}

// answers first repeats the input of earlier runs, and then reads from the terminal.
type answers struct {
	terminal *Terminal
	given    int
}

func (a *answers) Read(buffer []byte) (int, error) {
	t := a.terminal
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if a.given == len(t.answers) {
		if t.In == nil || a.given > sandbox.MaxWrittenBytes {
			return 0, io.EOF
		}
		n, err := t.In.Read(buffer)
		t.answers = append(t.answers, buffer[:n]...)
		if n == 0 {
			return 0, err
		}
	}
	n := copy(buffer, t.answers[a.given:])
	a.given += n
	return n, nil
}
