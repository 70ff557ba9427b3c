package cli

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"manetsim/entities/metrics"
	"manetsim/levels"
)

func (p *program) printSummary(level *levels.Level, r *metrics.Result) error {
	receiveRange, senseRange := level.Radio.Ranges()
	rows := [][]string{
		{fmt.Sprintf("%s: %s, %s preset, seed %d", cmp.Or(level.Name, "Unnamed level"), level.Protocol.Name, level.Preset, level.Seed)},
		{fmt.Sprintf("%s on %g x %g m, %s, %g s, range %.0f m (sensed to %.0f m)",
			plural(r.Nodes, "node"), level.Field.Width, level.Field.Height, plural(len(r.Flows), "flow"), r.SimulatedS, receiveRange, senseRange)},
		{},
	}
	if level.Metrics.Warmup > 0 {
		rows = append(rows, []string{"Warm-up left out", level.Metrics.Warmup.String()})
	}
	rows = append(append(rows, summaryRows(r, true)...), protocolRows(r)...)
	const mostFlowsShown = 20
	if len(r.Flows) > 0 && len(r.Flows) <= mostFlowsShown {
		rows = append(rows, nil, []string{"Flow", "From", "To", "Sent", "Delivered", "Ratio", "Delay", "Hops"})
		for _, f := range r.Flows {
			rows = append(rows, []string{
				fmt.Sprint(f.Flow), fmt.Sprint(f.From), fmt.Sprint(f.To), fmt.Sprint(f.Sent), fmt.Sprint(f.Delivered),
				scaled(f.PDR, 100, "%.1f%%"), scaled(f.MeanDelayS, 1000, "%.1f ms"), scaled(f.MeanHops, 1, "%.2f"),
			})
		}
	}
	return p.printTable(rows)
}

func (p *program) printComparison(reports []runReport) error {
	rows := [][]string{{""}}
	for i, report := range reports {
		rows[0] = append(rows[0], report.Protocol)
		for j, row := range summaryRows(report.Result, false) {
			if i == 0 {
				rows = append(rows, row[:1:1])
			}
			rows[j+1] = append(rows[j+1], row[1])
		}
	}
	results := make([]*metrics.Result, len(reports))
	for i, report := range reports {
		results[i] = report.Result
	}
	return p.printTable(append(rows, protocolRows(results...)...))
}

// protocolRows has a row for each of the protocols' own counts and means, with a column for each result.
func protocolRows(results ...*metrics.Result) (rows [][]string) {
	cells := map[string][]string{}
	set := func(name string, column int, text string) {
		if cells[name] == nil {
			cells[name] = slices.Repeat([]string{"-"}, len(results))
		}
		cells[name][column] = text
	}
	for column, r := range results {
		for name, count := range r.Counts {
			set(name, column, fmt.Sprint(count))
		}
		for name, measure := range r.Measures {
			set(name+" (mean)", column, fmt.Sprintf("%.4g", measure.Mean))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(cells)) {
		rows = append(rows, append([]string{name}, cells[name]...))
	}
	return rows
}

// summaryRows has a label and a value for each headline figure. Without detail, every run has the same rows.
func summaryRows(r *metrics.Result, detail bool) [][]string {
	dropped, routing := fmt.Sprint(r.TotalDropped()), fmt.Sprint(r.RoutingTx)
	if detail {
		dropped, routing = dropped+breakdown(r.Dropped), routing+breakdown(r.RoutingTypes)
	}
	alive := fmt.Sprint(r.NodesAlive)
	if detail && r.FirstDeathS != nil {
		alive += fmt.Sprintf(" (first death at %.1f s)", *r.FirstDeathS)
	}
	energy := fmt.Sprintf("%.2f J", r.EnergyUsedJ)
	if detail {
		s := r.ByState
		energy += fmt.Sprintf(" (send %.2f, receive %.2f, overhear %.2f, idle %.2f, sleep %.2f)", s.Send, s.Receive, s.Overhear, s.Idle, s.Sleep)
	}
	return [][]string{
		{"Sent", fmt.Sprint(r.Sent)},
		{"Delivered", fmt.Sprint(r.Delivered)},
		{"Delivery ratio", scaled(r.PDR, 100, "%.2f%%")},
		{"Dropped", dropped},
		{"In flight", fmt.Sprint(r.InFlight)},
		{"Mean delay", scaled(r.MeanDelayS, 1000, "%.2f ms")},
		{"  95th percentile", scaled(r.DelayP95S, 1000, "%.2f ms")},
		{"Jitter", scaled(r.JitterS, 1000, "%.2f ms")},
		{"Mean hops", scaled(r.MeanHops, 1, "%.2f")},
		{"Throughput", scaled(r.ThroughputBps, 0.001, "%.1f kb/s")},
		{"Routing transmissions", routing},
		{"  per delivered packet", scaled(r.NRL, 1, "%.3f")},
		{"Energy used", energy},
		{"  per delivered packet", scaled(r.EnergyPerDeliveredJ, 1000, "%.2f mJ")},
		{"Nodes alive", alive},
		{"Fingerprint", r.Fingerprint},
	}
}

// breakdown lists counts in brackets, the largest first.
func breakdown[K ~string](counts map[K]int64) string {
	if len(counts) == 0 {
		return ""
	}
	var list []string
	for _, key := range slices.SortedFunc(maps.Keys(counts), func(a, b K) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) }) {
		list = append(list, fmt.Sprintf("%s %d", key, counts[key]))
	}
	return " (" + strings.Join(list, ", ") + ")"
}

func scaled(value *float64, factor float64, format string) string {
	if value == nil {
		return "-"
	}
	return fmt.Sprintf(format, *value*factor)
}
