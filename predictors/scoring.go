package predictors

import (
	"slices"

	"manetsim/world"
)

// Scoring says how predictors are scored on movement alone.
type Scoring struct {
	Predictor Name       `toml:"predictor" doc:"The predictor to score. It is all, constant-velocity, constant-acceleration, kalman, markov, or lib:NAME for the one that --predictor-lib loads"`
	Horizon   world.Time `toml:"horizon" min:"1ms" max:"100000s" doc:"How far ahead each forecast looks, which is also the time between fixes"`
	Steps     int        `toml:"steps" min:"0" max:"1e8" doc:"How many forecasts are scored, even if that takes longer than the level's duration. 0 means as many as fit in the duration"`
	Training  int        `toml:"training" min:"1" max:"1e8" doc:"How many fixes a predictor sees before its first forecast is scored"`
	Sensing
}

// DefaultScoring scores every predictor five seconds ahead, on exact fixes.
func DefaultScoring() Scoring {
	return Scoring{Predictor: All, Horizon: 5 * world.Second, Training: 2, Sensing: defaultSensing()}
}

// Validate reports an unknown predictor.
func (s *Scoring) Validate() error {
	return s.Predictor.among(All, ConstantVelocity, ConstantAcceleration, Kalman, Markov)
}

// Accuracy is how wrong one predictor was, averaged over the steps. A mean over no steps is nil.
type Accuracy struct {
	Predictor Name `json:"predictor"`
	// DistanceErrorM is how far a node was from its forecast. Markov forecasts no positions.
	DistanceErrorM *float64 `json:"distance_error_m"`
	// IPLS, incorrect prediction of link state, is the share of wrong links among those that were
	// there or were forecast.
	IPLS *float64 `json:"ipls"`
	// IPLC, incorrect prediction of link change, is the same share among the links that came or
	// went, or were forecast to.
	IPLC *float64 `json:"iplc"`
}

// Scorer shows the same fixes to one or more predictors and adds up their errors.
type Scorer struct {
	config  Scoring
	library *Library
	world   *world.World
	space   *world.Space
	reach   world.Metres
	ranges  Ranges // nil while every link has that reach

	predictors []*scoredPredictor
	errors     []world.Stream // by node
	present    []world.Entity // at the last call of Look
	actual     graph          // the true links at that time
	sensed     graph          // the links at that time according to the fixes
	positions  []nodePosition

	samples, steps int
}

// scoredPredictor is one predictor being scored.
type scoredPredictor struct {
	name     Name
	trackers []Tracker // by node
	chain    *markovChain

	distanceM, state, change float64
}

// NewScorer returns a scorer of links that reach some distance. The library may be nil, unless the
// configuration names it.
func NewScorer(config Scoring, library *Library, w *world.World, space *world.Space, reach world.Metres) (*Scorer, error) {
	if err := library.provides(config.Predictor); err != nil {
		return nil, err
	}
	names := []Name{config.Predictor}
	if config.Predictor == All {
		names = []Name{ConstantVelocity, ConstantAcceleration, Kalman, Markov}
		if library != nil {
			names = append(names, library.Predictor())
		}
	}
	s := &Scorer{config: config, library: library, world: w, space: space, reach: reach}
	for _, name := range names {
		e := &scoredPredictor{name: name}
		if name == Markov {
			e.chain = &markovChain{}
		}
		s.predictors = append(s.predictors, e)
	}
	return s, nil
}

// UseRanges gives each link its own range from the next Look on, which is slower. Nil undoes it.
func (s *Scorer) UseRanges(ranges Ranges) { s.ranges = ranges }

// Look scores the forecasts for now and then takes a fix of each node. Call it once every horizon,
// with the nodes that are there, in order. A step covers those that were there at both its ends.
func (s *Scorer) Look(present []world.Entity) {
	stayed := slices.DeleteFunc(slices.Clone(present), func(e world.Entity) bool { return !contains(s.present, e) })
	actual := s.graphBy(present, s.space.Position)
	if s.samples >= s.config.Training && len(stayed) > 0 {
		s.score(stayed, within(stayed, actual, present))
	}
	sensed := s.observe(present)
	for _, e := range s.predictors {
		if e.chain != nil {
			e.chain.learn(within(stayed, s.sensed, s.present), within(stayed, sensed, present), len(stayed))
		}
	}
	s.present, s.actual, s.sensed = append(s.present[:0], present...), actual, sensed
	s.samples++
}

func contains(sorted []world.Entity, e world.Entity) bool {
	_, found := slices.BinarySearch(sorted, e)
	return found
}

// within returns the part of a graph of all nodes that lies among some of them.
func within(some []world.Entity, g graph, all []world.Entity) graph {
	if len(some) == len(all) {
		return g
	}
	return slices.DeleteFunc(slices.Clone(g), func(l link) bool {
		a, b := l.ends()
		return !contains(some, a) || !contains(some, b)
	})
}

func (s *Scorer) graphBy(nodes []world.Entity, position func(world.Entity) world.Vec) graph {
	s.positions = s.positions[:0]
	for _, node := range nodes {
		s.positions = append(s.positions, nodePosition{node, position(node)})
	}
	if s.ranges != nil {
		return graphWith(s.positions, s.ranges)
	}
	return graphOf(s.positions, s.reach)
}

func (s *Scorer) score(nodes []world.Entity, actual graph) {
	before := within(nodes, s.actual, s.present)
	for _, e := range s.predictors {
		var predicted graph
		if e.chain != nil {
			predicted = e.chain.predict(within(nodes, s.sensed, s.present), nodes)
		} else {
			var missed world.Metres
			predicted = s.graphBy(nodes, func(node world.Entity) world.Vec {
				forecast := e.trackers[node].Forecast(s.config.Horizon)
				missed += forecast.Distance(s.space.Position(node))
				return forecast
			})
			e.distanceM += float64(missed) / float64(len(nodes))
		}
		state, change := linkErrors(before, actual, predicted)
		e.state, e.change = e.state+state, e.change+change
	}
	s.steps++
}

// observe shows every tracker its node's fix, and returns the links that the fixes suggest.
func (s *Scorer) observe(present []world.Entity) graph {
	for node := len(s.errors); node < s.space.Entities(); node++ {
		s.errors = append(s.errors, errorStream(s.world, world.Entity(node)))
		for _, e := range s.predictors {
			e.trackers = append(e.trackers, nil)
		}
	}
	return s.graphBy(present, func(node world.Entity) world.Vec {
		fix := motionOf(s.space, node).add(s.config.drawError(&s.errors[node]))
		newcomer := !contains(s.present, node)
		for _, e := range s.predictors {
			if newcomer {
				e.trackers[node] = newTracker(e.name, &s.config.Sensing, s.library)
			}
			if t := e.trackers[node]; t != nil {
				t.Observe(s.space.Now(), fix)
			}
		}
		return fix.Position
	})
}

// Steps returns how many forecasts have been scored.
func (s *Scorer) Steps() int { return s.steps }

// Accuracies returns each predictor's errors so far.
func (s *Scorer) Accuracies() []Accuracy {
	list := make([]Accuracy, len(s.predictors))
	for i, e := range s.predictors {
		list[i].Predictor = e.name
		if steps := float64(s.steps); steps > 0 {
			list[i].IPLS, list[i].IPLC = new(e.state/steps), new(e.change/steps)
			if e.chain == nil {
				list[i].DistanceErrorM = new(e.distanceM / steps)
			}
		}
	}
	return list
}
