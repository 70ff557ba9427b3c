package main

import (
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
)

// The four nodes stand 200 m apart and a radio reaches 250 m, so each hears only the next: 0 - 1 - 2 - 3.
var line = leveltest.Line(4) + `
[routing]
protocol = "myprotocol"

[[flows]]
from = 0
to = 3
start = "5s"
packets = 20
rate = 4
`

func TestPacketsCrossALine(t *testing.T) {
	run := leveltest.Start(t, netstack.Protocols{protocol}, line).Until(12)
	run.WantPath(0, 0, 1, 2, 3)                              // flow 0 goes from node 0, through nodes 1 and 2, to node 3
	run.WantRows(1, "Routes", "", "0 0 1", "2 2 1", "3 2 2") // node 1's table: destination, next hop and hops
	if delivered := run.Result().Delivered; delivered != 20 {
		t.Errorf("%d packets arrived, want 20", delivered)
	}
}

func TestABrokenLinkRemovesTheRoutesThroughIt(t *testing.T) {
	run := leveltest.Start(t, netstack.Protocols{protocol}, line).Until(6)
	run.Kill(2)
	run.Until(8).WantRows(1, "Routes", "", "0 0 1")
}
