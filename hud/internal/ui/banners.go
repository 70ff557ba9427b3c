package ui

import (
	"slices"
	"strings"
	"time"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
)

// banners is the messages that the app shows by itself, above the field and on it.
type banners struct {
	*shared
	app *App

	offerLessons                     bool
	differenceClosed, warningsClosed bool
	settledAt                        time.Duration // when the session was last not seeking
}

// draw cuts the banners off the top of an area.
func (bn *banners) draw(area *paint.Rect) {
	if d := bn.session.Difference; d != nil && !bn.differenceClosed {
		text := "This run has the same events as the replay, but its results differ."
		buttons := []answer{{"Details", "", func() { bn.showMessage("How this run differs from the replay", d.String()) }}}
		if at, parted := d.At(); parted {
			text = "This run differs from the replay, starting at " + clockText(at) + "."
			buttons = append(buttons, answer{"Go there", "", func() { bn.session.Play(false); bn.session.Seek(at) }})
		}
		bn.differenceClosed = bn.banner(area, assets.Flag, bn.Theme.Warning, text, buttons...)
	}
	if warnings := bn.session.State().Level.Warnings; len(warnings) > 0 && !bn.warningsClosed {
		bn.warningsClosed = bn.banner(area, assets.Flag, bn.Theme.Warning, warnings[0],
			answer{"Read " + watch.Plural(len(warnings), "warning"), "", func() { bn.showMessage("Warnings", strings.Join(warnings, "\n\n")) }})
	}
	if bn.offerLessons {
		bn.offerLessons = !bn.banner(area, assets.Book, bn.Theme.Accent, "Are you new here? Try a lesson. Each one takes less than three minutes.",
			answer{"Show the lessons", "", func() { bn.offerLessons = false; bn.app.picker.openAt(lessonPrefix) }})
	}
}

// banner reports a click on its cross.
func (bn *banners) banner(area *paint.Rect, sprite assets.Sprite, colour assets.Colour, text string, buttons ...answer) (closed bool) {
	strip := area.CutTop(38)
	bn.Canvas.Fill(strip, bn.Theme.Panel.Mix(colour, 0.2))
	row := strip.Inset(8, 4)
	closed = bn.Button(row.CutRight(32), icon(assets.Cross), widget.Flat)
	for _, b := range buttons {
		if face := (widget.Face{Text: b.text}); bn.Button(row.CutRight(bn.FaceWidth(face)+6).Inset(3, 0), face, widget.Raised) {
			bn.Later = b.do
		}
	}
	bn.Canvas.Sprite(sprite, row.CutLeft(28).Centre(), 16, 0, colour)
	bn.Canvas.Text(row, text, widget.StrongFont, bn.Theme.Text, paint.Left)
	return closed
}

// drawCaption replaces the bars while only the field is shown.
func (bn *banners) drawCaption(row paint.Rect) {
	c, s := &bn.Canvas, bn.session
	c.Fill(row, bn.Theme.Panel)
	row = row.Inset(12, 3)
	if c.Bounds().Contains(bn.In.Cursor) {
		bn.control(row.CutRight(32), bn.toggleFieldOnly(), icon(assets.Cross), widget.Flat)
	}
	row.CutRight(c.Text(row, bn.clock(), widget.TitleFont, bn.Theme.Text, paint.Right) + 12)
	row.CutLeft(c.Text(row, bn.levelName(), widget.TitleFont, bn.Theme.Text, paint.Left) + 12)
	c.Text(row, strings.Join(slices.Compact(s.Protocols()), " and ")+" · "+s.Speed(), widget.BodyFont, bn.Theme.Muted, paint.Left)
}

// drawToast shows the most important message, at the top of the field.
func (bn *banners) drawToast(area paint.Rect) {
	s, text := bn.session, tools[bn.app.stage.tool].hint
	_, seeking := s.Seeking()
	switch found := s.Found(); {
	case bn.app.files.opening != nil:
		text = "Opening…"
	case bn.app.files.saving != nil:
		text = "Saving " + bn.app.files.saving.Path + "…"
	case bn.Uptime < bn.toast.until:
		text = bn.toast.text
	case seeking && bn.Uptime-bn.settledAt > 300*time.Millisecond:
		text = "Running to " + clockText(s.Heading()) + "…"
	case found != nil && bn.app.stage.tool == selectTool:
		text = "Node " + bn.nodeName(found.Node) + " " + found.What()
	case len(s.State().Present()) == 0:
		text = "Click on the field to add nodes, or set the number of nodes in the settings"
	case s.Done() && !seeking:
		text = "The run is over. Press Space to play it again, or L to choose another level"
	case text == "":
		text = s.State().Caption()
	}
	if !seeking {
		bn.settledAt = bn.Uptime
	}
	if text == "" || bn.dialog != nil {
		return
	}
	if len(s.Tracks) > 1 {
		area.CutTop(paneTitleHeight)
	}
	box := paint.Around(paint.Pt(area.Centre().X, area.Y+24), min(bn.Canvas.Width(text, widget.BodyFont)+29, area.W-20), 32)
	bn.Card(box)
	bn.Canvas.Text(box.Inset(14, 0), text, widget.BodyFont, bn.Theme.Text, paint.Centre)
}
