package netstack_test

import (
	"fmt"
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack/routing"
)

// Nodes that never join make a world large enough to be prefetched, and change nothing else.
func TestPrefetchingChangesNoResult(t *testing.T) {
	const level = `duration = 12
field = { width = 1200, height = 600 }
routing.aodv.hello = "always"
nodes = [
	{ count = 40, battery = 50, mobility = { model = "random-waypoint" } },
	{ count = 5, leaves = "6s" },
	{ count = %d, joins = "never", area = [0, 0, 0, 0] },
]
flows = [{ count = 8, start = "1s" }]`
	for _, protocol := range []string{"aodv", "aodv-lmd", "dsdv"} {
		for _, setting := range []string{"preset=standard", "preset=ns2", "mac.model=ideal"} {
			run := func(idle int) string {
				r := leveltest.Start(t, routing.Builtin(), fmt.Sprintf(level, idle), "routing.protocol="+protocol, setting)
				return r.Until(12).Result().Fingerprint
			}
			if small, large := run(1), run(3100); small != large {
				t.Errorf("%s, %s: fingerprint %s in a small world and %s in a large one", protocol, setting, small, large)
			}
		}
	}
}
