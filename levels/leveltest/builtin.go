package leveltest

import (
	"testing"

	"manetsim/levels"
	"manetsim/netstack"
)

// Open starts a built-in level or a level file, and applies assignments as --set does.
func Open(t testing.TB, protocols netstack.Protocols, nameOrPath string, assignments ...string) *Run {
	t.Helper()
	level, err := levels.Load(nameOrPath, protocols, assignments...)
	if err != nil {
		t.Fatal(err)
	}
	return Watch(t, level)
}
