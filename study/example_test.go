package study_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"manetsim/netstack/routing"
	"manetsim/study"
)

// This runs a study, as "manetsim study" does. The runs are done by copies of your own program, so
// your main function must call Work when its first argument is WorkerCommand.
func ExampleRun() {
	folder, err := os.MkdirTemp("", "study")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "study.toml")
	err = os.WriteFile(path, []byte(`format = 1
seeds = 2

[level]
duration = "30s"
nodes = [{ positions = [[0, 0], [200, 0], [400, 0]] }]
flows = [{ from = 0, to = 2, start = "20s", packets = 10 }]

[vary]
"routing.protocol" = ["aodv", "olsr"]

[[plots]]
metric = "routing_tx"`), 0o600)
	if err != nil {
		panic(err)
	}

	program := study.Program{Protocols: routing.Builtin(), Name: "example"}
	for _, seeds := range []int{2, 3} { // the second call keeps the runs of the first
		outcome, err := study.Run(context.Background(), path, program, study.Options{Dir: filepath.Join(folder, "results"), Seeds: seeds})
		if err != nil {
			panic(err)
		}
		fmt.Printf("%d runs: %d new, %d reused, %d failed\n", outcome.Runs, outcome.Done, outcome.Reused, len(outcome.Failures))
	}
	// Output:
	// 4 runs: 4 new, 0 reused, 0 failed
	// 6 runs: 2 new, 4 reused, 0 failed
}
