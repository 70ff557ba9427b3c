package replay_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/replay"
	"manetsim/world"
)

// This records a run, and verifies it with the same code and with changed code. In a Go test,
// replaytest.Dir verifies a whole folder of replays in one line.
func ExampleReplay_Verify() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "replays")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "demo.replay")

	level, err := levels.Load("demo", routing.Builtin())
	if err != nil {
		panic(err)
	}
	if err := replay.Save(ctx, path, replay.Script{Level: level}, 5*world.Second); err != nil {
		panic(err)
	}
	recorded, err := replay.Open(path)
	if err != nil {
		panic(err)
	}

	// To stand for a change of the code, another protocol takes AODV's name.
	changed, _ := routing.Builtin().Find("lar-zone")
	changed.Name, changed.Base = "aodv", ""
	for _, protocols := range []netstack.Protocols{routing.Builtin(), {changed}} {
		difference, err := recorded.Verify(ctx, protocols)
		if err != nil {
			panic(err)
		}
		fmt.Println("the run is the same:", difference == nil) // print a difference to see where it begins
	}
	// Output:
	// the run is the same: true
	// the run is the same: false
}

// A script is a level and the commands that a user gave. This one switches the only relay off after
// 4.5 s, when five packets have crossed it.
func ExamplePlayer() {
	source, err := levels.Parse("line.toml", []byte(`format = 1
duration = "10s"
nodes = [{ positions = [[0, 0], [200, 0], [400, 0]] }]
flows = [{ from = 0, to = 2, start = "0s", rate = 1, packets = 10 }]`))
	if err != nil {
		log.Fatal(err)
	}
	level, err := source.Resolve(routing.Builtin())
	if err != nil {
		log.Fatal(err)
	}
	kill := entities.Command{At: world.Seconds(4.5), Do: entities.Kill, Node: entities.NodeRef{ID: 1}}
	player := replay.NewPlayer(replay.Script{Level: level, Commands: []entities.Command{kill}})
	if err := player.Finish(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(player.Result().Delivered, "of", player.Result().Sent, "packets arrived")
	// Output: 5 of 10 packets arrived
}
