package ui

import (
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/widget"
)

// preferences say how the window looks. They last when another level is opened.
type preferences struct {
	light                 bool
	textSize              int // steps up from the usual
	layers                field.Layer
	showPanel, showCharts bool
	showSettings, showAir bool // in their places
	fieldOnly             bool
	fillScreen            bool
}

func (pr *preferences) togglePanel() action {
	return action{"Show the side panel", keys("i"), func() { pr.showPanel, pr.showSettings = !pr.showPanel || pr.showSettings, false }}
}

func (pr *preferences) toggleCharts() action {
	return action{"Show the charts", keys("g"), func() { pr.showCharts, pr.showAir = !pr.showCharts || pr.showAir, false }}
}

func (pr *preferences) toggleAir() action {
	return toggle("Show the sequence chart", widget.Ctrl+"a", &pr.showAir)
}

func (pr *preferences) toggleFieldOnly() action {
	return toggle("Show only the field", widget.Ctrl+"f", &pr.fieldOnly)
}

func (pr *preferences) fullscreen() action {
	return toggle("Fill the screen", widget.Fullscreen, &pr.fillScreen)
}

func (pr *preferences) toggleTheme() action {
	return action{"Use the light or dark theme", keys("t"), func() { pr.light = !pr.light }}
}

func (pr *preferences) cycleTextSize() action {
	return action{"Change the text size", keys("z"), func() { pr.textSize = (pr.textSize + 1) % 3 }}
}

func (pr *preferences) toggleLayer(index int, key field.Key) action {
	return action{key.Name, keys(widget.Key("1234567890m"[index])), func() { pr.layers ^= key.Layer }}
}
