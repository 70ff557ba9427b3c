package ui

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/world"
)

// lesson shows a level's notes above the field, and does what each asks of the window.
type lesson struct {
	*shared
	files        *fileManager
	protocolMenu *protocolMenu

	notes    []levels.Note // kept when the user changes the run, so that what to try stays in view
	index    int
	arrivals int
	closed   bool
	chosen   field.Thing // what the last note selected
}

var noteFont = assets.Font{Size: 15}

// running reports whether the run is still the one that the notes describe.
func (le *lesson) running() bool { return len(le.session.Notes()) > 0 }

// pauses tells a lesson from notes that are only captions.
func (le *lesson) pauses() bool {
	return slices.ContainsFunc(le.notes, func(n levels.Note) bool { return n.Pause })
}

func (le *lesson) update() {
	if !le.running() {
		le.closed = le.closed || len(le.notes) > 0 && !le.pauses()
		return
	}
	index, arrivals := le.session.Note()
	le.notes, le.index = le.session.Notes(), index
	if arrivals != le.arrivals && index >= 0 {
		le.arrivals, le.closed = arrivals, le.closed && !le.notes[index].Pause
		le.arrive(&le.notes[index], le.session.Cues()[index].Event)
	}
}

func (le *lesson) arrive(note *levels.Note, event watch.Entry) {
	s := le.session
	if note.Compare != "" {
		le.protocolMenu.setProtocols([]string{s.Protocols()[0], note.Compare})
	}
	if !note.Pause && le.selected != le.chosen { // the user is looking at something else
		return
	}
	le.chosen = field.Thing{}
	if note.Select != nil {
		le.chosen = le.existing(field.NodeThing(s.State().Find(*note.Select)))
	}
	if note.Show == "packet" {
		le.chosen, s.Focus = field.PacketThing(event.Packet, event.Flow), 0
	}
	le.selected = le.chosen
	if note.Pause || note.Show != "field" {
		le.showAir, le.showSettings = note.Show == "air", note.Show == "settings"
		le.showPanel = !le.showAir && (len(s.Protocols()) == 1 || le.selected.Kind != field.Nothing)
	}
}

// pointer returns the place that the note points at, or nil.
func (le *lesson) pointer() *world.Vec {
	if !le.running() || le.closed || le.index < 0 {
		return nil
	}
	note, t := &le.notes[le.index], le.session.StateOf(0)
	if note.Point != nil {
		if id := t.Find(*note.Point); id != netstack.NoNode {
			return new(t.Position(id))
		}
	}
	return note.PointAt
}

// draw cuts the note off the top of an area. It is as high as the longest note, so the field keeps its size.
func (le *lesson) draw(area *paint.Rect) {
	const margin, lineHeight = 14, 20
	if len(le.notes) == 0 || le.closed {
		return
	}
	c, lines, buttons := &le.Canvas, 1, 24.0
	if le.pauses() {
		lines, buttons = 3, 172
	}
	for _, note := range le.notes {
		lines = min(max(lines, len(c.Wrap(oneLine(note.Text), noteFont, area.W-buttons-3*margin))), 8)
	}
	card := area.CutTop(float64(lines)*lineHeight + 18)
	c.Fill(card, le.Theme.Panel.Mix(le.Theme.Accent, 0.12))
	c.Fill(card.CutBottom(1), le.Theme.Edge)
	card = card.Inset(margin, 8)
	side := card.CutRight(buttons)
	le.closed = le.Button(paint.Box(side.Right()-24, side.Y, 24, 22), icon(assets.Cross), widget.Flat)
	if le.pauses() {
		le.drawButtons(side)
	}
	card.CutRight(margin)
	if le.index >= 0 {
		le.Paragraph(&card, oneLine(le.notes[le.index].Text), noteFont, le.Theme.Text, lines)
	}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func (le *lesson) drawButtons(area paint.Rect) {
	s, head, row := le.session, area.CutTop(24), area.CutBottom(32)
	head.CutRight(24)
	if !le.running() {
		le.Canvas.Text(head, "You changed the run", widget.SmallFont, le.Theme.Muted, paint.Left)
		if le.Button(row, widget.Face{Sprite: assets.ToStart, Text: "Start again"}, widget.Raised) {
			setup := watch.NewSetup(s.Setup.Name, s.Setup.Sides[0].Source)
			le.files.open(func() (watch.Setup, error) { return setup, nil })
		}
		return
	}
	le.Canvas.Text(head, fmt.Sprintf("Step %d of %d", le.index+1, len(le.notes)), widget.SmallFont, le.Theme.Muted, paint.Left)
	if le.Button(row.CutLeft(64), widget.Face{Text: "Back"}, dimmedUnless(le.index > 0 && le.index <= len(s.Cues()))) {
		le.Later = func() { s.ReturnTo(le.index - 1) }
	}
	row.CutLeft(6)
	face, look := widget.Face{Sprite: assets.Play, Text: "Go on"}, widget.Primary
	if s.Playing() {
		face, look = widget.Face{Sprite: assets.Pause, Text: "Pause"}, widget.Raised
	}
	le.Explain(row, face.Text, " ")
	if le.Button(row, face, look) {
		le.Later = func() { s.Play(!s.Playing()) }
	}
}

// readingTime is how long a slow reader needs for a text.
func readingTime(text string) time.Duration {
	const wordsAMinute = 150
	return time.Duration(len(strings.Fields(text))) * time.Minute / wordsAMinute
}
