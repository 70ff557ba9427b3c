package main

import (
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
)

// A radio reaches 250 m, so there are two paths from node 0 to node 3. The shorter one goes through
// node 4, which moves at 20 m/s.
//
//	  1 --- 2
//	 /       \
//	0 -- 4 -- 3
const twoPaths = `
routing.protocol = "myprotocol"

[[nodes]]
positions = [[0, 100], [80, 310], [320, 310], [400, 100]]

[[nodes]]
at = [200, 60]
mobility = { model = "waypoints", waypoints = [{ at = "0s", to = [200, 0], speed = 20 }] }

[[flows]]
from = 0
to = 3
start = "1s"
packets = 4
`

func TestTheRouteAvoidsAFastNode(t *testing.T) {
	run := leveltest.Start(t, netstack.Protocols{protocol}, twoPaths).Until(2.5)
	run.WantPath(0, 0, 1, 2, 3) // flow 0 goes from node 0, through nodes 1 and 2, to node 3
	if delivered := run.Result().Delivered; delivered != 4 {
		t.Errorf("%d packets arrived, want 4", delivered)
	}
}

func TestTheRouteUsesANodeThatIsSlowEnough(t *testing.T) {
	run := leveltest.Start(t, netstack.Protocols{protocol}, twoPaths, "routing.myprotocol.max_speed=25").Until(2.5)
	run.WantPath(0, 0, 4, 3)
}
