package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// release is the commit that today's code is timed against.
const release = "9ded55f"

// releaseTargets is how many times as fast as the release a scenario should be, where that is more than 1.
var releaseTargets = map[string]float64{"bench-50": 1.3, "storm-200": 1.3}

// printAgainstRelease compares CPU time for each frame, and memory, with a build of the release.
func printAgainstRelease(dir, prefix string) error {
	type benchmark struct {
		name  string
		pairs int
		flags []string
	}
	list, err := references("")
	if err != nil {
		return err
	}
	var benchmarks []benchmark
	for _, r := range list {
		if speedTargets[r.scenario] > 0 {
			benchmarks = append(benchmarks, benchmark{r.scenario, 11, r.flags(dir)})
		}
	}
	benchmarks = append(benchmarks, benchmark{"scale-100000", 1, scaleFlags(100_000, strconv.Itoa(scaleDurationS))})
	benchmarks = slices.DeleteFunc(benchmarks, func(b benchmark) bool { return !strings.HasPrefix(b.name, prefix) })
	if len(benchmarks) == 0 {
		return fmt.Errorf("no timed scenario begins with %q", prefix)
	}
	old, err := buildRelease(dir)
	if err != nil {
		return err
	}
	today, err := build(dir)
	if err != nil {
		return err
	}

	var v verdict
	printHeading("Scenario", "Times as fast for each frame", "Target", "Peak memory of the release (MB)", "Now")
	for _, b := range benchmarks {
		pairs, err := inPairs(b.pairs, command{old, b.flags}, command{today, b.flags})
		if err != nil {
			return err
		}
		speed, target := 1/pairs.costRatio, cmp.Or(releaseTargets[b.name], 1)
		fmt.Printf("| %s | %.2f | %g%s | %.0f | %.0f%s |\n", b.name, speed, target, v.mark(speed >= target),
			pairs.firstPeak/1e6, pairs.secondPeak/1e6, v.mark(pairs.secondPeak <= pairs.firstPeak))
	}
	return v.err
}

func buildRelease(dir string) (program, error) {
	source, archive := filepath.Join(dir, "release"), filepath.Join(dir, "release.tar")
	if err := os.Mkdir(source, 0o755); err != nil {
		return "", err
	}
	path := filepath.Join(dir, "release.exe")
	for _, step := range [][]string{
		{"git", "archive", "-o", archive, release},
		{"tar", "-xf", archive, "-C", source},
		{"go", "build", "-C", source, "-o", path, "."},
	} {
		if _, _, err := timed(step[0], step[1:]...); err != nil {
			return "", err
		}
	}
	return program(path), nil
}
