package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/levels"
	"manetsim/levels/document"
)

// picker is the dialog in which a level, its protocol and its seed are chosen.
type picker struct {
	*shared
	files *fileManager

	levels     []levels.Builtin
	chosen     int
	scroll     widget.Scroller
	protocol   int // in the app's protocols
	seed, path string
	typingPath bool // and not the seed
	seedTyped  bool // the first digit replaces the seed that was offered

	previewed int // the level that preview is of, or -1
	preview   *watch.Track
	view      field.View
}

// lessonPrefix begins the name of each built-in lesson.
const lessonPrefix = "lesson-"

func (p *picker) openPicker() action {
	return action{"Choose a level or a lesson", keys("l", widget.Ctrl+"o"), func() { p.openAt(p.session.Setup.Name) }}
}

// openAt opens the picker at the first level whose name begins so, or else at the demo.
func (p *picker) openAt(name string) {
	*p = picker{shared: p.shared, files: p.files, levels: levels.Builtins(), previewed: -1}
	rank := func(b levels.Builtin) int {
		return slices.Index([]bool{strings.HasPrefix(b.Name, lessonPrefix), b.Name == levels.Demo, true}, true)
	}
	slices.SortStableFunc(p.levels, func(a, b levels.Builtin) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Name, b.Name))
	})
	for _, wanted := range []string{levels.Demo, name} {
		if i := slices.IndexFunc(p.levels, func(b levels.Builtin) bool { return strings.HasPrefix(b.Name, wanted) }); i >= 0 {
			p.chosen = i
		}
	}
	p.scroll.Shown = 9
	p.scroll.Reveal(p.chosen)
	p.dialog = p.draw
}

func (p *picker) drawOtherSources(row paint.Rect) {
	empty := widget.Face{Sprite: assets.AddNode, Text: "Empty field"}
	p.control(row.CutRight(p.FaceWidth(empty)), p.files.startEmpty(), empty, widget.Raised)
	row.CutRight(8)
	if p.browser != nil {
		if p.Button(row, widget.Face{Sprite: assets.Folder, Text: "Open a level, a replay, a script or a movement file"}, widget.Raised) {
			p.browser.PickFiles()
		}
		return
	}
	p.typingPath = p.typingPath != p.Typed(widget.Tab) || p.Clicked(row)
	p.TextField(row, &p.path, "Or type the path of a file, or drop it on the window", p.typingPath)
}

func (p *picker) draw() {
	area := p.window("Choose a level", 1040, 640)
	side := area.CutRight(400)
	area.CutRight(28)
	p.MoveCursor(&p.chosen, len(p.levels), &p.scroll)
	file := area.CutBottom(34)
	area.CutBottom(10)
	play := p.drawLevelList(area)
	p.loadPreview()

	p.drawOtherSources(file)
	if p.drawLevelOptions(side) || p.Typed(widget.Enter) || play {
		p.files.open(p.setup(p.protocols[p.protocol].Name))
	}
}

// drawLevelList reports a second click on the chosen level.
func (p *picker) drawLevelList(area paint.Rect) (again bool) {
	c := &p.Canvas
	for i, row := range p.Rows(area, &p.scroll, len(p.levels), 50) {
		level := p.levels[i]
		row = row.Inset(0, 1)
		ink := p.Plate(row, litIf(i == p.chosen && p.path == "", widget.Flat))
		if p.Clicked(row) {
			again, p.chosen, p.path, p.typingPath = i == p.chosen && p.path == "", i, "", false
		}
		row = row.Inset(12, 6)
		head := row.CutTop(20)
		if strings.HasPrefix(level.Name, lessonPrefix) {
			c.Sprite(assets.Book, head.CutLeft(24).Centre().Plus(-3, 0), 17, 0, p.Theme.Accent)
		}
		head.CutRight(c.Text(head, level.Name, widget.SmallFont, p.Theme.Muted, paint.Right) + 8)
		c.Text(head, level.Title, widget.StrongFont, ink, paint.Left)
		c.Text(row, level.About, widget.SmallFont, p.Theme.Muted, paint.Left)
	}
	return again
}

// loadPreview builds the chosen level, and offers its own protocol and seed.
func (p *picker) loadPreview() {
	if p.previewed == p.chosen {
		return
	}
	p.previewed, p.preview = p.chosen, nil
	if level, err := levels.Load(p.levels[p.chosen].Name, p.protocols); err == nil { // Play reports an error
		p.preview, p.seed, p.seedTyped = watch.Preview(level), fmt.Sprint(level.Seed), false
		p.protocol = slices.Index(p.protocols.Names(), level.Protocol.Name)
	}
}

// drawLevelOptions reports a click on Play.
func (p *picker) drawLevelOptions(area paint.Rect) (play bool) {
	row := area.CutBottom(34)
	if p.path != "" {
		p.Paragraph(&area, "A file opens with its own protocol and seed. You can then change the protocol in the top bar.", widget.BodyFont, p.Theme.Muted, 3)
		return p.Button(row.CutRight(130), widget.Face{Sprite: assets.Play, Text: "Open"}, widget.Primary)
	}
	play = p.Button(row.CutRight(130), widget.Face{Sprite: assets.Play, Text: "Play"}, widget.Primary)
	p.drawSeed(row)
	area.CutBottom(10)
	const columns, chipHeight = 3, 27
	chips := area.CutBottom(min(chipHeight*float64((len(p.protocols)+columns-1)/columns), area.H*0.45) + 28)
	p.Canvas.Text(p.Heading(&chips, "Protocol"), "← → choose the protocol, and ↑ ↓ choose the level", widget.SmallFont, p.Theme.Muted, paint.Right)
	p.drawProtocolChips(chips, columns)
	about := area.CutBottom(78)
	if p.preview != nil {
		t := p.preview.State()
		var camera field.Camera
		camera.Frame(t.Level.Field.Rect(), area)
		p.view.Draw(&p.Canvas, field.Scene{State: t, Area: area, Camera: &camera, Theme: p.Theme, Layers: field.Links | field.IDs, Pace: 1})
		about.CutTop(4)
		facts := fmt.Sprintf("%s · %s · %.0f × %.0f m · %v", watch.Plural(len(t.Present()), "node"),
			watch.Plural(t.FlowCount(), "flow"), t.Level.Field.Width, t.Level.Field.Height, t.Level.Duration)
		p.Paragraph(&about, facts, widget.StrongFont, p.Theme.Text, 1)
		p.Paragraph(&about, t.Level.About, widget.SmallFont, p.Theme.Muted, 3)
	}
	return play
}

func (p *picker) drawProtocolChips(area paint.Rect, columns int) {
	count := len(p.protocols)
	for p.Typed(widget.Right) {
		p.protocol = (p.protocol + 1) % count
	}
	for p.Typed(widget.Left) {
		p.protocol = (p.protocol + count - 1) % count
	}
	area = area.Inset(-2, 0)
	w, h := area.W/float64(columns), area.H/float64((count+columns-1)/columns)
	for i, protocol := range p.protocols {
		chip := paint.Box(area.X+w*float64(i%columns), area.Y+h*float64(i/columns), w, h).Inset(2, 2)
		p.Explain(chip, protocol.About, "")
		if p.Button(chip, widget.Face{Text: protocol.Name}, litIf(i == p.protocol, widget.Raised)) {
			p.protocol = i
		}
	}
}

func (p *picker) drawSeed(row paint.Rect) {
	p.Canvas.Text(row.CutLeft(46), "SEED", widget.HeadingFont, p.Theme.Muted, paint.Left)
	seed, _ := strconv.ParseUint(p.seed, 10, 64) // nothing typed counts as 0
	if p.Button(row.CutLeft(32), icon(assets.Minus), dimmedUnless(seed > 0)) {
		p.seed = fmt.Sprint(seed - 1)
	}
	box := row.CutLeft(110).Inset(3, 0)
	p.typingPath = !p.Clicked(box) && p.typingPath
	if !p.typingPath {
		if !p.seedTyped && slices.ContainsFunc(p.In.Keys, func(k widget.Key) bool { return "0" <= k && k <= "9" }) {
			p.seed, p.seedTyped = "", true
		}
		p.Edit(&p.seed)
		p.seed = strings.Map(func(r rune) rune {
			if r < '0' || r > '9' {
				return -1
			}
			return r
		}, p.seed)
	}
	p.TextField(box, &p.seed, "", !p.typingPath)
	if p.Button(row.CutLeft(32), icon(assets.Plus), widget.Flat) {
		p.seed = fmt.Sprint(seed + 1)
	}
}

// setup returns the function that finds what has been picked.
func (p *picker) setup(protocol string) func() (watch.Setup, error) {
	name, seed, path, own := p.levels[p.chosen].Name, p.seed, strings.Trim(p.path, ` "'`), p.preview
	return func() (watch.Setup, error) {
		if path != "" {
			return watch.Open(path)
		}
		setup, err := watch.Open(name)
		if err != nil || own == nil {
			return setup, err
		}
		side := &setup.Sides[0]
		if seed != "" && seed != fmt.Sprint(own.Level.Seed) {
			*side = side.With("seed", document.ParseValue(seed, document.Origin{Source: "the seed"}))
		}
		if protocol != own.Level.Protocol.Name {
			*side = side.WithProtocol(protocol)
		}
		return setup, nil
	}
}
