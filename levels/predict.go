package levels

import (
	"context"
	"fmt"

	"manetsim/entities"
	"manetsim/entities/metrics"
	"manetsim/netstack"
	"manetsim/netstack/routing/none"
	"manetsim/predictors"
	"manetsim/world"
)

// Scores says how accurate the predictors were on a level's movement.
type Scores struct {
	HorizonS   float64               `json:"horizon_s"`
	Steps      int                   `json:"steps"`
	Nodes      int                   `json:"nodes"`
	Accuracies []predictors.Accuracy `json:"predictors"`
}

// Score scores the predictors of a level's [predict] table on its movement, with no traffic and no
// routing. A predictor library comes with ctx; see predictors.WithLibrary.
func Score(ctx context.Context, level *Level) (*Scores, error) {
	config, library := level.Predict, predictors.LibraryFrom(ctx)
	scenario, err := movementOf(level)
	if err != nil {
		return nil, err
	}
	sim := entities.New(scenario, none.Protocol().Defaults(level.Preset))
	network := sim.Network()
	reach, _ := network.Ranges()
	scorer, err := predictors.NewScorer(config, library, network.World(), network.Space(), reach)
	if err != nil {
		return nil, fmt.Errorf("predict.%w", err)
	}
	var alive []world.Entity
	for sim.Start(); ctx.Err() == nil; sim.Step() {
		if sim.Now()%config.Horizon == 0 {
			alive = alive[:0]
			for _, node := range network.Nodes() {
				if node.Alive() {
					alive = append(alive, node.ID())
				}
			}
			scorer.UseRanges(ownRanges(network))
			scorer.Look(alive)
		}
		if sim.Done() {
			return &Scores{config.Horizon.Seconds(), scorer.Steps(), len(sim.Present()), scorer.Accuracies()}, library.Err()
		}
	}
	return nil, ctx.Err()
}

// ownRanges returns nil while every node has the level's radio.
func ownRanges(network *netstack.Network) predictors.Ranges {
	level, _ := network.Ranges()
	for _, node := range network.Nodes() {
		if sends, _ := node.Ranges(); sends != level || network.Range(node.ID(), node.ID()) != level {
			return network.TwoWayRange
		}
	}
	return nil
}

// movementOf returns a level's scenario without traffic and energy use. Its duration is what the scoring
// needs, and its tick is chosen so that every position sample falls on the end of a tick.
func movementOf(level *Level) (*entities.Scenario, error) {
	s, config := level.Scenario, level.Predict
	s.Flows, s.Commands, s.Energy = nil, nil, entities.Power{}
	for _, c := range level.Commands {
		if c.Do != entities.StartFlow && c.Do != entities.StopFlow && c.Do != entities.ControlFlow {
			c.At += (level.Tick - c.At%level.Tick) % level.Tick
			s.Commands = append(s.Commands, c)
		}
	}
	s.Tick = config.Horizon
	if len(s.Commands) > 0 {
		s.Tick = commonDivisor(config.Horizon, level.Tick)
	}
	if config.Steps > 0 {
		const longest = 1_000_000_000 * world.Second
		horizons := world.Time(config.Training + config.Steps - 1)
		if horizons > longest/config.Horizon {
			return nil, fmt.Errorf("predict.steps: %d steps of %v last more than %v", config.Steps, config.Horizon, longest)
		}
		s.Duration = horizons * config.Horizon
	}
	if s.Duration/config.Horizon < world.Time(config.Training) {
		return nil, fmt.Errorf("predict.horizon: %d fixes of training, %v apart, leave no forecast to score within the duration, %v; set predict.steps or a longer duration",
			config.Training, config.Horizon, s.Duration)
	}
	if err := s.Check(); err != nil {
		return nil, fmt.Errorf("predict.horizon: %v does not suit this level: %w", config.Horizon, err)
	}
	return &s, nil
}

func commonDivisor(a, b world.Time) world.Time {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Predict returns the result of Score as the metrics of a study: distance_error_m, ipls and iplc. When all
// predictors are scored at once, each name ends in that of its predictor, as in ipls.kalman.
// It is not for new code: it serves package study. Use Score.
func Predict(ctx context.Context, level *Level) ([]metrics.Scalar, error) {
	scores, err := Score(ctx, level)
	if err != nil {
		return nil, err
	}
	var list []metrics.Scalar
	for _, a := range scores.Accuracies {
		for _, s := range []metrics.Scalar{
			{Name: "distance_error_m", Label: "Distance error (m)", Value: a.DistanceErrorM},
			{Name: "ipls", Label: "Wrong link states (IPLS)", Value: a.IPLS},
			{Name: "iplc", Label: "Wrong link changes (IPLC)", Value: a.IPLC},
		} {
			if level.Predict.Predictor == predictors.All {
				s.Name, s.Label = s.Name+"."+string(a.Predictor), s.Label+": "+string(a.Predictor)
			}
			list = append(list, s)
		}
	}
	return list, nil
}
