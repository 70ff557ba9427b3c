package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// printLoad times the reading of a large FCD file, with SUMO's usual attributes and with the fewest.
func printLoad(dir, _ string) error {
	const fileBytes, mostSeconds, mostBytes = 200e6, 15, 1e9
	manetsim, err := build(dir)
	if err != nil {
		return err
	}
	var v verdict
	printHeading("Attributes", "Rows", "CPU (s)", "Peak memory (MB)")
	for _, form := range []struct{ name, more string }{
		{"SUMO's usual", ` angle="90.00" type="DEFAULT_VEHTYPE" speed="13.89" pos="105.10" lane="B1C1_0" slope="0.00"`},
		{"id, x and y", ""},
	} {
		path := filepath.Join(dir, "fcd.xml")
		rows, err := writeFCD(path, fileBytes, form.more)
		if err != nil {
			return err
		}
		m, err := manetsim.median(1, "--movement", path, "--duration", "10ms")
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %d | %.1f%s | %.0f%s |\n", form.name, rows, m.cpuS, v.mark(m.cpuS < mostSeconds), m.peakBytes/1e6, v.mark(m.peakBytes < mostBytes))
	}
	return v.err
}

// writeFCD keeps 1,000 vehicles on the road, of which two arrive and two set out in each step.
func writeFCD(path string, bytes int, attributes string) (rows int, _ error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	w, written := bufio.NewWriter(file), 0
	line := func(format string, args ...any) {
		n, _ := fmt.Fprintf(w, format+"\n", args...) // Flush reports any error
		written += max(n, 1)
	}
	line("<fcd-export>")
	for step := 0; written < bytes; step++ {
		line(`    <timestep time="%d.00">`, step)
		for id := 2 * step; id < 2*step+1000; id++ {
			line(`        <vehicle id="flow.%d" x="%.2f" y="%.2f"%s/>`, id, 6.945*float64(2*step+1000-id), 98.4*float64(id%50), attributes)
			rows++
		}
		line("    </timestep>")
	}
	line("</fcd-export>")
	return rows, errors.Join(w.Flush(), file.Close())
}
