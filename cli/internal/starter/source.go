package starter

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"

	"manetsim/levels/files"
)

// Source is a copy of manetsim's source code. A new module needs one, because Go cannot download
// the module "manetsim".
type Source struct {
	Folder       string // an absolute path
	goMod, goSum []byte
}

var moduleLine = regexp.MustCompile(`(?m)^module manetsim\r?$`)

// OpenSource reads the source code in a folder.
func OpenSource(folder string) (s Source, err error) {
	if s.Folder, err = filepath.Abs(folder); err != nil {
		return Source{}, err
	}
	if s.goMod, err = os.ReadFile(filepath.Join(folder, "go.mod")); err != nil || !moduleLine.Match(s.goMod) {
		return Source{}, fmt.Errorf("%s is not manetsim's source code: it has no go.mod with the line \"module manetsim\"", folder)
	}
	sums := filepath.Join(folder, "go.sum")
	s.goSum, err = os.ReadFile(sums)
	return s, files.Describe(sums, err)
}

// FindSource looks for the source code at and above three places: the current folder, the place
// where this program was compiled, and the place where it is stored.
func FindSource() (Source, error) {
	current, _ := os.Getwd() // a place that is unknown stays empty, and is skipped
	_, compiled, _, _ := runtime.Caller(0)
	stored, _ := os.Executable()
	return findSourceAbove(current, compiled, stored)
}

func findSourceAbove(places ...string) (Source, error) {
	for _, place := range places {
		if !filepath.IsAbs(place) {
			continue // a release is compiled without its paths
		}
		for folder, below := filepath.Clean(place), ""; folder != below; folder, below = filepath.Dir(folder), folder {
			if source, err := OpenSource(folder); err == nil {
				return source, nil
			}
		}
	}
	return Source{}, errors.New("a new protocol is compiled together with manetsim's source code, and that was not found\n" +
		"a release archive does not contain it; get a copy of the project and name its folder with --source DIR")
}

// goModFor returns the go.mod of a module that imports this source. It keeps all of manetsim's
// requirements, so that manetsim's go.sum fits it and the user need not run "go mod tidy".
func (s Source) goModFor(module string) []byte {
	header := fmt.Appendf(nil, `module %s

require manetsim v0.0.0

// Change this path if you move manetsim's source code. After an upgrade of it, run "go mod tidy".
replace manetsim => %q`, module, filepath.ToSlash(s.Folder))
	line := moduleLine.FindIndex(s.goMod)
	return slices.Concat(header, s.goMod[line[1]:])
}
