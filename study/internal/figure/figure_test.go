package figure

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"manetsim/study/internal/stats"
)

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		extent
		log  bool
		want string
	}{
		{extent{0.71, 0.995}, false, "[0.7 0.75 0.8 0.85 0.9 0.95 1]"},
		{extent{-3, 2200}, false, "[0 500 1000 1500 2000 2500]"},
		{extent{0, 0}, false, "[0 0.2 0.4 0.6 0.8 1]"},
		{extent{0.03, 0.5}, true, "[0.02 0.05 0.1 0.2 0.5]"},
	} {
		var labels []string
		for _, tick := range roundScale(c.extent, c.log).ticks {
			labels = append(labels, tick.Label)
		}
		if got := fmt.Sprint(labels); got != c.want {
			t.Errorf("%v has %s, want %s", c.extent, got, c.want)
		}
	}
}

func TestSeriesDifferWithoutColour(t *testing.T) {
	for i, s := range shapes {
		if slices.Index(shapes[:], s) != i {
			t.Errorf("series %d repeats a marker", i)
		}
	}
}

func randomFigure(random *rand.Rand) *Figure {
	const name = "<script>a & b</script>\x00\n𝒳"
	f := &Figure{XLabel: name, YLabel: name, LogX: random.IntN(3) == 0, LogY: random.IntN(3) == 0, Dense: random.IntN(3) == 0}
	if !f.LogX && random.IntN(2) == 0 {
		f.Categories = []string{name, "", "b", "c"}
	}
	for i := range 1 + random.IntN(13) {
		f.Series = append(f.Series, Series{name, i})
	}
	size := math.Pow(10, float64(random.IntN(60)-30))
	for range 1 + random.IntN(5) {
		line := Line{Series: random.IntN(len(f.Series)), Published: random.IntN(2) == 0}
		for x := range 1 + random.IntN(3) {
			sample := stats.Sample{size, size * float64(1+random.IntN(2))}
			line.Points = append(line.Points, Point{float64(x + 1), sample[:1+random.IntN(2)].Mean()})
		}
		f.Panels = append(f.Panels, Panel{name, []Line{line}})
	}
	return f
}

func TestAnyFigureIsWellFormedAndTheSameEachTime(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 60 {
		f := randomFigure(random)
		svg, err := f.SVG()
		if err == nil {
			err = xml.Unmarshal(svg, new(struct{}))
		}
		if err != nil || bytes.Contains(svg, []byte("<script")) || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
			t.Fatalf("%+v: %v\n%s", f, err, svg)
		}
		if i < 5 {
			first, err := f.PDF()
			if second, _ := f.PDF(); err != nil || !bytes.HasPrefix(first, []byte("%PDF")) || !bytes.Equal(first, second) {
				t.Fatalf("%+v: the PDF is broken or does not repeat: %v", f, err)
			}
		}
	}
}

func TestNarrowPanelsLabelOnlyTheDecadesOfALongLogAxis(t *testing.T) {
	panel := Panel{Lines: []Line{{Points: []Point{{X: 1}, {X: 200}, {X: 250}}}}}
	for panels, want := range map[int]string{1: "[1 2 5 10 20 50 100 200 500]", 3: "[1 10 100]"} {
		var labels []string
		for _, tick := range (&Figure{LogX: true, Panels: slices.Repeat([]Panel{panel}, panels)}).xScale().ticks {
			if tick.Label != "" {
				labels = append(labels, tick.Label)
			}
		}
		if got := fmt.Sprint(labels); got != want {
			t.Errorf("%d panels have the labels %s, want %s", panels, got, want)
		}
	}
}
