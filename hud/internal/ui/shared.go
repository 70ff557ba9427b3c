package ui

import (
	"time"

	"manetsim/assets"
	"manetsim/entities/metrics"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/netstack"
	"manetsim/world"
)

// shared is what every part of the window works with: the controls, the run and the selection.
type shared struct {
	*widget.Kit
	*dialogs
	*preferences

	protocols netstack.Protocols
	browser   Browser // nil on a desktop
	session   *watch.Session
	selected  field.Thing
	// inspection follows the selected node.
	inspection watch.Inspection
	highlight  highlight
	// controls is where each action's control was last drawn.
	controls map[string]paint.Rect
}

// highlight is what the cursor is on outside the field, for the field to show.
type highlight struct {
	row   *netstack.Row
	event *watch.Entry
	frame *watch.Transmission
	thing field.Thing
}

// selection returns what is selected, unless the run has been rewound to before it existed.
func (sh *shared) selection() field.Thing { return sh.existing(sh.selected) }

func (sh *shared) existing(thing field.Thing) field.Thing { return thing.In(sh.session.State()) }

// details says what the window shows beyond the field itself.
func (sh *shared) details() watch.Selection {
	details := watch.NoSelection
	details.Links = sh.layers&field.Links != 0 || sh.showAir
	switch sh.selected.Kind {
	case field.Node:
		details.Node = sh.selected.Node
	case field.Flow:
		details.Flow = sh.selected.Flow
	case field.Packet:
		details.Packet = sh.selected.Packet
	}
	return details
}

func (sh *shared) choose(thing field.Thing) {
	sh.selected = thing
	sh.showPanel = sh.showPanel || thing.Kind != field.Nothing
}

func (sh *shared) levelName() string {
	if name := sh.session.State().Level.Name; name != "" {
		return name
	}
	return sh.session.Setup.Stem()
}

func (sh *shared) nodeName(id netstack.NodeID) string { return sh.session.State().Name(id) }

// figures returns a run's results. While time runs they change slowly enough to be read.
func (sh *shared) figures(t watch.State) *metrics.Result {
	if _, seeking := sh.session.Seeking(); (sh.session.Playing() || seeking) && !t.Done() {
		return t.Figures(sh.session.Pace().Span(world.Second / 5))
	}
	return t.Figures(0)
}

// trackColour tells the two sides of a comparison apart.
func (sh *shared) trackColour(track int) assets.Colour {
	return [...]assets.Colour{sh.Theme.Accent, sh.Theme.Warning}[track]
}

// cursorMovingOver reports that the cursor is moving over a live list, which should then hold still to be clicked on.
func (sh *shared) cursorMovingOver(list paint.Rect) bool {
	return sh.Over(list) && sh.session.Playing() && sh.Resting() < 1500*time.Millisecond
}

// Browser is what a page does in place of a desktop.
type Browser interface {
	// Download hands the user a file that has been written.
	Download(path string) error
	// PickFiles lets the user choose files, which then come as if they had been dropped.
	PickFiles()
	// Share puts a fragment in the page's address, and copies that address.
	Share(fragment string)
	// Prompt asks for a text with the device's own keyboard.
	Prompt(label, text string) (answer string, given bool)
}

// prompt gets a text from a user who has only a touch screen.
func (sh *shared) prompt(label, text string) (answer string, given bool) {
	if sh.browser == nil {
		return text, false
	}
	return sh.browser.Prompt(label, text)
}

// clock writes the time, with more digits in slow motion.
func (sh *shared) clock() string {
	if sh.session.Pace() < 0.05 {
		return fineClockText(sh.session.Now())
	}
	return clockText(sh.session.Now())
}
