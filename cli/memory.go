package cli

import (
	"os"
	"runtime/debug"

	"manetsim/levels"
	"manetsim/world"
)

// A node takes about this much, and a world of this many no longer fits in a CPU's caches.
const (
	bytesPerNode = 10 << 10
	largeWorld   = 2000
)

const tablesFilled = 2 * world.Second

// prepareMemory fits the process to a large world. It changes speed and size, never a result.
// Call it before the world is built, and the function that it returns after.
func prepareMemory(level *levels.Level) (built func(*world.World)) {
	built = func(*world.World) {}
	nodes := 0
	for i := range level.Nodes {
		nodes += level.Nodes[i].Size()
	}
	if nodes < largeWorld {
		return built
	}
	preferHugePages(int64(nodes) * bytesPerNode)
	if os.Getenv("GOGC") != "" || nodes < 10*largeWorld {
		return built
	}
	// Nearly all of the heap stays in use. Collecting it while the tables first fill would find
	// nothing, and the usual room of as much again would be wasted afterwards.
	debug.SetGCPercent(400)
	return func(w *world.World) {
		w.AddSystem(func() {
			if w.Now() >= tablesFilled && w.Now() < tablesFilled+w.Tick() {
				debug.SetGCPercent(30)
			}
		})
	}
}
