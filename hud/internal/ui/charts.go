package ui

import (
	"math"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
)

// charts is the strip of live plots under the field.
type charts struct{ *shared }

// chart is one quantity, with a series for each track.
type chart struct {
	name, about string
	write       func(float64) string
	top         float64 // of the scale; 0 fits it to the values
	series      []watch.Series
}

func (cs *charts) draw(strip paint.Rect) {
	charts := [...]chart{
		{name: "Delivery", about: "The share of the sent packets that were delivered. The line shows each interval", write: percent, top: 1},
		{name: "Delay", about: "The mean time from source to destination. The line shows each interval", write: spanText},
		{name: "Routing load", about: "The number of routing messages that are sent per second", write: func(v float64) string { return amount(v, "/s") }},
		{name: "Alive", about: "The number of nodes that are switched on", write: count, top: float64(len(cs.session.State().Present()))},
	}
	for track := range cs.session.Tracks {
		t := cs.session.StateOf(track)
		all := watch.ChartsOf(cs.figures(t), t.Level.Metrics.Warmup.Seconds())
		for i, series := range [...]watch.Series{all.Delivery, all.DelayS, all.RoutingLoad, all.Alive} {
			charts[i].series = append(charts[i].series, series)
		}
	}
	cs.Canvas.Fill(strip, cs.Theme.Panel)
	strip = strip.Inset(5, 0)
	strip.CutBottom(7)
	width := strip.W / float64(len(charts))
	for _, ch := range charts {
		cs.drawChart(strip.CutLeft(width).Inset(3, 0), ch)
	}
}

func (cs *charts) drawChart(card paint.Rect, ch chart) {
	c, t := &cs.Canvas, cs.Theme
	c.Rounded(card, 6, t.Ground)
	cs.Explain(card, ch.about, "")
	plot := card.Inset(9, 5)
	head, font := plot.CutTop(22), assets.Font{Bold: true, Size: 16}
	if len(ch.series) > 1 {
		font = assets.Font{Bold: true, Size: min(max(math.Floor(card.W/15), 12), 14)}
	}
	for i := len(ch.series) - 1; i >= 0; i-- {
		ink := t.Text
		if len(ch.series) > 1 {
			ink = cs.trackColour(i)
		}
		head.CutRight(c.Text(head, ch.write(ch.series[i].Overall), font, ink, paint.Right) + 7)
	}
	if c.Width(ch.name, widget.SmallFont) > head.W {
		head = plot.CutBottom(14)
	}
	c.Text(head, ch.name, widget.SmallFont, t.Muted, paint.Left)
	top, scaleFont := ch.scale(), assets.Font{Size: 11}
	plot = plot.Inset(0, 3)
	scale := plot.CutRight(c.Width(ch.write(top), scaleFont) + 5)
	c.Text(paint.Box(scale.X, scale.Y-3, scale.W, 11), ch.write(top), scaleFont, t.Muted, paint.Right)
	c.Text(paint.Box(scale.X, scale.Bottom()-9, scale.W, 11), "0", scaleFont, t.Muted, paint.Right)
	c.Fill(paint.Box(plot.X, plot.Y, plot.W, 1), t.Grid)
	c.Fill(paint.Box(plot.X, plot.Bottom(), plot.W, 1), t.Edge)
	for i, series := range ch.series {
		cs.drawSeries(plot, series, top, cs.trackColour(i))
	}
}

func (ch chart) scale() float64 {
	if ch.top > 0 {
		return ch.top
	}
	highest := 0.0
	for _, series := range ch.series {
		for _, value := range series.Values {
			if value > highest {
				highest = value
			}
		}
	}
	if highest == 0 {
		return 1
	}
	return field.RoundStep(highest)
}

func (cs *charts) drawSeries(plot paint.Rect, series watch.Series, top float64, colour assets.Colour) {
	// The axis grows with the run, so that its first seconds can be read.
	durationS := cs.session.State().Level.Duration.Seconds()
	spanS := min(max(cs.session.Now().Seconds(), durationS/4), durationS)
	var last paint.Point
	begun, joined := false, false
	for i, value := range series.Values {
		if math.IsNaN(value) {
			joined = false
			continue
		}
		at := paint.Pt(plot.X+plot.W*series.TimesS[i]/spanS, plot.Bottom()-plot.H*min(value/top, 1))
		switch {
		case joined:
			cs.Canvas.Patch([4]paint.Point{last, at, paint.Pt(at.X, plot.Bottom()), paint.Pt(last.X, plot.Bottom())}, colour.Fade(0.12))
			cs.Canvas.Line(last, at, paint.Pen{Width: 1.5, Colour: colour})
		case begun: // nothing was measured in between
			cs.Canvas.Line(last, at, paint.Pen{Width: 1, Colour: colour.Fade(0.5), Dash: 2})
			fallthrough
		default:
			cs.Canvas.Disc(at, 2, colour)
		}
		last, begun, joined = at, true, true
	}
	if begun {
		cs.Canvas.Disc(last, 3, colour)
	}
}
