package analysis

import (
	"math"
	"strings"
	"testing"

	"manetsim/netstack/routing"
	"manetsim/study/internal/plan"
)

// See results for the numbers: c is twice a, and b - a is 2 ± 2.484.
func TestKinds(t *testing.T) {
	for _, c := range []struct {
		claim   string
		verdict Verdict
		kind    Kind
	}{
		{`metric = "x", ratio = ["c", "a"], min = 1.5`, Holds, ""},
		{`metric = "x", ascending = ["a", "b"]`, Inconclusive, ""},
		{`metric = "x", ratio = ["c", "a"], max = 0.9`, Fails, OppositeDirection},
		{`metric = "x", trend = "falls", along = "load"`, Fails, OppositeDirection},
		{`metric = "x", divide_by = "a", where = { arm = "c" }, max = 0.9`, Fails, OppositeDirection},
		{`metric = "x", ratio = ["c", "a"], min = 1.1, max = 1.2`, Fails, AnotherSize},
		{`metric = "x", ratio = ["c", "a"], min = 10`, Fails, AnotherSize},
		{`metric = "x", ratio = ["c", "a"], min = 0.9, max = 1.1`, Fails, AnotherSize},
		{`metric = "x", min = 5000`, Fails, AnotherSize},
		{`metric = "x", difference = ["b", "a"], min = 5`, Fails, NoClearEffect},
		{`metric = "x", ratio = ["c", "a"], min = 2.1, our_bounds = true`, Fails, DependsOnReading},
		{`metric = "x", ratio = ["c", "a"], min = 10, our_bounds = true`, Fails, AnotherSize},
		{`metric = "x", ratio = ["c", "a"], max = 0.5, our_bounds = true`, Fails, OppositeDirection},
		{`metric = "count(absent)", ascending = ["a", "b"]`, Fails, NotTestable},
		{`metric = "count(absent)", ratio = ["a", "b"], min = 2`, Inconclusive, NotTestable},
		// Load 4 less load 1 is 30 for a and b, and 60 for c.
		{`metric = "x", difference = [4, 1], along = "load", min = 50, readings = "arm"`, Fails, DependsOnReading},
		{`metric = "x", difference = [4, 1], along = "load", max = 50, readings = "arm"`, Holds, DependsOnReading},
		{`metric = "x", difference = [4, 1], along = "load", min = 70, readings = "arm"`, Fails, AnotherSize},
		{`metric = "x", difference = [4, 1], along = "load", min = 20, readings = "arm"`, Holds, ""},
	} {
		j := results(t, `claims = [{ says = "", `+c.claim+" }]").Judge()[0]
		if j.Weakest.Verdict != c.verdict || j.Kind != c.kind {
			t.Errorf("%s: %v (%s), want %v (%s)", c.claim, j.Weakest.Verdict, j.Kind, c.verdict, c.kind)
		}
	}
}

// The published c - a is 4, 5 and 6 run by run, or 5 ± 2.484. Our a at load 1 is 110, 210 and 310
// against 100, 200 and 300: Welch's interval has 4 degrees of freedom, so 10 ± 2.776 x 100 x sqrt(2/3).
func TestPublishedRunsGiveIntervals(t *testing.T) {
	judgements := results(t, `published = [{ source = "A", where = { load = 1 }, table = """
arm,run,x
a,1,100
a,2,200
a,3,300
c,3,306
c,1,104
c,2,205""" }]
claims = [
  { says = "", metric = "x", ascending = ["a", "c"], where = { load = 1 } },
  { says = "", metric = "x", from_published = true, where = { arm = "a" }, min = -300, max = 300 },
]`).Judge()
	if e := judgements[0].Weakest.Published; e.Value != 5 || math.Abs(e.High-7.484) > 1e-3 {
		t.Errorf("the published difference is %+v", e)
	}
	if j := judgements[1]; len(j.Findings) != 1 || j.Weakest.Ours.Value != 10 || math.Abs(j.Weakest.Ours.High-236.7) > 0.05 || j.Weakest.Verdict != Holds {
		t.Errorf("against the published runs: %+v", j.Findings)
	}
}

func TestMisuseOfReadingsAndRunsIsNamed(t *testing.T) {
	const head = "format = 1\nlevel = { nodes = [{}] }\naxis.arm.cases = { a = {}, b = {} }\n"
	for tail, want := range map[string]string{
		`claims = [{ says = "", metric = "pdr", ascending = ["a", "b"], readings = "arm" }]`:                   "s.toml:4: claims.0.readings: names the axis whose points the claim compares",
		`claims = [{ says = "", metric = "pdr", min = 0, readings = "arm", mean_over = "arm" }]`:               "must not use that axis in along or mean_over",
		`claims = [{ says = "", metric = "pdr", min = 0, from_published = true }]`:                             "no published value of pdr",
		`published = [{ source = "", table = "arm,run,pdr\na,1,1\na,1,1" }]`:                                   "has a second published value",
		`published = [{ source = "", table = "arm,run,pdr\na,,1" }]`:                                           "needs the name of its run",
		`published = [{ source = "", table = "arm,run,pdr\na,1,1" }, { source = "", table = "arm,pdr\nb,1" }]`: "single runs in one source and means in another",
	} {
		_, err := plan.Read(t.Context(), plan.Source{Path: "s.toml", Text: []byte(head + tail)}, routing.Builtin(), 0)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", tail, err, want)
		}
	}
}
