package ui

import (
	"strings"
	"time"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/widget"
)

// dialogs is what asks and tells: one dialog at a time, and a passing message.
type dialogs struct {
	*widget.Kit
	dialog func() // draws the one that is open, which takes all input
	title  string // of the dialog that was last drawn as a window
	toast  toast
}

// window dims everything, and returns the inside of a card in the middle, below its title.
// Escape and its cross close it.
func (dl *dialogs) window(title string, w, h float64) paint.Rect {
	c := &dl.Canvas
	dl.title = title
	c.Fill(c.Bounds(), dl.Theme.Void.Fade(0.72))
	card := paint.Around(c.Bounds().Centre(), min(w, c.Bounds().W-24), min(h, c.Bounds().H-24))
	dl.Card(card)
	inside := card.Inset(22, 16)
	row := inside.CutTop(32)
	row.W += 8
	if dl.Button(row.CutRight(32), icon(assets.Cross), widget.Flat) || dl.Typed(widget.Escape) {
		dl.dialog = nil
	}
	c.Text(row, title, widget.TitleFont, dl.Theme.Text, paint.Left)
	inside.CutTop(6)
	return inside
}

// answer is a button of a dialog. The first is the one for Enter.
type answer struct {
	text string
	key  widget.Key
	do   func()
}

// answers lines buttons up from the right. Each closes the dialog before it acts.
func (dl *dialogs) answers(row paint.Rect, list ...answer) {
	for i, choice := range list {
		l := widget.Raised
		if i == 0 {
			l = widget.Primary
		}
		r := row.CutRight(max(dl.FaceWidth(widget.Face{Text: choice.text})+12, 84))
		row.CutRight(8)
		dl.Explain(r, choice.text, choice.key)
		if dl.Button(r, widget.Face{Text: choice.text}, l) || dl.Typed(choice.key) {
			dl.dialog, dl.Later = nil, choice.do
		}
	}
}

// ask opens a dialog with a text, which scrolls if it is long.
func (dl *dialogs) ask(title, text string, width float64, list ...answer) {
	var scroll widget.Scroller
	dl.dialog = func() {
		const lineHeight = 20
		lines := dl.Canvas.Wrap(strings.TrimRight(text, "\n"), widget.BodyFont, width-44)
		area := dl.window(title, width, 121+lineHeight*float64(len(lines)))
		dl.answers(area.CutBottom(34), list...)
		area.CutBottom(16)
		for i, row := range dl.Rows(area, &scroll, len(lines), lineHeight) {
			dl.Canvas.Text(row, lines[i], widget.BodyFont, dl.Theme.Text, paint.Left)
		}
	}
}

func (dl *dialogs) showMessage(title, text string) {
	dl.ask(title, text, 760, answer{"OK", widget.Enter, nil})
}

// showError returns to the dialog that was open, so that a mistake can be mended.
func (dl *dialogs) showError(title string, err error) {
	before := dl.dialog
	dl.ask(title, err.Error(), 620, answer{"OK", widget.Enter, func() { dl.dialog = before }})
}

// menu opens a list below a control.
func (dl *dialogs) menu(anchor paint.Rect, closer widget.Key, items, abouts []string, current int, pick func(int)) {
	var scroll widget.Scroller
	cursor, width := max(current, 0), 860.0
	if abouts == nil {
		width = 200
	}
	dl.dialog = func() {
		const height = 30
		c := &dl.Canvas
		card := paint.Box(anchor.X, anchor.Bottom()+6, width, min(height*float64(len(items))+13, c.Bounds().H-70)).Within(c.Bounds().Inset(8, 8))
		dl.Card(card)
		dl.MoveCursor(&cursor, len(items), &scroll)
		picked := dl.Typed(widget.Enter)
		for i, row := range dl.Rows(card.Inset(12, 6), &scroll, len(items), height) {
			ink := dl.Plate(row.Inset(-5, 0), litIf(i == cursor, widget.Flat))
			if dl.Clicked(row) {
				cursor, picked = i, true
			}
			tick := row.CutLeft(24)
			if i == current {
				c.Sprite(assets.Tick, tick.Centre().Plus(-3, 0), 14, 0, ink)
			}
			if abouts == nil {
				c.Text(row, items[i], widget.BodyFont, ink, paint.Left)
				continue
			}
			c.Text(row.CutLeft(130), items[i], widget.StrongFont, ink, paint.Left)
			c.Text(row, abouts[i], widget.SmallFont, dl.Theme.Muted, paint.Left)
		}
		if picked {
			dl.Later = func() { pick(cursor) }
		}
		if picked || dl.Typed(widget.Escape) || dl.Typed(closer) || dl.In.Pressed && !dl.In.Swiping {
			dl.dialog = nil
		}
	}
}

type toast struct {
	text  string
	until time.Duration
}

func (dl *dialogs) say(text string) { dl.toast = toast{text, dl.Uptime + 5*time.Second} }
