package levels_test

import (
	"math"
	"strings"
	"testing"

	"manetsim/levels"
	"manetsim/netstack/routing"
)

// predicted returns a level's scores by name, with NaN for a mean of nothing.
func predicted(t *testing.T, text string, assignments ...string) (map[string]float64, error) {
	t.Helper()
	source, err := levels.Parse("level", []byte("format = 1\n"+text))
	if err == nil {
		source, err = source.Set(assignments...)
	}
	if err != nil {
		t.Fatal(err)
	}
	level, err := source.Resolve(routing.Builtin())
	if err != nil {
		return nil, err
	}
	scalars, err := levels.Predict(t.Context(), level)
	scores := map[string]float64{}
	for _, s := range scalars {
		scores[s.Name] = math.NaN()
		if s.Value != nil {
			scores[s.Name] = *s.Value
		}
	}
	return scores, err
}

func wantScores(t *testing.T, got map[string]float64, err error, tolerance float64, want map[string]float64) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	for name, value := range want {
		if score, found := got[name]; !found || !(math.Abs(score-value) <= tolerance) {
			t.Errorf("%s is %v, want %v", name, score, value)
		}
	}
}

// Node 1 walks away from node 0 at 10 m/s and stops at 20 s, 200 m from it. Of the forecasts for 20,
// 30, 40 and 50 s, only that for 30 s is wrong: by 100 m, and it takes the one link for broken.
const walkAndStop = `duration = "50s"
predict.horizon = "10s"
[[nodes]]
at = [0, 0]
[[nodes]]
at = [0, 0]
mobility = { model = "waypoints", waypoints = [{ at = "0s", to = [200, 0], speed = 10 }] }
[[flows]]
`

func TestPredictScoresAWalkWorkedOutByHand(t *testing.T) {
	got, err := predicted(t, walkAndStop)
	wantScores(t, got, err, 1e-9, map[string]float64{
		"distance_error_m.constant-velocity": 100.0 / 2 / 4, "ipls.constant-velocity": 0.25, "iplc.constant-velocity": 0.25,
		"distance_error_m.constant-acceleration": (100.0 + 50) / 2 / 4, "ipls.markov": 0,
	})
	got, err = predicted(t, walkAndStop, "predict.predictor=Constant-Velocity", "predict.steps=10")
	wantScores(t, got, err, 1e-9, map[string]float64{"distance_error_m": 5, "ipls": 0.1})
}

func TestPredictFollowsCommandsAndLeavesOutAbsentNodes(t *testing.T) {
	got, err := predicted(t, walkAndStop+`[[commands]]
at = "21.5s"
do = "kill"
node = 1
[[commands]]
at = "33s"
do = "move"
node = 0
to = [0, 40]
[[commands]]
at = "35s"
do = "add-node"
nodes = { at = [10, 10] }
`, "predict.predictor=constant-velocity")
	wantScores(t, got, err, 1e-9, map[string]float64{"distance_error_m": 40.0 / 4, "ipls": 0, "iplc": 0})
}

// The length of a two-dimensional normal error is Rayleigh distributed, with mean σ√(π/2).
func TestPredictNoiseHasTheStatedSize(t *testing.T) {
	const still = "predict = { predictor = \"constant-velocity\", steps = 1000 }\n[[nodes]]\ncount = 20"
	for _, noise := range []string{"predict.noise=10", "predict.velocity_noise=2"} {
		got, err := predicted(t, still, noise)
		wantScores(t, got, err, 0.15, map[string]float64{"distance_error_m": 10 * math.Sqrt(math.Pi/2)})
	}
}

func TestPredictRefusesWhatItCannotScore(t *testing.T) {
	for assignment, want := range map[string]string{
		"predict.horizon=30s":        "no forecast to score",
		"predict.predictor=let":      "is not one of",
		"predict.predictor=lib:mine": `needs the predictor library named "mine"`,
		"predict.predictor=lib:/a/b": "is not one of",
	} {
		if _, err := predicted(t, walkAndStop, assignment); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v, want %q", assignment, err, want)
		}
	}
}
