// Package ui is the whole app but for its window. Each frame it takes an Input and leaves a picture
// on a Canvas, so it runs, and is tested, without a display.
//
// It is written in immediate mode: the function that draws a control also answers a click on it.
package ui

import (
	"fmt"
	"math"
	"time"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/netstack"
	"manetsim/world"
)

// App is the window: its parts, and the order in which they are drawn.
type App struct {
	*shared
	topBar       *topBar
	timeBar      *timeBar
	stage        *stage
	panel        *panel
	charts       *charts
	editor       *editor
	files        *fileManager
	picker       *picker
	protocolMenu *protocolMenu
	help         *help
	settings     *settings
	airPanel     *airPanel
	lesson       *lesson
	banners      *banners
	exporter     *exporter

	themes [2]*assets.Theme // dark and light
}

func assemble(start Start) *App {
	kit := &widget.Kit{}
	sh := &shared{
		Kit: kit, dialogs: &dialogs{Kit: kit}, protocols: start.Protocols, browser: start.Browser, controls: map[string]paint.Rect{},
		preferences: &preferences{light: start.Light, layers: field.DefaultLayers, showCharts: true, fieldOnly: start.FieldOnly, showAir: start.Air},
	}
	a := &App{shared: sh, timeBar: &timeBar{shared: sh}, charts: &charts{sh}, protocolMenu: &protocolMenu{sh}}
	a.files = &fileManager{shared: sh, folder: start.Folder, show: a.show}
	a.editor, a.picker = &editor{sh, a.files}, &picker{shared: sh, files: a.files}
	a.topBar, a.help = &topBar{sh, a}, &help{sh, a}
	a.exporter = &exporter{shared: sh, files: a.files}
	a.themes = [...]*assets.Theme{assets.Dark(), assets.Light()}
	a.Theme = a.themes[0]
	return a
}

// Quit reports that the user has closed the app.
func (a *App) Quit() bool { return a.files.quitted }

// FillsScreen is what the user wants of the window, which sets it too when it changes by other means.
func (a *App) FillsScreen() *bool { return &a.fillScreen }

// Start says how the app begins.
type Start struct {
	Setup     watch.Setup
	Protocols netstack.Protocols
	Folder    string
	At        world.Time
	Select    string // a node's id or name
	Light     bool
	Paused    bool
	Speed     float64 // 0 is normal

	FieldOnly, Air bool
	OfferLessons   bool
	Browser        Browser
}

// New builds the first level's world.
func New(start Start) (*App, error) {
	session, err := watch.NewSession(start.Setup, start.Protocols)
	if err != nil {
		return nil, err
	}
	a := assemble(start)
	a.show(session)
	if duration := session.State().Level.Duration; start.At < 0 || start.At > duration {
		a.Close()
		return nil, fmt.Errorf("the time %v is not within the run, which lasts %v", start.At, duration)
	}
	if start.Setup.Bookmark == nil {
		session.Seek(start.At)
		session.Play(!start.Paused)
	}
	if start.Speed > 0 {
		session.SetSpeed(start.Speed)
	}
	a.banners.offerLessons = start.OfferLessons
	if start.Select != "" {
		id, err := session.FindNode(start.Select, start.At)
		if err != nil {
			a.Close()
			return nil, err
		}
		a.choose(field.NodeThing(id))
	}
	return a, nil
}

// show puts a session in the window.
func (a *App) show(session *watch.Session) {
	if a.session != nil {
		a.session.Close()
	}
	a.session, a.selected = session, field.Thing{}
	a.lesson = &lesson{shared: a.shared, files: a.files, protocolMenu: a.protocolMenu}
	a.stage = &stage{shared: a.shared, editor: a.editor, lesson: a.lesson}
	a.panel = newPanel(a.shared, a.stage, a.editor)
	a.settings = &settings{shared: a.shared, protocolMenu: a.protocolMenu}
	a.airPanel, a.banners = &airPanel{shared: a.shared}, &banners{shared: a.shared, app: a}
	a.exporter.stage = a.stage
	a.showPanel = len(session.Tracks) == 1
	a.stage.camera.Frame(session.State().Level.Field.Rect(), paint.Box(0, 0, minWidth, minHeight)) // a key may come before it is drawn
	if mark := session.Setup.Bookmark; mark != nil {
		a.goTo(mark)
	}
	if len(session.State().Present()) == 0 {
		a.stage.setTool(addTool)
		a.showSettings = true
	}
}

// Close stops all work in the background, and waits until no file is half written.
func (a *App) Close() {
	a.session.Close()
	if a.files.saving != nil {
		_ = a.files.saving.Finish() // the window is gone, and the file is whole or absent
	}
}

// Title says what the window shows.
func (a *App) Title() string {
	s := a.session
	title := a.levelName() + " · " + s.Protocols()[s.Focus]
	if _, seeking := s.Seeking(); !s.Playing() && !seeking {
		title += " · paused at " + clockText(s.Now())
	}
	if selected := a.selection(); selected.Kind == field.Node {
		title += fmt.Sprint(" · node ", selected.Node)
	}
	if s.Unsaved() {
		title += " · unsaved"
	}
	if a.title != "" {
		title += " · " + a.title
	}
	return title + " - manetsim"
}

// The layout needs this much room, and is drawn smaller in a window that has less.
const minWidth, minHeight = 1024, 600

// scale grows a little with the window, so that a full screen on a projector reads from the back.
func (a *App) scale(in widget.Input) float64 {
	w, h := float64(in.Size.X), float64(in.Size.Y)
	roominess := min(w/1280, h/720) / in.DeviceScale
	wanted := in.DeviceScale * max(1, math.Floor((1+roominess)/2*8)/8) * (1 + float64(a.textSize)/8)
	return max(min(wanted, math.Floor(min(w/minWidth, h/minHeight)*32)/32), 0.25)
}

// Frame answers the input, lets time pass and draws the window.
func (a *App) Frame(in widget.Input) {
	a.Begin(in, a.scale(in))
	a.files.update()
	a.pressKeys()
	a.Blocked = a.dialog != nil
	a.updateSession(in.Elapsed)

	a.Theme = a.themes[0]
	if a.light {
		a.Theme = a.themes[1]
	}
	a.Captured = a.stage.drag.kind != idle || a.timeBar.scrubbing || a.airPanel.chart.Dragging()
	a.highlight = highlight{}
	area := a.Canvas.Bounds()
	if a.fieldOnly {
		a.banners.drawCaption(area.CutTop(38))
		a.lesson.draw(&area)
	} else {
		a.drawBars(&area)
	}
	if a.showAir {
		a.airPanel.draw(area.CutBottom(airPanelHeight))
	}
	if !a.fieldOnly {
		a.stage.drawLegend(&area)
		a.banners.draw(&area)
	}
	a.stage.cover = a.exporter.stopButton(area)
	a.stage.draw(area)
	a.exporter.capture(in.Elapsed)
	a.exporter.drawRecording(area)
	a.banners.drawToast(area)
	a.Blocked, a.title = false, ""
	if a.dialog != nil {
		a.dialog()
	}
	a.End()
}

// drawBars cuts the bars and panels off the sides of an area.
func (a *App) drawBars(area *paint.Rect) {
	a.topBar.draw(area.CutTop(48))
	a.timeBar.draw(area.CutBottom(60))
	a.stage.drawToolRail(area.CutLeft(60))
	a.lesson.draw(area)
	if a.showSettings {
		a.settings.draw(area.CutRight(panelWidth))
	} else if a.showPanel {
		a.panel.draw(area.CutRight(panelWidth))
	}
	if a.showCharts && !a.showAir {
		a.charts.draw(area.CutBottom(88))
	}
}

// Unsaved reports whether closing the app would lose changes.
func (a *App) Unsaved() bool { return a.session.Unsaved() }

// Report shows an error that has happened outside the app.
func (a *App) Report(title string, err error) { a.showError(title, err) }

func (a *App) updateSession(elapsed time.Duration) {
	// The world waits while the user is in the middle of something, so that it applies to what they saw.
	if a.timeBar.scrubbing || a.stage.drag.kind == movingNode || a.dialog != nil || a.files.saving != nil && a.files.saving.then != nil {
		elapsed = 0
	}
	a.session.Select(a.details())
	if err := a.session.Update(elapsed); err != nil {
		a.showError("The replay cannot be played as recorded", err)
	}
	a.lesson.update()
	if selected := a.selection(); selected.Kind == field.Node {
		a.inspection.Refresh(a.session.State(), selected.Node)
	}
}
