package ui

import (
	"slices"

	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/widget"
)

func (a *App) actionGroups() []actionGroup {
	var tools, layers []action
	for t := range toolCount {
		tools = append(tools, a.stage.pickTool(t))
	}
	for i, key := range field.Legend(a.Theme) {
		layers = append(layers, a.toggleLayer(i, key))
	}
	tb, fl, pn := a.timeBar, a.files, a.panel
	leave := fl.quit()
	if a.browser != nil {
		leave = a.exporter.copyLink()
	}
	return []actionGroup{
		{"Time", []action{
			tb.playPause(), tb.stepTick(true), tb.stepTick(false), tb.nextEvent(), tb.nextMark(), tb.skipTime(true), tb.skipTime(false),
			tb.toStart(), tb.toEnd(), tb.changeSpeed(true), tb.changeSpeed(false),
		}},
		{"Change the run", append(tools, a.editor.switchSelected(), a.editor.drainSelected(), a.editor.undo())},
		{"Levels and files", []action{
			a.picker.openPicker(), fl.startEmpty(), a.protocolMenu.pickProtocol(), a.protocolMenu.pickSecondProtocol(), a.settings.toggleSettings(),
			fl.saveNow(replayFile), fl.saveNow(levelFile), fl.saveAs(), a.exporter.savePicture(), a.exporter.record(), leave,
		}},
		{"Inspect", []action{
			pn.nextNode(true), pn.nextNode(false), pn.nextFlow(), pn.nodePanel.nextTable(), pn.flowPanel.toggleLostOnly(),
			pn.flowPanel.watchAgain(), a.toggleAir(), a.stage.deselect(),
		}},
		{"View", []action{
			a.stage.zoom(true), a.stage.zoom(false), a.stage.fit(), a.togglePanel(), a.toggleCharts(), a.toggleFieldOnly(),
			a.toggleTheme(), a.cycleTextSize(), a.fullscreen(), a.help.openHelp(),
		}},
		{"Layers", layers},
	}
}

// pressKeys carries out the shortcuts in the order typed, until one opens a dialog or a text field.
func (a *App) pressKeys() {
	const panStep = 80
	pans := map[widget.Key]paint.Point{
		widget.Shift + widget.Left: {X: panStep}, widget.Shift + widget.Right: {X: -panStep},
		widget.Shift + widget.Up: {Y: panStep}, widget.Shift + widget.Down: {Y: -panStep},
	}
	for len(a.In.Keys) > 0 && a.dialog == nil && !a.settings.typing() {
		key := a.In.Keys[0]
		a.In.Keys = a.In.Keys[1:]
		if len(key) == 1 && 'A' <= key[0] && key[0] <= 'Z' {
			key = widget.Key(key[0] - 'A' + 'a')
		}
		switch pan, panning := pans[key]; {
		case panning:
			a.stage.camera.Pan(pan.X, pan.Y)
		case key == widget.PageDown:
			a.panel.mainList.First += float64(a.panel.mainList.Shown)
		case key == widget.PageUp:
			a.panel.mainList.First -= float64(a.panel.mainList.Shown)
		}
		for _, group := range a.actionGroups() {
			for _, act := range group.actions {
				if slices.Contains(act.keys, key) {
					act.do()
				}
			}
		}
	}
}
