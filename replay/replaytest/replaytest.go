// Package replaytest makes replays into Go tests.
package replaytest

import (
	"path/filepath"
	"testing"

	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/replay"
)

// Dir runs each replay in and below a folder as a parallel subtest, which fails if the new run
// differs from the recording. Pass any protocols that are not built in.
//
//	func TestReplays(t *testing.T) { replaytest.Dir(t, "testdata") }
func Dir(t *testing.T, dir string, protocols ...netstack.Protocol) {
	t.Helper()
	paths, err := replay.Find(dir)
	if err != nil {
		t.Fatal(err)
	}
	program := "manetsim"
	if len(protocols) > 0 {
		program = "go run ." // the plain manetsim lacks these protocols
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			r, err := replay.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			difference, err := r.Verify(t.Context(), append(routing.Builtin(), protocols...))
			if err != nil {
				t.Fatal(err)
			}
			if difference != nil {
				t.Errorf("the new run differs from %s:\n%vIf you intended that, run: %s replay update %[1]s", path, difference, program)
			}
		})
	}
}
