package ui

import (
	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/widget"
)

// help lists every key.
type help struct {
	*shared
	app *App
}

const gestures = "Click a node, a route or a packet to inspect it. Drag a node to move it. Drag the background or press Shift and an arrow to move the view. " +
	"Use the wheel to zoom, and the wheel or PgUp and PgDn to scroll. Drop a level, a replay or an ns-2 script here to open it."

func (hp *help) openHelp() action {
	return action{"Show the keys and help", keys("?", "h"), func() { hp.dialog = hp.drawHelp }}
}

func (hp *help) drawHelp() {
	const rowHeight, perColumn = 20, 2
	area := hp.window("Keys", 1000, 576)
	if hp.Typed("?") || hp.Typed("h") || hp.Typed(widget.Enter) {
		hp.dialog = nil
	}
	foot := area.CutBottom(36)
	if hp.browser == nil {
		hp.control(foot.CutRight(84).Inset(0, 2), hp.app.files.quit(), widget.Face{Sprite: assets.Power, Text: "Quit"}, widget.Raised)
	}
	foot.CutRight(16)
	hp.Paragraph(&foot, gestures, widget.SmallFont, hp.Theme.Muted, 2)
	area.Y -= 8
	groups := hp.app.actionGroups()
	width := area.W / float64(len(groups)/perColumn)
	var column paint.Rect
	for i, group := range groups {
		if i%perColumn == 0 {
			column = area.CutLeft(width)
		}
		hp.Heading(&column, group.name)
		for _, act := range group.actions {
			row := column.CutTop(rowHeight)
			hp.Keycap(row.CutLeft(76), act.keys[0])
			hp.Canvas.Text(row, act.name, widget.BodyFont, hp.Theme.Text, paint.Left)
		}
	}
}
