package main

import (
	"embed"
	"encoding/csv"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"manetsim/internal/ns2export"
)

//go:embed reference
var referenceFiles embed.FS

// figures are the results that are compared.
type figures struct {
	throughput, delivery, hops, routing, delay float64
	requests, replies, errors                  float64
}

func (f *figures) addShare(other figures, runs int) {
	n := float64(runs)
	f.throughput += other.throughput / n
	f.delivery += other.delivery / n
	f.hops += other.hops / n
	f.routing += other.routing / n
	f.delay += other.delay / n
	f.requests += other.requests / n
	f.replies += other.replies / n
	f.errors += other.errors / n
}

// reference is one scenario under one protocol, with what ns-2 gave for each seed.
type reference struct {
	scenario, protocol             string
	nodes, width, height, duration string
	runs                           []figures
}

func (r *reference) mean() (mean figures) {
	for _, run := range r.runs {
		mean.addShare(run, len(r.runs))
	}
	return mean
}

// readRows returns a reference table, with its heading as the first row.
func readRows(name string) ([][]string, error) {
	text, err := referenceFiles.ReadFile("reference/" + name)
	if err != nil {
		return nil, err
	}
	return csv.NewReader(strings.NewReader(string(text))).ReadAll()
}

// readRuns joins results.csv and details.csv, which list the same runs in the same order.
func readRuns() ([][]string, error) {
	const keyColumns = 3 // scenario, protocol and seed
	rows, err := readRows("results.csv")
	if err != nil {
		return nil, err
	}
	details, err := readRows("details.csv")
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		if i >= len(details) || !slices.Equal(row[:keyColumns], details[i][:keyColumns]) {
			return nil, fmt.Errorf("line %d of details.csv is not the run on that line of results.csv", i+1)
		}
		rows[i] = append(row, details[i][keyColumns:]...)
	}
	return rows, nil
}

// references returns the stored runs whose scenario begins with a prefix.
func references(prefix string) ([]*reference, error) {
	rows, err := readRuns()
	if err != nil {
		return nil, err
	}
	var list []*reference
	for _, row := range rows[1:] {
		cell := func(name string) string { return row[slices.Index(rows[0], name)] }
		number := func(name string) float64 {
			x, parseErr := strconv.ParseFloat(cell(name), 64)
			if parseErr != nil {
				err = parseErr
			}
			return x
		}
		scenario, protocol := cell("scenario"), strings.ToLower(cell("protocol"))
		if !strings.HasPrefix(scenario, prefix) {
			continue
		}
		if len(list) == 0 || list[len(list)-1].scenario != scenario || list[len(list)-1].protocol != protocol {
			list = append(list, &reference{scenario, protocol, cell("nodes"), cell("width"), cell("height"), cell("duration"), nil})
		}
		r := list[len(list)-1]
		r.runs = append(r.runs, figures{
			number("throughput_bps"), number("pdr"), number("mean_hops"), number("routing_tx"), number("mean_delay_s"),
			number("tx_rreq"), number("tx_rrep"), number("tx_rerr"),
		})
	}
	if len(list) == 0 {
		return nil, fmt.Errorf("no scenario begins with %q", prefix)
	}
	return list, err
}

// unpack writes the reference files to a folder.
func unpack(dir string) error {
	files, err := fs.Sub(referenceFiles, "reference")
	if err != nil {
		return err
	}
	if err := os.CopyFS(dir, files); err != nil {
		return err
	}
	return os.CopyFS(filepath.Join(dir, "ns2"), ns2export.Scripts)
}

func (r *reference) files(dir string) (movement, traffic string) {
	scenario := filepath.Join(dir, "scenarios", r.scenario)
	return filepath.Join(scenario, "movement.tcl"), filepath.Join(scenario, "traffic.tcl")
}
