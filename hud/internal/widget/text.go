package widget

import (
	"slices"
	"strings"
	"unicode/utf8"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
)

// The fonts.
var (
	SmallFont   = assets.Font{Size: 12.5}
	HeadingFont = assets.Font{Bold: true, Size: 12}
	BodyFont    = assets.Font{Size: 14}
	StrongFont  = assets.Font{Bold: true, Size: 14}
	TitleFont   = assets.Font{Bold: true, Size: 18}
)

// Paragraph cuts wrapped text off the top of an area.
func (k *Kit) Paragraph(area *paint.Rect, text string, font assets.Font, colour assets.Colour, maxLines int) {
	lines := k.Canvas.Wrap(text, font, area.W)
	if len(lines) > maxLines {
		lines = append(lines[:maxLines-1], strings.Join(lines[maxLines-1:], " "))
	}
	for _, line := range lines {
		k.Canvas.Text(area.CutTop(font.Size+5), line, font, colour, paint.Left)
	}
}

// Heading cuts the title of a section off the top of an area, and returns the room beside it.
func (k *Kit) Heading(area *paint.Rect, text string) paint.Rect {
	area.CutTop(6)
	row := area.CutTop(22)
	row.CutLeft(k.Canvas.Text(row, strings.ToUpper(text), HeadingFont, k.Theme.Muted, paint.Left) + 8)
	return row
}

// Edit applies the typed keys to a text.
func (k *Kit) Edit(text *string) {
	k.In.Keys = slices.DeleteFunc(slices.Clone(k.In.Keys), func(key Key) bool {
		_, last := utf8.DecodeLastRuneInString(*text)
		switch {
		case key == Backspace:
			*text = (*text)[:len(*text)-last]
		case key == Ctrl+Backspace:
			*text = ""
		case utf8.RuneCountInString(string(key)) == 1:
			*text += string(key)
		default:
			return false
		}
		return true
	})
}

// TextField shows the end of a text, or a hint if there is none, and edits it while it has the focus.
func (k *Kit) TextField(r paint.Rect, text *string, hint string, focused bool) {
	c, t, edge := &k.Canvas, k.Theme, k.Theme.Edge
	if focused {
		k.Edit(text)
		edge = t.Accent
	}
	c.Rounded(r, 6, t.Ground)
	c.Outline(r, 6, 1, edge)
	inner, width := r.Inset(9, 0), c.Width(*text, BodyFont)
	defer c.Clip(inner.Inset(-2, 0))()
	if *text == "" {
		c.Text(inner.Inset(3, 0), hint, BodyFont, t.Muted, paint.Left)
	}
	line := paint.Box(min(inner.X, inner.Right()-width), inner.Y, width, inner.H)
	c.Text(line, *text, BodyFont, t.Text, paint.Left)
	if focused {
		c.Fill(paint.Box(line.Right()+1, r.Y+7, 1, r.H-14), t.Accent)
	}
}
