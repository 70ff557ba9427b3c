package ui

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/levels/document"
)

// settings is the panel in which any key of the level is changed. It takes the side panel's place.
type settings struct {
	*shared
	protocolMenu *protocolMenu
	scope        watch.Scope
	search       string
	searching    bool // the search field has the keyboard

	rows   []setting
	listed listing
	scroll widget.Scroller
	cursor int      // the row that Enter edits
	about  *setting // the row that is described at the foot

	editing *setting // the row whose value is being typed
	draft   string
	fresh   bool // the first character replaces the draft
	failed  *setting
	failure string
}

// listing is all that decides which rows there are.
type listing struct {
	values *document.Value
	member watch.Member
	search string
}

func (se *settings) toggleSettings() action {
	return action{"Show the settings", keys("/"), func() {
		se.showSettings = !se.showSettings
		se.searching, se.search, se.editing, se.failed = se.showSettings && !se.In.Touch, "", nil, nil
	}}
}

// typing reports whether the panel has the keyboard.
func (se *settings) typing() bool {
	return se.showSettings && !se.fieldOnly && (se.searching || se.editing != nil)
}

func (se *settings) member() watch.Member {
	var member watch.Member
	switch selected := se.selection(); selected.Kind {
	case field.Node:
		member = watch.Member{List: "nodes", ID: int(selected.Node)}
	case field.Flow, field.Packet:
		member = watch.Member{List: "flows", ID: int(selected.Flow)}
	}
	if se.session.PathOf(se.scope.Side(), member) == "" {
		return watch.WholeLevel
	}
	return member
}

func (se *settings) refresh() {
	if len(se.session.Protocols()) == 1 {
		se.scope = watch.BothSides
	}
	now := listing{se.session.Settings(se.scope.Side()), se.member(), strings.TrimSpace(se.search)}
	if now == se.listed {
		return
	}
	if now.member != se.listed.member || now.search != se.listed.search {
		se.scroll, se.cursor, se.editing, se.failed = widget.Scroller{}, 1, nil, nil
	}
	se.listed, se.about = now, nil
	c := newCatalogue(se.session, se.scope.Side(), se.protocols)
	if now.search == "" {
		se.rows = c.usual(now.member)
	} else {
		se.rows = c.search(now.member, now.search)
	}
	se.cursor = min(se.cursor, len(se.rows)-1)
}

func (se *settings) draw(area paint.Rect) {
	c := &se.Canvas
	c.Fill(area, se.Theme.Panel)
	c.Fill(area.CutLeft(1), se.Theme.Edge)
	defer c.Clip(area)()
	area = area.Inset(14, 8)
	se.drawTitle(area.CutTop(32))
	se.drawScope(area.CutTop(34).Inset(0, 3))
	se.drawSearch(area.CutTop(36).Inset(0, 2))
	se.refresh()
	foot := area.CutBottom(92)
	se.drawRows(area)
	se.drawAbout(foot)
}

func (se *settings) drawTitle(row paint.Rect) {
	row.W += 6
	if se.Button(row.CutRight(30), icon(assets.Cross), widget.Flat) {
		se.Later = se.toggleSettings().do
	}
	if reset := (widget.Face{Sprite: assets.Undo, Text: "Reset all"}); se.session.HasChanges() && se.Button(row.CutRight(se.FaceWidth(reset)), reset, widget.Flat) {
		se.Later = func() {
			if err := se.session.Reset(watch.BothSides, ""); err != nil {
				se.showError("The settings cannot be reset", err)
			}
		}
	}
	se.Canvas.Text(row, "Settings", widget.TitleFont, se.Theme.Text, paint.Left)
}

func (se *settings) drawScope(row paint.Rect) {
	names := se.session.Protocols()
	if len(names) == 1 {
		if se.Button(row, widget.Face{Sprite: assets.Columns, Text: "Compare two settings"}, widget.Raised) {
			se.Later = func() { se.protocolMenu.setProtocols([]string{names[0], names[0]}); se.scope = watch.SecondSide }
		}
		return
	}
	width := row.W / 3
	for scope, name := range [...]string{watch.BothSides: "Both sides", watch.FirstSide: "First", watch.SecondSide: "Second"} {
		if se.Button(row.CutLeft(width).Inset(1, 0), widget.Face{Text: name}, litIf(se.scope == watch.Scope(scope), widget.Raised)) {
			se.scope = watch.Scope(scope)
		}
	}
}

func (se *settings) drawSearch(r paint.Rect) {
	if se.In.Pressed && !se.Blocked {
		se.searching = se.Over(r)
	}
	if se.Clicked(r) && se.In.Touch {
		se.searching = false
		se.Later = func() { se.search, _ = se.prompt("Search the settings", se.search) }
	}
	focused := se.searching && !se.Blocked && se.editing == nil
	se.TextField(r, &se.search, "Search all settings", focused)
	if !focused {
		return
	}
	se.refresh()
	se.MoveCursor(&se.cursor, len(se.rows), &se.scroll)
	if se.Typed(widget.Escape) {
		se.searching, se.search = false, ""
	}
}

// withFailure returns the rows, with the message of a bad value under its own.
func (se *settings) withFailure(width float64) []setting {
	i := slices.IndexFunc(se.rows, func(row setting) bool { return row.is(se.failed) })
	if i < 0 {
		return se.rows
	}
	var message []setting
	for lines := range slices.Chunk(se.Canvas.Wrap(se.failure, widget.SmallFont, width), 2) {
		message = append(message, setting{message: lines})
	}
	return slices.Concat(se.rows[:i+1], message, se.rows[i+1:])
}

func (se *settings) drawRows(area paint.Rect) {
	const height = 30
	rows := se.withFailure(area.W)
	if len(rows) == 1 {
		se.Canvas.Text(area.CutTop(height), "No setting matches these words.", widget.BodyFont, se.Theme.Muted, paint.Left)
		return
	}
	editingShown := false
	for i, r := range se.Rows(area, &se.scroll, len(rows), height) {
		switch row := &rows[i]; {
		case row.message != nil:
			for _, line := range row.message {
				se.Canvas.Text(r.CutTop(height/2), line, widget.SmallFont, se.Theme.Danger, paint.Left)
			}
		case row.key.Path == "":
			se.Heading(&r, row.label)
		default:
			editingShown = editingShown || row.is(se.editing)
			se.drawRow(r.Inset(0, 2), row, se.searching && row.is(&se.rows[se.cursor]))
		}
	}
	if !editingShown && se.editing != nil && !slices.ContainsFunc(rows[min(int(se.scroll.First), len(rows)):], func(row setting) bool { return row.is(se.editing) }) {
		se.editing = nil
	}
}

func (se *settings) drawRow(r paint.Rect, row *setting, atCursor bool) {
	if atCursor {
		se.Canvas.Rounded(r.Inset(-4, -1), 4, se.Theme.Raised)
	}
	if se.Over(r) || atCursor && !se.Over(se.Canvas.Visible()) || row.is(se.editing) {
		se.about = row
	}
	box, ink := r.CutRight(148), se.Theme.Text
	if row.member == watch.WholeLevel && se.session.Changed(se.scope, row.key.Path) {
		ink = se.Theme.Accent
		if se.Button(r.CutRight(26), icon(assets.Undo), widget.Flat) {
			se.Later = func() { se.report(row, se.session.Reset(se.scope, row.key.Path)) }
		}
	}
	r.W -= 4
	label := row.label
	for se.Canvas.Width(label, widget.SmallFont) > r.W && strings.Contains(strings.TrimPrefix(label, "…."), ".") { // its end says most
		_, rest, _ := strings.Cut(strings.TrimPrefix(label, "…."), ".")
		label = "…." + rest
	}
	r.CutLeft(se.Canvas.Text(r, label, widget.SmallFont, ink, paint.Left) + 5)
	if se.Canvas.Width(row.key.Unit, widget.SmallFont) <= r.W {
		se.Canvas.Text(r, row.key.Unit, widget.SmallFont, se.Theme.Muted, paint.Right)
	}
	if row.is(se.editing) {
		se.drawDraft(box, row)
	} else {
		se.drawValue(box, row, atCursor && se.editing == nil && !se.Blocked && se.Typed(widget.Enter))
	}
}

func (se *settings) drawValue(box paint.Rect, row *setting, entered bool) {
	shown, choices := cmp.Or(row.value, row.impliedValue), row.choices()
	if byOne := row.key.Path == "seed"; choices == nil && stepped(shown, 1, byOne) != "" {
		if se.Button(box.CutLeft(28), icon(assets.Minus), widget.Flat) {
			se.Later = func() { se.set(row, stepped(shown, -1, byOne)) }
		}
		if se.Button(box.CutRight(28), icon(assets.Plus), widget.Flat) {
			se.Later = func() { se.set(row, stepped(shown, 1, byOne)) }
		}
	}
	ink, inner := se.Plate(box, widget.Raised), box.Inset(6, 0)
	if row.value == "" {
		ink = se.Theme.Muted
	}
	if choices != nil {
		se.Canvas.Sprite(assets.Down, inner.CutRight(14).Centre(), 16, 0, ink)
	}
	se.Canvas.Text(inner, cmp.Or(shown, "not set"), widget.SmallFont, ink, paint.Centre)
	if se.Clicked(box) || entered {
		se.Later = func() { se.begin(box, row) }
	}
}

// begin asks for a row's new value.
func (se *settings) begin(box paint.Rect, row *setting) {
	switch shown, choices := cmp.Or(row.value, row.impliedValue), row.choices(); {
	case choices != nil:
		values := slices.Concat(choices, []string{""})
		se.menu(box, widget.Escape, slices.Concat(choices, []string{"not set"}), nil, slices.Index(values, shown), func(i int) { se.set(row, values[i]) })
	case se.In.Touch:
		if text, given := se.prompt(row.key.Path, shown); given {
			se.set(row, text)
		}
	default:
		se.editing, se.draft, se.fresh = row, shown, true
	}
}

func (se *settings) drawDraft(box paint.Rect, row *setting) {
	if se.Blocked {
		return
	}
	if len(se.In.Keys) > 0 && se.fresh {
		if utf8.RuneCountInString(string(se.In.Keys[0])) == 1 {
			se.draft = ""
		}
		se.fresh = false
	}
	se.TextField(box, &se.draft, "", true)
	if se.fresh {
		se.Canvas.Fill(paint.Box(box.X+7, box.Y+4, min(se.Canvas.Width(se.draft, widget.BodyFont)+4, box.W-14), box.H-8), se.Theme.Accent.Fade(0.3))
	}
	leaving := se.In.Pressed && !se.Over(box)
	switch {
	case se.Typed(widget.Escape) || leaving && se.fresh:
		se.editing, se.failed = nil, nil
	case se.Typed(widget.Enter) || leaving:
		se.set(row, se.draft)
		if leaving || se.failed == nil {
			se.editing = nil
		}
	}
}

func (se *settings) set(row *setting, text string) {
	text = strings.TrimSpace(text)
	if text == row.value {
		se.failed = nil
		return
	}
	path := row.key.Path
	if text == "" && strings.HasSuffix(path, "misbehave.kind") { // the table means nothing without it
		path = strings.TrimSuffix(path, ".kind")
	}
	se.report(row, se.session.Set(se.scope, row.member, path, text))
}

// report shows an error under a row, or takes the last one away.
func (se *settings) report(row *setting, err error) {
	if err == nil {
		se.failed = nil
		return
	}
	se.failed, se.failure = row, err.Error()
	if fault, ok := errors.AsType[*document.Error](err); ok {
		se.failure = fault.Cause
		if fault.Key != "" && !strings.HasSuffix(fault.Key, row.key.Path) {
			se.failure = fault.Key + ": " + fault.Cause
		}
	}
	if i := slices.IndexFunc(se.rows, func(r setting) bool { return r.is(row) }); i >= 0 {
		se.scroll.Reveal(i + 2)
	}
}

func (se *settings) drawAbout(area paint.Rect) {
	area.CutTop(4)
	se.Canvas.Fill(area.CutTop(1), se.Theme.Edge)
	area.CutTop(5)
	if se.about == nil {
		se.Paragraph(&area, "After a change, the level runs again up to the same time. To change only one node or flow, select it first.", widget.SmallFont, se.Theme.Muted, 4)
		return
	}
	key := se.about.key
	se.Paragraph(&area, key.Path, widget.HeadingFont, se.Theme.Text, 1)
	se.Paragraph(&area, strings.TrimPrefix(key.Doc, strings.ReplaceAll(key.Choices, ",", ", ")+". "), widget.SmallFont, se.Theme.Muted, 4)
}
