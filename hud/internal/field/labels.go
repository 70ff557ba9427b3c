package field

import (
	"cmp"
	"slices"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
)

var labelFont = assets.Font{Bold: true, Size: 12}

// rank decides which of two labels gives way.
type rank int

const (
	rankMessage rank = iota
	rankShape
	rankLoss
	rankName
	rankFocus
)

type label struct {
	rank   rank
	at     paint.Point
	gap    float64 // between at and the label
	text   string
	colour assets.Colour
	thing  Thing
}

// labels are drawn last, where they cover no other label and if possible no node.
type labels struct {
	wanted []label
	placed []paint.Rect
}

const maxLabels, labelHeight = 40, 18

func (v *View) label(l label) {
	if l.text != "" && v.Area.Contains(l.at) && (len(v.labels.wanted) < 8*maxLabels || l.rank >= rankName) {
		v.labels.wanted = append(v.labels.wanted, l)
	}
}

func (v *View) drawLabels() {
	ls := &v.labels
	slices.SortStableFunc(ls.wanted, func(a, b label) int { return cmp.Compare(b.rank, a.rank) })
	for i, l := range ls.wanted {
		if len(ls.placed) == maxLabels {
			break
		}
		if i > 0 && slices.ContainsFunc(ls.wanted[:i], func(m label) bool { return m.text == l.text && m.at.Distance(l.at) < 1 }) {
			continue
		}
		box, fits := v.room(l)
		if !fits {
			continue
		}
		ls.placed = append(ls.placed, box)
		v.canvas.Rounded(box, 4, v.Theme.Panel.Fade(0.88*float64(l.colour.A)))
		v.canvas.TextAt(box.Centre(), l.text, labelFont, l.colour)
		if l.thing.Kind != Nothing {
			v.targets = append(v.targets, target{paint.Pt(box.X, box.Centre().Y), paint.Pt(box.Right(), box.Centre().Y), l.thing})
		}
	}
	ls.wanted, ls.placed = ls.wanted[:0], ls.placed[:0]
}

func (v *View) room(l label) (best paint.Rect, fits bool) {
	width := v.canvas.Width(l.text, labelFont) + 10
	x, y := l.gap+width/2, l.gap+labelHeight/2
	offsets := []paint.Point{{Y: -y}, {X: x}, {X: -x}, {Y: y + 6}}
	if l.rank > rankMessage { // those are too brief to be looked for further off
		far := y + v.radius + 2
		offsets = append(offsets, paint.Pt(x-l.gap/2, -y), paint.Pt(l.gap/2-x, -y), paint.Pt(x-l.gap/2, y), paint.Pt(l.gap/2-x, y), paint.Pt(0, -far), paint.Pt(0, far))
	}
	for _, offset := range offsets {
		box := paint.Around(l.at.Plus(offset.X, offset.Y), width, labelHeight).Within(v.Area)
		if slices.ContainsFunc(v.labels.placed, box.Overlaps) {
			continue
		}
		if !v.coversNode(box) {
			return box, true
		}
		if !fits {
			best, fits = box, true
		}
	}
	return best, fits && l.rank > rankMessage
}

func (v *View) coversNode(box paint.Rect) bool {
	if v.radius < batteryBarRadius { // dots have no id to hide, and leave no room anyway
		return false
	}
	for _, id := range v.visible {
		if box.Inset(-v.radius, -v.radius).Contains(v.places[id]) {
			return true
		}
	}
	return false
}
