package starter

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"manetsim/levels/files"
	"manetsim/netstack"
	"manetsim/netstack/routing"
)

//go:embed variant scratch
var protocols embed.FS

// Kind names the protocol that a module starts from.
type Kind string

// The kinds of protocol.
const (
	Variant Kind = "variant" // AODV with one hook
	Scratch Kind = "scratch" // a router of its own
)

// Module is a Go module that adds one protocol to manetsim.
type Module struct {
	Name   string // the protocol's
	Kind   Kind
	Source Source
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9_-]{0,63}$`)

// NameOf returns the protocol name that a folder suggests: "My Protocol" gives "my-protocol".
func NameOf(folder string) (string, error) {
	absolute, err := filepath.Abs(folder)
	return strings.NewReplacer(" ", "-", ".", "-").Replace(strings.ToLower(filepath.Base(absolute))), err
}

// CheckName reports why a new protocol cannot have a name.
func CheckName(name string) error {
	builtin := routing.Builtin()
	if _, taken := builtin.Find(name); taken {
		return fmt.Errorf("%q is the name of a built-in protocol", name)
	}
	if !validName.MatchString(name) {
		return fmt.Errorf("%q cannot name a protocol: a name begins with one of the letters a to z, and has at most 64 of these letters, digits, - and _", name)
	}
	if (netstack.Protocols{{Name: name, Defaults: builtin[0].Defaults}}).Check() != nil {
		return fmt.Errorf("%q cannot name a protocol, because levels use that word as a key", name)
	}
	return nil
}

// Write creates the module in a folder that is new or empty. If it fails, it removes what it has written.
func (m Module) Write(folder string) error {
	contents, err := m.contents()
	if err != nil {
		return err
	}
	created, err := prepareFolder(folder)
	if err != nil {
		return files.Describe(folder, err)
	}
	if err = writeAll(folder, contents); err != nil && created {
		_ = os.Remove(folder) // the first error is the one to report
	}
	return err
}

// contents returns the text of each file, by its name.
func (m Module) contents() (map[string][]byte, error) {
	// The prefix keeps a protocol called "fmt" or "manetsim" from clashing with that package.
	program := "manetsim-" + m.Name
	contents := map[string][]byte{
		"go.mod":     m.Source.goModFor(program),
		"go.sum":     m.Source.goSum,
		".gitignore": fmt.Appendf(nil, "/%s\n/%[1]s.exe\n", program),
	}
	entries, err := protocols.ReadDir(string(m.Kind))
	for _, entry := range entries {
		text, _ := protocols.ReadFile(path.Join(string(m.Kind), entry.Name())) // it is embedded
		contents[entry.Name()] = bytes.ReplaceAll(text, []byte("myprotocol"), []byte(m.Name))
	}
	return contents, err
}

// prepareFolder creates a folder, or checks that it is empty. A new git repository counts as empty.
func prepareFolder(folder string) (created bool, err error) {
	err = os.Mkdir(folder, 0o777)
	if errors.Is(err, fs.ErrNotExist) {
		return false, fmt.Errorf("the folder %s does not exist; create it first", filepath.Dir(filepath.Clean(folder)))
	}
	if !errors.Is(err, fs.ErrExist) {
		return err == nil, err
	}
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		return false, errors.New("it is a file; name a folder that is new or empty")
	}
	entries, err := os.ReadDir(folder)
	if slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() != ".git" }) {
		return false, errors.New("the folder is not empty; name one that is new or empty")
	}
	return false, err
}

// writeAll writes all the files or none.
func writeAll(folder string, contents map[string][]byte) error {
	names := slices.Sorted(maps.Keys(contents))
	for i, name := range names {
		if err := files.Write(filepath.Join(folder, name), contents[name]); err != nil {
			for _, written := range names[:i] {
				_ = os.Remove(filepath.Join(folder, written)) // the first error is the one to report
			}
			return err
		}
	}
	return nil
}
