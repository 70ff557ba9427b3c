// Package hud is the app, on a desktop and in a browser. It is the only package that imports
// Ebitengine, which opens a window, reads its input and draws triangles. The rest of the app is in
// hud/internal and needs no display:
//
//	watch  the run: its clock, commands, seeking, and a memory of what has just happened
//	field  the picture of the field
//	ui     bars, panels, dialogs, and what keys and clicks do
//	air    the sequence chart
//	widget buttons, lists and text fields
//	video  GIF files
//	paint  shapes and text as triangles
package hud

import (
	"image"
	"os"

	"manetsim/hud/internal/ui"
	"manetsim/hud/internal/watch"
	"manetsim/levels"
	"manetsim/netstack"
	"manetsim/replay"
	"manetsim/world"
)

// Options say what the app opens with.
type Options struct {
	Protocols netstack.Protocols

	// What to play: a replay, or if that is nil a level, and the name from which saved files get theirs.
	Replay *replay.Replay
	Level  levels.Source
	Name   string
	// Link is an address from Copy link. If it is set, it says what to play, from when and with what selected.
	Link string

	Compare string      // a second protocol, to run beside the level's own
	At      world.Time  // where to begin
	Select  string      // a node's id or name
	Size    image.Point // of the window; zero is 1280x720
	Light   bool
	Paused  bool

	Speed     float64 // simulated seconds per real second; the app takes its nearest speed, and zero means 1
	FieldOnly bool    // hide the bars and panels
	Air       bool    // show the sequence chart
	Welcome   bool    // offer the lessons if the app has never been opened here
}

var windowSize = image.Pt(1280, 720)

// newApp takes a nil host for an app that has no window.
func (o *Options) newApp(h *host) (app *ui.App, err error) {
	setup := watch.NewSetup(o.Name, o.Level)
	switch {
	case o.Link != "":
		setup, err = watch.FromLink(o.Link)
	case o.Replay != nil:
		setup, err = watch.FromReplay(o.Replay)
	}
	if err != nil {
		return nil, err
	}
	if o.Compare != "" {
		setup = setup.Beside(o.Compare)
	}
	start := ui.Start{
		Setup: setup, Protocols: o.Protocols, At: o.At, Select: o.Select, Light: o.Light, Paused: o.Paused,
		Speed: o.Speed, FieldOnly: o.FieldOnly, Air: o.Air,
	}
	if h != nil {
		start.Browser, start.OfferLessons = h.browser(), o.Welcome && h.firstStart()
	}
	if start.Browser == nil {
		start.Folder, _ = os.Getwd() // without it, paths are shown as relative
	}
	return ui.New(start)
}
