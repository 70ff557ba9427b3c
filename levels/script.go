package levels

import (
	"bytes"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"manetsim/levels/document"
	"manetsim/levels/files"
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
func IsScript(text []byte) bool {
	return (bytes.Contains(text, []byte("Simulator")) || bytes.Contains(text, []byte("run"))) && scriptLine.Match(text) && !levelLine.Match(text)
}

func readsAsScript(path string, text []byte) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".tcl" || extension != ".toml" && IsScript(text)
}

// OpenScript reads a whole ns-2 script from a file system, where it also finds the files that the
// script reads. Open does the same for a script on the disk. Neither runs it: Resolve does.
func OpenScript(all fs.FS, name string) (Source, error) {
	text, err := fs.ReadFile(all, name)
	if err == nil {
		text, err = files.Text(text)
	}
	if err != nil {
		return Source{}, files.Describe(name, err)
	}
	return scriptSource(name, text, sandbox.Within(all, name)), nil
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

// withInScript keeps a change until the script has given the level. Those that the script's own run needs go in the root too.
func (s Source) withInScript(path string, value *document.Value) (_ Source, err error) {
	key, _, _ := strings.Cut(strings.ToLower(path), ".")
	switch key {
	case "movement", "activity", "traffic":
		return s, value.Errorf(path, "cannot go with a script, which makes its own nodes and flows; it can read a file with source")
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

// WithArguments returns a script with its $argv. It is With for the key arguments.
func (s Source) WithArguments(arguments ...string) (Source, error) {
	list := ns2.List()
	for _, argument := range arguments {
		list.Items = append(list.Items, ns2.Text(argument))
	}
	return s.With(argumentsKey, ns2.Locate(list, document.Origin{Source: "-- " + strings.Join(arguments, " ")}))
}

// Terminal is where a script asks its questions and prints. However often the script is run, each
// question is asked once.
type Terminal struct {
	In       io.Reader
	Out, Err io.Writer

	mutex        sync.Mutex
	answers      []byte
	setupPrinted bool // what the script prints before the simulation has been shown
}

// WithTerminal gives a script a terminal. Without one it prints nothing and cannot ask. A level has no use for one.
func (s Source) WithTerminal(t *Terminal) Source {
	if s.script != nil {
		s.script = new(*s.script)
		s.script.terminal = t
	}
	return s
}

// connect is for one run of a script.
func (t *Terminal) connect(o *nsscript.Options) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	o.Input = (&answers{terminal: t})
	if !t.setupPrinted {
		o.Setup, t.setupPrinted = nsscript.Console{Out: t.Out, Err: t.Err}, true
	}
}

// answers reads again what was typed before, and then goes on at the terminal.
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
