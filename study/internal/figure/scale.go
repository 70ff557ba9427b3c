package figure

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// extent is the range of some numbers.
type extent struct{ low, high float64 }

func emptyExtent() extent { return extent{math.Inf(1), math.Inf(-1)} }

func (e *extent) include(values ...float64) {
	for _, x := range values {
		e.low, e.high = min(e.low, x), max(e.high, x)
	}
}

// size is measured as the axis will show it.
func (e extent) size(log bool) float64 {
	if log {
		return math.Log(e.high / e.low)
	}
	return e.high - e.low
}

// scale is an axis's range and ticks.
type scale struct {
	extent
	ticks []plot.Tick
	log   bool
}

// position is where a value lies on the axis. gonum's own log scale would misplace the axis's label.
func (s scale) position(x float64) float64 {
	if s.log {
		return math.Log(x)
	}
	return x
}

func (s scale) apply(axis *plot.Axis) {
	var ticks plot.ConstantTicks
	for _, tick := range s.ticks {
		if tick.Value >= s.low && tick.Value <= s.high {
			ticks = append(ticks, plot.Tick{Value: s.position(tick.Value), Label: tick.Label})
		}
	}
	axis.Min, axis.Max, axis.Tick.Marker = s.position(s.low), s.position(s.high), ticks
}

// tickAt labels a value without the noise of its last digits.
func tickAt(x float64) plot.Tick {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64) // it was just written
	format := byte('f')
	if x != 0 && (math.Abs(x) >= 1e7 || math.Abs(x) < 1e-5) {
		format = 'g'
	}
	return plot.Tick{Value: x, Label: strconv.FormatFloat(x+0, format, -1, 64)}
}

// roundScale widens an extent to round numbers, with a handful of ticks.
func roundScale(e extent, log bool) scale {
	if e.low > e.high {
		e = extent{1, 1}
	}
	if log {
		return logScale(e)
	}
	if margin := math.Abs(e.high) / 10; e.high-e.low <= margin*1e-8 {
		e = extent{e.low - margin, e.high + margin}
	}
	if e.high-e.low < 1e-100 {
		e.high = 1
	}
	// A value may pass the last tick by a share of a step, so that 1.001 does not call for a tick at 1.05.
	const mostSteps, slack = 6, 0.2
	step := math.Pow(10, math.Floor(math.Log10((e.high-e.low)/mostSteps)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (e.high-e.low)/step > mostSteps {
			step *= factor
		}
	}
	var s scale
	for i := math.Floor(e.low/step + slack); i <= math.Ceil(e.high/step-slack); i++ {
		s.ticks = append(s.ticks, tickAt(i*step))
	}
	s.extent = extent{min(e.low, s.ticks[0].Value), max(e.high, s.ticks[len(s.ticks)-1].Value)}
	return s
}

// logScale labels 1, 2 and 5 in each decade, or with many decades only their beginnings.
func logScale(e extent) scale {
	if e.low == e.high {
		e = extent{e.low / 2, e.high * 2}
	}
	s := scale{extent: e, log: true}
	var round []float64
	for decade := math.Floor(math.Log10(e.low)) - 1; decade <= math.Ceil(math.Log10(e.high)); decade++ {
		for _, digit := range []float64{1, 2, 5} {
			round = append(round, tickAt(digit*math.Pow(10, decade)).Value)
		}
	}
	first := slices.IndexFunc(round, func(x float64) bool { return x > e.low }) - 1
	last := slices.IndexFunc(round, func(x float64) bool { return x >= e.high })
	s.extent = extent{round[first], round[last]}
	for _, x := range round[first : last+1] {
		s.ticks = append(s.ticks, tickAt(x))
	}
	s.thinLabels(9)
	return s
}

// thinLabels leaves only the powers of ten labelled on a log scale with more than a number of ticks.
func (s scale) thinLabels(most int) {
	for i, tick := range s.ticks {
		if decade := math.Log10(tick.Value); len(s.ticks) > most && math.Abs(decade-math.Round(decade)) > 0.1 {
			s.ticks[i].Label = ""
		}
	}
}

// xScale has its ticks at the points themselves if there is room for their labels.
func (f *Figure) xScale() scale {
	if f.Categories != nil {
		s := scale{extent: extent{-0.5, float64(len(f.Categories)) - 0.5}}
		for i, name := range f.Categories {
			s.ticks = append(s.ticks, plot.Tick{Value: float64(i), Label: clipped(name, textSize, longestCategory)})
		}
		return s
	}
	e, positions := emptyExtent(), []float64(nil)
	eachPoint(f.Panels, func(p Point) {
		e.include(p.X)
		positions = append(positions, p.X)
	})
	slices.Sort(positions)
	positions = slices.Compact(positions)
	roomy := len(positions) > 1
	for i := 1; i < len(positions); i++ {
		characters := len(tickAt(positions[i-1]).Label) + len(tickAt(positions[i]).Label)
		roomy = roomy && extent{positions[i-1], positions[i]}.size(f.LogX) > e.size(f.LogX)*float64(characters+2)/55
	}
	s := roundScale(e, f.LogX)
	if f.LogX && len(f.Panels) > 1 {
		s.thinLabels(7) // panels are narrow
	}
	if roomy {
		s.extent, s.ticks = e, nil
		for _, x := range positions {
			s.ticks = append(s.ticks, tickAt(x))
		}
	} else if !f.Dense && len(positions) > 1 && !f.LogX {
		s.extent = e
	}
	if !f.Dense {
		s.extent = s.padded(0.05, f.LogX)
	}
	return s
}

func (e extent) padded(share float64, log bool) extent {
	margin := share * e.size(log)
	if log {
		return extent{e.low / math.Exp(margin), e.high * math.Exp(margin)}
	}
	return extent{e.low - margin, e.high + margin}
}

func eachPoint(panels []Panel, visit func(Point)) {
	for _, panel := range panels {
		for _, line := range panel.Lines {
			for _, p := range line.Points {
				visit(p)
			}
		}
	}
}

// yExtent holds the means and their intervals, but goes below zero only if a mean does.
func (f *Figure) yExtent(panels ...Panel) extent {
	means, all := emptyExtent(), emptyExtent()
	eachPoint(panels, func(p Point) {
		means.include(p.Value)
		all.include(p.Value)
		if p.Bounded() {
			all.include(p.Low, p.High)
		}
	})
	switch {
	case f.LogY:
		all.low = max(all.low, means.low/3)
	case means.low >= 0 && !f.Signed:
		all.low = max(all.low, 0)
	}
	return all
}

// yScales gives all panels the same scale, unless that would flatten one of them.
func (f *Figure) yScales() (scales []scale) {
	whole := f.yExtent(f.Panels...)
	shared := !slices.ContainsFunc(f.Panels, func(p Panel) bool {
		own := f.yExtent(p)
		return !f.LogY && whole.low >= 0 && own.high < whole.high/4
	})
	for _, panel := range f.Panels {
		e := whole
		if !shared {
			e = f.yExtent(panel)
		}
		s := roundScale(e, f.LogY)
		s.extent = s.padded(0.03, f.LogY)
		scales = append(scales, s)
	}
	return scales
}
