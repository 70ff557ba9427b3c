package levels

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"manetsim/levels/document"
	"manetsim/levels/files"
)

//go:embed builtin/*.toml
var builtin embed.FS

// Demo names the level that is shown when none is asked for.
const Demo = "demo"

// Source is a level that has been parsed but not resolved, so that it can still be changed.
// Its methods return changed copies.
type Source struct {
	root   *document.Value
	script *script // nil for a level file
}

// Open reads a level file or a whole ns-2 script. If there is no such file, it opens the built-in level of that name.
func Open(nameOrPath string) (Source, error) {
	if info, err := os.Stat(nameOrPath); err != nil || info.IsDir() {
		if text, err := builtin.ReadFile("builtin/" + strings.ToLower(nameOrPath) + ".toml"); err == nil {
			return Parse(nameOrPath, text)
		}
	}
	text, err := files.ReadText(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(nameOrPath, `./\`) {
		err = fmt.Errorf("%s: there is no such file or built-in level%s", nameOrPath, document.Suggest(nameOrPath, builtinNames()))
	}
	if err != nil {
		return Source{}, err
	}
	return Parse(nameOrPath, text)
}

// Parse reads a level or a script from memory. The path names it in errors, and its folder holds any files that it imports.
func Parse(path string, text []byte) (Source, error) {
	text, err := files.Text(text)
	if err != nil {
		return Source{}, files.Describe(path, err)
	}
	if readsAsScript(path, text) {
		return parseScript(path, text)
	}
	root, err := document.Parse(path, text)
	return Source{root: root}, err
}

// Empty returns a level with nothing in it, for Set and the import of files to fill.
func Empty(name string) Source {
	root, _ := document.Parse(name, fmt.Appendf(nil, "format = %d", Format)) // this text always parses
	return Source{root: root}
}

// With returns the level with a new value at a dotted path, such as nodes.0.count.
// It is not for new code, because its value is a type of package document. Use Set.
func (s Source) With(path string, value *document.Value) (Source, error) {
	if s.script != nil {
		return s.withInScript(path, value)
	}
	root, err := s.root.With(path, value)
	return Source{root: root}, err
}

// Set returns the level with some changes. Each is written KEY=VALUE as for --set, such as
// "nodes.0.count=30" or "routing.protocol=dsr". A text needs no quotes.
func (s Source) Set(assignments ...string) (Source, error) {
	for _, assignment := range assignments {
		origin := document.Origin{Source: "--set " + assignment}
		key, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return s, &document.Error{Origin: origin, Cause: "write it as KEY=VALUE, such as nodes.0.count=30"}
		}
		var err error
		if s, err = s.With(strings.TrimSpace(key), document.ParseValue(strings.TrimSpace(value), origin)); err != nil {
			return s, err
		}
	}
	return s, nil
}

// Builtin describes a built-in level.
type Builtin struct {
	Name, Title, About string
}

// Builtins lists the built-in levels by name.
func Builtins() []Builtin {
	var list []Builtin
	for _, name := range builtinNames() {
		text, _ := builtin.ReadFile("builtin/" + name + ".toml") // it was just listed
		root, _ := document.Parse(name, text)                    // a test loads them all
		list = append(list, Builtin{name, root.Child("name").Text, root.Child("about").Text})
	}
	return list
}

func builtinNames() []string {
	entries, _ := builtin.ReadDir("builtin") // it is embedded
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".toml")
	}
	return names
}
