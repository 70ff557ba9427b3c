package analysis

import (
	"fmt"
	"math"
	"slices"

	"manetsim/entities"
	"manetsim/entities/mobility"
	"manetsim/levels"
	"manetsim/levels/document"
	"manetsim/study/internal/plan"
	"manetsim/study/internal/stats"
	"manetsim/study/internal/store"
)

// fewSeeds is the least number whose t interval is within 1.5 times the normal one.
const fewSeeds = 5

// SlowsDown reports whether a level has random waypoint nodes that can draw a speed near zero.
func SlowsDown(level *levels.Level) bool {
	return slices.ContainsFunc(level.Nodes, func(g entities.NodeGroup) bool {
		slowest, fastest := g.Mobility.Speed.Bounds()
		return g.Count > 0 && g.Mobility.Model == mobility.RandomWaypoint && slowest < fastest/1000
	})
}

// DesignWarnings lists the weaknesses that show before anything has run. Slowing lists the cells whose level SlowsDown.
func DesignWarnings(p *plan.Plan, slowing []int) (warnings []string) {
	switch {
	case p.Seeds == 1:
		warnings = append(warnings, fmt.Sprintf("too few seeds: one seed gives no confidence interval, so nothing can be concluded; use at least %d", fewSeeds))
	case p.Seeds < fewSeeds:
		warnings = append(warnings, fmt.Sprintf("too few seeds: with %d, the 95%% confidence intervals are wide, and they are right only if the results are normally distributed; use at least %d", p.Seeds, fewSeeds))
	}
	if len(slowing) > 0 {
		warnings = append(warnings, "random waypoint draws speeds down to zero"+among(p, slowing)+
			": the nodes slow down as the run goes on, so results depend on its length; set the lowest speed above zero")
	}
	return warnings
}

// among says which cells a warning is about.
func among(p *plan.Plan, cells []int) string {
	switch first := p.Describe(p.Cells[cells[0]].Selection()); {
	case len(cells) == len(p.Cells):
		return ""
	case len(cells) == 1:
		return " at " + first
	default:
		return fmt.Sprintf(" in %d of %d combinations, such as %s", len(cells), len(p.Cells), first)
	}
}

// Warnings lists the weaknesses that the runs show.
func (r *Results) Warnings() (warnings []string) {
	// warn adds a warning if the mean of a reading is above a limit in any cell, and gives it the greatest.
	warn := func(format string, limit float64, read func(*store.Record) float64) {
		var cells []int
		greatest := limit
		for cell, runs := range r.Runs {
			var sample stats.Sample
			for _, run := range runs {
				if run.Record != nil {
					sample = append(sample, read(run.Record))
				}
			}
			if mean := sample.Mean().Value; mean > limit {
				cells, greatest = append(cells, cell), max(greatest, mean)
			}
		}
		if len(cells) > 0 {
			warnings = append(warnings, fmt.Sprintf(format, among(r.Plan, cells), math.Ceil(100*greatest)))
		}
	}
	if r.Kind == store.Simulate {
		warn("the network is mostly partitioned%s: up to %.0f%% of node pairs have no path, so delivery says little about routing", 0.5,
			func(record *store.Record) float64 { return 1 - store.Number(record.Connected) })
		warn("some flows never start%s: up to %.0f%% of them, so the load is lower than the level suggests", 0,
			func(record *store.Record) float64 { return float64(record.IdleFlows) / float64(record.Flows) })
		warn("no flows are defined%s, so %.0f%% of those runs send no data", 0,
			func(record *store.Record) float64 { return float64(1 - min(record.Flows, 1)) })
	}
	r.unreported(func(name string, origin document.Origin) {
		if isPart(name) {
			warnings = append(warnings, fmt.Sprintf("no run has any %s (line %d), so it counts as 0", name, origin.Line))
		}
	})
	return append(warnings, r.missingValues()...)
}

// missingValues warns of metrics that only some seeds have, because their means may be biased.
func (r *Results) missingValues() (warnings []string) {
	for _, m := range r.Headline() {
		var cells []int
		for cell, runs := range r.Runs {
			finished := 0
			for _, run := range runs {
				if run.Record != nil {
					finished++
				}
			}
			if seeds := r.Ours(m)(cell).Mean().Seeds; seeds > 0 && seeds < finished {
				cells = append(cells, cell)
			}
		}
		if len(cells) > 0 {
			warnings = append(warnings, fmt.Sprintf("%s has no value for some seeds%s; its mean uses only the other seeds", m.Name, among(r.Plan, cells)))
		}
	}
	return warnings
}
