package levels_test

import (
	"context"
	"fmt"
	"log"

	"manetsim/levels"
	"manetsim/netstack/routing"
)

// This runs a level and reads its results, as "manetsim run" does.
func ExampleNewRun() {
	// A radio reaches 250 m, so node 1 must relay the packets from node 0 to node 2.
	source, err := levels.Parse("line.toml", []byte(`format = 1
duration = "10s"
nodes = [{ positions = [[0, 0], [200, 0], [400, 0]] }]
flows = [{ from = 0, to = 2, packets = 20 }]`))
	if err != nil {
		log.Fatal(err)
	}
	level, err := source.Resolve(routing.Builtin())
	if err != nil {
		log.Fatal(err)
	}

	run := levels.NewRun(level)
	if err := run.Finish(context.Background()); err != nil {
		log.Fatal(err)
	}
	result := run.Result()
	fmt.Printf("%d of %d packets arrived, after %g hops\n", result.Delivered, result.Sent, *result.MeanHops)
	// Output: 20 of 20 packets arrived, after 2 hops
}

// Load opens a file or a built-in level, and changes its keys as --set does.
func ExampleLoad() {
	level, err := levels.Load("demo", routing.Builtin(), "routing.protocol=olsr", "seed=7", "field.width=2000")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s with %s and seed %d, on a field %g m wide\n", level.Name, level.Protocol.Name, level.Seed, level.Field.Width)
	// Output: Demo with olsr and seed 7, on a field 2000 m wide
}

// Set returns a changed copy, so one source can give many levels.
func ExampleSource_Set() {
	source, err := levels.Parse("pair.toml", []byte(`format = 1
duration = "5s"
nodes = [{ at = [0, 0] }, { at = [100, 0] }]
flows = [{ from = 0, to = 1, packets = 10 }]`))
	if err != nil {
		log.Fatal(err)
	}
	for _, metres := range []int{240, 260} { // a radio reaches 250 m
		moved, err := source.Set(fmt.Sprintf("nodes.1.at=[%d, 0]", metres))
		if err != nil {
			log.Fatal(err)
		}
		level, err := moved.Resolve(routing.Builtin())
		if err != nil {
			log.Fatal(err)
		}
		run := levels.NewRun(level)
		if err := run.Finish(context.Background()); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("at %d m, %d packets arrive\n", metres, run.Result().Delivered)
	}
	// Output:
	// at 240 m, 10 packets arrive
	// at 260 m, 0 packets arrive
}
