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
	// From largeWorld nodes on, a run no longer fits in a CPU's caches. From hugeWorld on, saving memory
	// matters more than speed.
	largeWorld, hugeWorld = 2000, 20_000
	largeTableBytes       = 50e6
)

// prepareMemory tunes the heap for a large world, before that is built. This changes speed and memory
// use, and never a result. Call release after the run, to free the world's memory.
func prepareMemory(level *levels.Level) (release func()) {
	nodes := int64(level.Layout().Nodes)
	tableBytes := level.TableBytes()
	if nodes < largeWorld && tableBytes < largeTableBytes {
		return func() {}
	}
	if nodes >= largeWorld {
		preferHugePages(2 * nodes * bytesPerNode)
	}
	leastGrowthPercent := int64(20)
	if tableBytes >= largeTableBytes || nodes >= hugeWorld {
		leastGrowthPercent = 8
	}
	if os.Getenv("GOGC") == "" {
		tuneGarbageCollector(heapPlan{nodes*bytesPerNode + min(tableBytes, largeTableBytes), leastGrowthPercent})
	}
	return runtime.GC
}

// heapPlan is how large the heap is expected to become, and by how much it may then grow between collections.
type heapPlan struct {
	expectedBytes, leastGrowthPercent int64
}

// tuneGarbageCollector lets the heap grow to its expected size between collections, and then
// by only a little beyond that. Nearly all of the heap stays in use, so early collections would free
// nothing, and Go's default of letting the heap double would waste memory.
func tuneGarbageCollector(plan heapPlan) {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/globals:bytes"}}
	metrics.Read(samples)
	const leastHeapBytes = 4 << 20 // the runtime scales this by the percentage too
	live := max(int64(samples[0].Value.Uint64()+samples[1].Value.Uint64()), leastHeapBytes)
	debug.SetGCPercent(int(max(plan.leastGrowthPercent, 100*(plan.expectedBytes-live)/live)))
	// The next collection finds this object unused, and so calls again.
	runtime.AddCleanup(new([32]byte), tuneGarbageCollector, plan)
}
