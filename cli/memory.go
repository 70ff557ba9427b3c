package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"manetsim/levels"
)

const (
	// bytesPerNode is about what a node takes once its tables have filled.
	bytesPerNode = 8000
	// A large world no longer fits in a CPU's caches, and a vast one is a burden on memory.
	largeWorld, vastWorld = 2000, 20_000
)

// prepareMemory fits the process to a large world, before it is built. It changes speed and size,
// never a result. The function that it returns makes the world's memory free for the results.
func prepareMemory(level *levels.Level) (worldGone func()) {
	var nodes int64
	for i := range level.Nodes {
		nodes += int64(level.Nodes[i].Size())
	}
	if nodes < largeWorld {
		return func() {}
	}
	preferHugePages(2 * nodes * bytesPerNode)
	if os.Getenv("GOGC") == "" {
		paceCollector(nodes)
	}
	return runtime.GC
}

// paceCollector lets the heap grow to its expected size between collections, and in a vast world
// by only a little beyond that. Nearly all of it stays in use, so early collections would find nothing,
// and the usual room of as much again would be wasted.
func paceCollector(nodes int64) {
	expectedBytes, leastGrowthPercent := nodes*bytesPerNode, int64(100)
	if nodes >= vastWorld {
		leastGrowthPercent = 20
	}
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/globals:bytes"}}
	metrics.Read(samples)
	const leastHeapBytes = 4 << 20 // the runtime scales this by the percentage too
	live := max(int64(samples[0].Value.Uint64()+samples[1].Value.Uint64()), leastHeapBytes)
	debug.SetGCPercent(int(max(leastGrowthPercent, 100*(expectedBytes-live)/live)))
	// The next collection finds this object unused, and so calls again.
	runtime.AddCleanup(new([32]byte), paceCollector, nodes)
}
