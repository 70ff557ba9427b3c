package levels

import (
	"context"

	"manetsim/entities"
	"manetsim/entities/metrics"
)

// Run is a level being simulated and measured.
type Run struct {
	*entities.Simulation
	*metrics.Collector
	Level *Level
}

// NewRun builds the level's world. Subscribe any observers before the first Step.
func NewRun(level *Level) *Run {
	sim := entities.New(&level.Scenario, level.Parameters)
	return &Run{sim, metrics.Collect(sim, level.Metrics, level.Duration), level}
}

// Finish simulates the rest of the run. If ctx is cancelled, it stops at the end of that tick and
// returns the context's error.
func (r *Run) Finish(ctx context.Context) error {
	for r.Start(); !r.Done(); r.Step() {
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
