package starter

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheFirstPlaceWithSourceAboveItIsUsed(t *testing.T) {
	project, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	// examples/gossip has a go.mod too, but of another module.
	source, err := findSourceAbove("", t.TempDir(), filepath.Join(project, "examples", "gossip"))
	if err != nil || source.Folder != project {
		t.Errorf("found %q and %v, want %s", source.Folder, err, project)
	}
}

func TestAReleaseWithoutSourceSaysWhatToDo(t *testing.T) {
	_, err := findSourceAbove(t.TempDir(), "../../../cli/internal/starter/source.go")
	if err == nil || !strings.Contains(err.Error(), "--source DIR") {
		t.Errorf("got %v", err)
	}
}

func TestAFailedWriteLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	err := writeAll(folder, map[string][]byte{"a.go": {}, "b.go": {}, "missing/c.go": {}})
	if left, _ := os.ReadDir(folder); err == nil || len(left) > 0 {
		t.Errorf("got %v, and the folder holds %v", err, left)
	}
}
