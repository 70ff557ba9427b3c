package ui

import (
	"manetsim/assets"
	"manetsim/hud/internal/air"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/widget"
)

const airPanelHeight = 206

// airPanel holds the sequence chart, and joins it to the field and the clock.
type airPanel struct {
	*shared
	chart air.Chart
}

func (ap *airPanel) draw(area paint.Rect) {
	t, chart := ap.session.State(), &ap.chart
	ap.Canvas.Fill(area, ap.Theme.Panel)
	area = area.Inset(8, 0)
	area.CutBottom(7)
	head := area.CutTop(30).Inset(0, 2)
	for _, b := range []struct {
		sprite assets.Sprite
		about  string
		look   widget.Look
		do     func()
	}{
		{assets.Plus, "Zoom in. The mouse wheel also zooms", widget.Flat, func() { chart.Zoom(2, 0.5) }},
		{assets.Minus, "Zoom out", widget.Flat, func() { chart.Zoom(0.5, 0.5) }},
		{assets.ToEnd, "Follow the run", litIf(!chart.Held(), widget.Flat), chart.Follow},
		{assets.StepOn, "Show later frames", widget.Flat, func() { chart.Jump(t, true) }},
		{assets.StepBack, "Show earlier frames", widget.Flat, func() { chart.Jump(t, false) }},
	} {
		r := head.CutRight(30)
		ap.Explain(r, b.about, "")
		if ap.Button(r, icon(b.sprite), b.look) {
			ap.Later = b.do
		}
	}
	air.DrawKey(ap.Kit, head.Inset(4, 0))

	mark, clicked := chart.Draw(ap.Kit, area, t, ap.selection())
	if mark == nil {
		return
	}
	ap.Tip = widget.Tip{Text: "Node " + ap.nodeName(mark.Node) + " " + mark.What(), Near: paint.Box(ap.In.Cursor.X, ap.In.Cursor.Y-10, 0, 20), Now: true}
	ap.highlight.thing = field.NodeThing(mark.Node)
	if x := mark.Frame; x != nil {
		ap.highlight.frame = x
	}
	if clicked {
		ap.Later = func() {
			ap.layers |= field.Frames
			ap.session.StepTo((mark.From + mark.Until) / 2)
		}
	}
}
