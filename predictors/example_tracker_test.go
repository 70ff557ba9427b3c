package predictors_test

import (
	"context"
	"fmt"
	"log"

	"manetsim/levels"
	"manetsim/netstack/routing"
	"manetsim/predictors"
	"manetsim/world"
)

// lastSeen is a predictor that expects a node to stay where it was last seen.
type lastSeen struct{ position world.Vec }

func (l *lastSeen) Observe(_ world.Time, fix predictors.Motion) { l.position = fix.Position }
func (l *lastSeen) Forecast(world.Time) world.Vec               { return l.position }

// This scores a predictor of your own and a built-in one, as "manetsim predict" does. The node moves
// in a straight line at 10 m/s, so after 5 s it is 50 m from where it was last seen.
func ExampleTracker() {
	library, err := predictors.NewLibrary("the example", "last-seen", func(world.Metres) predictors.Tracker { return &lastSeen{} })
	if err != nil {
		log.Fatal(err)
	}
	source, err := levels.Parse("walk.toml", []byte(`format = 1
duration = "60s"
nodes = [{ at = [0, 0], mobility = { model = "waypoints", waypoints = [{ at = "0s", to = [900, 0], speed = 10 }] } }]
predict.horizon = "5s"`))
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range []string{"lib:last-seen", "constant-velocity"} {
		changed, err := source.Set("predict.predictor=" + name)
		if err != nil {
			log.Fatal(err)
		}
		level, err := changed.Resolve(routing.Builtin())
		if err != nil {
			log.Fatal(err)
		}
		scores, err := levels.Score(predictors.WithLibrary(context.Background(), library), level)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s is wrong by %.0f m\n", name, *scores.Accuracies[0].DistanceErrorM)
	}
	// Output:
	// lib:last-seen is wrong by 50 m
	// constant-velocity is wrong by 0 m
}
