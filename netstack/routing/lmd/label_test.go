package lmd

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"testing"

	"manetsim/entities/checks"
	"manetsim/levels"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/world"
)

//	2
//
// 1     3
// 0     4   5      0 steps into reach of 4, which then still hears 3 advertise the height 3
func TestThePublishedDeletionLoopsAndTheGuardStopsIt(t *testing.T) {
	for _, guard := range []bool{false, true} {
		run := leveltest.Start(t, protocols, level("[0, 0], [0, 200], [150, 340], [300, 200], [300, 0], [500, 0]", ""),
			fmt.Sprint("routing.aodv-lmd.loop_guard=", guard))
		run.Until(8).WantPath(0, 0, 1, 2, 3, 4, 5)
		run.Move(0, 60, 0)
		looped := false
		for run.Now() < 14*world.Second {
			run.Step()
			looped = looped || slices.Equal(run.Network().Path(0, 5, 0), []netstack.NodeID{0, 4, 3, 4})
		}
		if looped == guard {
			t.Errorf("with loop_guard = %v, a loop between 4 and 3: %v", guard, looped)
		}
		if guard {
			run.Until(14).WantPath(0, 0, 4, 5)
			wantNoLoss(t, run)
		}
	}
}

func TestLabelsKeepTheirOrder(t *testing.T) {
	if old, wrapped := (label{1<<32 - 1, 1}), (label{0, 9}); !wrapped.betterThan(old) || old.betterThan(wrapped) || old.betterThan(old) {
		t.Error("a fresher sequence number must win across the wrap, and no label may beat itself")
	}
	if got := between(label{4, 2}, label{5, 6}); got != (label{5, 7}) {
		t.Errorf("behind a fresher label: %v, want 5/7", got)
	}
	if got := between(label{5, 3}, label{5, 2}); got != (label{5, 2.5}) || got.hops() != 3 {
		t.Errorf("between ranks 3 and 2: %v in %d hops, want 5/2.5 in 3", got, got.hops())
	}
}

var hardRuns = flag.Int("hard-runs", 8, "how many random levels TestTheGuardHoldsInHardRuns tries")

// hardLevel draws a level with what is worst for the guard: fast nodes, flows that share a
// destination or run both ways, lost frames, stale hellos and nodes that restart.
func hardLevel(seed int) string {
	random := world.NewStream(uint64(seed), "hard level", 0)
	pick := func(choices ...string) string { return choices[random.Int(len(choices))] + "\n" }
	nodes := 15 + random.Int(26)
	text := fmt.Sprintf("format = 1\nseed = %d\nduration = \"60s\"\nrouting.protocol = \"aodv-lmd\"\n", seed) +
		pick(`preset = "standard"`, `preset = "ns2"`) +
		pick("field = { width = 800, height = 800 }", "field = { width = 1500, height = 300 }") +
		pick("", `mac.model = "ideal"`, "mac.short_retry_limit = 2", "link.queue_limit = 4") +
		"[routing.aodv-lmd]\n" +
		pick("", "", "merge = false", "deletion = false", "fallback = true") +
		pick("", `nominate = "each-hello"`, "broadcast_nominations = true", `merge_wait = "3ms"`) +
		pick("", `hello = "always"`, `link_feedback = "off"`, "allowed_hello_loss = 4.5", "gratuitous_reply = true", `jitter = "300ms"`) +
		fmt.Sprintf("[[nodes]]\ncount = %d\n", nodes) +
		pick(`mobility = { model = "random-waypoint", speed = "uniform(5, 60)" }`, `mobility = { model = "random-walk", speed = 25, leg = "2s" }`) +
		"[[flows]]\ncount = 4\nto = 0\nsize = 64\n[[flows]]\ncount = 2\nfrom = 0\nsize = 64\nstart = \"uniform(1s, 40s)\"\n[[flows]]\n" +
		pick("count = 3\nrate = 0.3", "kind = \"ftp\"\nwindow = 2\npackets = 300")
	for at := 5; at < 60; at += 5 + random.Int(20) {
		text += fmt.Sprintf("[[commands]]\nat = \"%ds\"\ndo = \"kill\"\nnode = %d\n[[commands]]\nat = \"%[1]ds\"\ndo = \"revive\"\nnode = %[2]d\n", at, random.Int(nodes))
	}
	return text
}

// watched has the loop check watch the protocol whatever its parameters promise.
type watched struct{ netstack.Parameters }

func (w watched) Deploy(network *netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: w.Parameters.Deploy(network).NewRouter, LoopFree: true}
}

// runHard returns a hard level's counts and its breach, if it has one.
func runHard(t *testing.T, seed int, guard bool) (map[string]int64, error) {
	source, err := levels.Parse("hard", []byte(hardLevel(seed)))
	if err != nil {
		t.Fatal(err)
	}
	level, err := source.Resolve(protocols)
	if err != nil {
		t.Fatal(err)
	}
	level.Parameters.(*Parameters).LoopGuard = guard
	level.Parameters = watched{level.Parameters}
	run := levels.NewRun(level)
	checker := checks.Watch(run.Simulation)
	if err := run.Finish(t.Context()); err != nil {
		t.Fatal(err)
	}
	return run.Result().Counts, checker.Err()
}

func TestTheGuardHoldsInHardRuns(t *testing.T) {
	var merges, deletions, loopsWithout int64
	for seed := range *hardRuns {
		counts, err := runHard(t, seed, true)
		if err != nil {
			t.Errorf("%v\n%s", err, hardLevel(seed))
		}
		merges, deletions = merges+counts["merges"], deletions+counts["deletions"]
		_, err = runHard(t, seed, false)
		if breach, is := errors.AsType[*checks.Breach](err); is && breach.Invariant == checks.NoLoop {
			loopsWithout++
		}
	}
	t.Logf("%d levels, %d merges, %d deletions; without the guard %d of them loop", *hardRuns, merges, deletions, loopsWithout)
	if merges == 0 || deletions == 0 || loopsWithout == 0 {
		t.Error("the levels are too easy to show anything")
	}
}
