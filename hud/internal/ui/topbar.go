package ui

import (
	"fmt"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/widget"
)

// topBar has the controls that are about the whole run or the whole window.
type topBar struct {
	*shared
	app *App
}

func (top *topBar) draw(bar paint.Rect) {
	c, t, s, app := &top.Canvas, top.Theme, top.session, top.app
	c.Fill(bar, t.Panel)
	c.Fill(bar.CutBottom(1), t.Edge)
	c.Sprite(assets.Logo, bar.CutLeft(60).Centre(), 28, 0, t.Accent)
	roomy, row := bar.W > 1150, bar.Inset(0, 7.5)
	row.CutRight(8)
	left := func(act action, f widget.Face, l widget.Look) {
		top.control(row.CutLeft(top.FaceWidth(f)), act, f, l)
		row.CutLeft(6)
	}
	right := func(act action, f widget.Face, l widget.Look) {
		top.control(row.CutRight(top.FaceWidth(f)), act, f, l)
		row.CutRight(2)
	}

	right(app.help.openHelp(), icon(assets.Question), widget.Flat)
	right(top.openViewMenu(), widget.Face{Text: "View", Menu: true}, widget.Flat)
	right(top.togglePanel(), icon(assets.Sidebar), litIf(top.showPanel && !top.showSettings, widget.Flat))
	right(top.toggleCharts(), icon(assets.Chart), litIf(top.showCharts && !top.showAir, widget.Flat))
	right(top.toggleAir(), icon(assets.Waves), litIf(top.showAir, widget.Flat))
	c.Fill(row.CutRight(13).Inset(6, 5), t.Edge)
	right(top.openSaveMenu(), widget.Face{Sprite: assets.Save, Text: "Save", Menu: true}, litIf(s.Unsaved(), widget.Flat))
	if link := (widget.Face{Sprite: assets.Chain}); top.browser != nil {
		if roomy {
			link.Text = "Copy link"
		}
		right(app.exporter.copyLink(), link, widget.Flat)
	}

	names := s.Protocols()
	rival := widget.Face{Sprite: assets.Columns, Text: "Compare", Menu: true}
	if len(names) > 1 {
		rival.Text = names[1]
	}
	left(app.picker.openPicker(), widget.Face{Sprite: assets.Tiles, Text: "Levels"}, widget.Primary)
	left(app.protocolMenu.pickProtocol(), widget.Face{Sprite: assets.Route, Text: names[0], Menu: true}, widget.Raised)
	left(app.protocolMenu.pickSecondProtocol(), rival, widget.Raised)
	left(app.settings.toggleSettings(), widget.Face{Sprite: assets.Sliders, Text: "Settings"}, litIf(top.showSettings, widget.Raised))
	row = row.Inset(8, 0)
	font := widget.TitleFont
	if c.Width(top.levelName(), font) > row.W {
		font = widget.StrongFont
	}
	if row.W > 40 {
		row.CutLeft(c.Text(row, top.levelName(), font, t.Text, paint.Left) + 10)
	}
	if seed := fmt.Sprint("seed ", s.State().Level.Seed); c.Width(seed, widget.SmallFont) <= row.W {
		c.Text(paint.Box(row.X, row.Y+2, row.W, row.H), seed, widget.SmallFont, t.Muted, paint.Left)
	}
}

// menuItem is an action in a menu of the top bar.
type menuItem struct {
	action
	sprite assets.Sprite
}

func (top *topBar) openSaveMenu() action {
	fl, ex := top.app.files, top.app.exporter
	return top.actionMenu("Save a replay, a level, a picture or a video",
		menuItem{fl.saveNow(replayFile), assets.Save}, menuItem{fl.saveNow(levelFile), assets.Map}, menuItem{fl.saveAs(), assets.Pencil},
		menuItem{ex.savePicture(), assets.Picture}, menuItem{ex.record(), assets.Record})
}

func (top *topBar) openViewMenu() action {
	return top.actionMenu("Change how the window looks",
		menuItem{top.toggleTheme(), assets.HalfMoon}, menuItem{top.cycleTextSize(), assets.Plus},
		menuItem{top.toggleFieldOnly(), assets.Fit}, menuItem{top.fullscreen(), assets.Expand})
}

// actionMenu returns an action that lists others below its control. It has no key, since they have theirs.
func (top *topBar) actionMenu(name string, items ...menuItem) action {
	const width, height = 330, 32
	draw := func() {
		anchor := top.controls[name]
		card := paint.Box(anchor.Right()-width, anchor.Bottom()+6, width, height*float64(len(items))+12)
		top.Card(card)
		card = card.Inset(6, 6)
		for _, item := range items {
			row := card.CutTop(height)
			ink := top.Plate(row, widget.Flat)
			top.controls[item.name] = row
			if top.Clicked(row) || top.Typed(item.keys[0]) {
				top.dialog, top.Later = nil, item.do
			}
			top.Canvas.Sprite(item.sprite, row.CutLeft(32).Centre(), 17, 0, ink)
			top.Keycap(row.CutRight(56), item.keys[0])
			top.Canvas.Text(row, item.name, widget.BodyFont, ink, paint.Left)
		}
		if top.In.Pressed || top.Typed(widget.Escape) {
			top.dialog = nil
		}
	}
	return action{name, keys(""), func() { top.dialog = draw }}
}
