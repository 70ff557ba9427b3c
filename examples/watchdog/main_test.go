package main

import (
	"slices"
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/world"
)

func TestItAccusesTheBlackHoleAloneAndGetsRoundIt(t *testing.T) {
	const blackHole = 5
	run := func(protocol string) *leveltest.Run {
		return leveltest.Open(t, append(routing.Builtin(), watchdog), "black-hole", "routing.protocol="+protocol).Until(40)
	}
	plain, watched := run("aodv"), run("watchdog")
	var accused []netstack.NodeID
	for _, w := range world.StoreOf[*Watch](watched.Network().World()).All() {
		accused = append(accused, (*w).accused...)
	}
	accused = slices.Compact(accused)
	if !slices.Equal(accused, []netstack.NodeID{blackHole}) {
		t.Errorf("it accuses %v", accused)
	}
	if without, with := *plain.Result().Flows[1].PDR, *watched.Result().Flows[1].PDR; without > 0.05 || with < 0.7 {
		t.Errorf("during the attack AODV delivers %.2f and the watchdog %.2f", without, with)
	}
}

// The ends of the flow run plain AODV, and only the relay runs the variant.
func TestItRoutesAmongPlainAODVNodes(t *testing.T) {
	const level = `nodes = [{ at = [0, 0] }, { at = [200, 0], routing.protocol = "watchdog" }, { positions = [[400, 0], [600, 0]] }]
flows = [{ from = 0, to = 3, packets = 20 }]`
	r := leveltest.Start(t, append(routing.Builtin(), watchdog), level).Until(10)
	if delivered := r.Result().Delivered; delivered != 20 || len(r.Level.Warnings) > 0 {
		t.Errorf("%d delivered, with the warnings %q", delivered, r.Level.Warnings)
	}
}
