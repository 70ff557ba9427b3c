package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
)

// usage is what a process cost.
type usage struct {
	cpuS      float64 // user and system
	peakBytes float64 // 0 where the system does not say
}

// timed runs a program and returns its output.
func timed(name string, args ...string) ([]byte, usage, error) {
	cmd, messages := exec.Command(name, args...), &strings.Builder{}
	cmd.Stderr = messages
	output, err := cmd.Output()
	if err != nil {
		return nil, usage{}, fmt.Errorf("%s: %w\n%s", name, err, messages)
	}
	used := usage{cpuS: (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()}
	if runtime.GOOS == "linux" { // the field does not exist everywhere
		used.peakBytes = 1024 * float64(reflect.ValueOf(cmd.ProcessState.SysUsage()).Elem().FieldByName("Maxrss").Int())
	}
	return output, used, nil
}

// program is manetsim as a user would build it.
type program string

func build(dir string) (program, error) {
	path := filepath.Join(dir, "manetsim.exe")
	_, _, err := timed("go", "build", "-o", path, "manetsim")
	return program(path), err
}

// measurement is one "manetsim run".
type measurement struct {
	usage
	PDR, Frames float64
}

// shortRuns is how many runs a median is taken from, when they are short enough for noise to matter.
const shortRuns = 5

func (p program) median(runs int, flags ...string) (measurement, error) {
	all := make([]measurement, runs)
	for i := range all {
		output, used, err := timed(string(p), append([]string{"run", "--json"}, flags...)...)
		if err == nil {
			err = json.Unmarshal(output, &all[i])
		}
		if err != nil {
			return measurement{}, err
		}
		all[i].usage = used
	}
	slices.SortFunc(all, func(a, b measurement) int { return cmp.Compare(a.cpuS, b.cpuS) })
	return all[runs/2], nil
}

// command is one way of running manetsim.
type command struct {
	program
	flags []string
}

// pairResult compares a second command with a first, by medians.
type pairResult struct {
	costRatio             float64 // the second's CPU time for each frame, over the first's
	firstPeak, secondPeak float64 // bytes
}

// inPairs runs two commands in turn, so that both meet the same load on a shared machine.
func inPairs(pairs int, first, second command) (pairResult, error) {
	var ratios, firstPeaks, secondPeaks []float64
	for range pairs {
		a, errFirst := first.median(1, first.flags...)
		b, errSecond := second.median(1, second.flags...)
		if err := errors.Join(errFirst, errSecond); err != nil {
			return pairResult{}, err
		}
		ratios = append(ratios, (b.cpuS/b.Frames)/(a.cpuS/a.Frames))
		firstPeaks, secondPeaks = append(firstPeaks, a.peakBytes), append(secondPeaks, b.peakBytes)
	}
	middle := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[pairs/2] }
	return pairResult{middle(ratios), middle(firstPeaks), middle(secondPeaks)}, nil
}
