package hud

import (
	"context"
	"errors"
	"fmt"
	"syscall/js"
	"time"

	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/ui"
	"manetsim/hud/internal/widget"
	"manetsim/netstack"
)

// RunPage shows the app in a page of the site that hud/web builds, opened as its address asks.
// It is not for new code: only package browser needs it, and a program calls cli.Main.
func RunPage(protocols netstack.Protocols) error {
	address := js.Global().Get("location").Get("href").String()
	o, problem := optionsOf(address)
	o.Protocols = protocols
	host := newHost()
	var app *ui.App
	if problem == nil {
		app, problem = o.newApp(host)
	}
	if problem != nil {
		o, _ = optionsOf("") // that is the demo
		o.Protocols, o.Paused, o.Welcome = protocols, true, false
		var err error
		if app, err = o.newApp(host); err != nil {
			return errors.Join(problem, err)
		}
		app.Report("This address cannot be opened", problem)
	}
	_, err := show(context.Background(), app, host, windowSize)
	return err
}

// host is the page round the app. Its other half is site.js in hud/web/site.
type host struct {
	page    js.Value
	fingers widget.Fingers
	mouse   widget.Input
}

func newHost() *host {
	return &host{page: js.Global().Get("page"), mouse: widget.Input{Cursor: paint.Pt(-1, -1)}}
}

func (h *host) check() error { return nil }

func (h *host) browser() ui.Browser { return h }

func (h *host) firstStart() bool { return h.page.Call("firstStart").Bool() }

func (h *host) noteStart() { h.page.Call("noteStart") }

func (h *host) setState(app *ui.App) { h.page.Call("setState", app.Title(), app.Unsaved()) }

// read takes the page's events up to the first press, so that a slow frame cannot move a click.
func (h *host) read(_ time.Time, _ float64) widget.Input {
	in := h.mouse
	in.DeviceScale = js.Global().Get("devicePixelRatio").Float()
	point := func(v js.Value) paint.Point { return paint.Pt(v.Get("x").Float(), v.Get("y").Float()) }
	for events := h.page.Get("events"); events.Length() > 0 && !in.Pressed; {
		switch e := events.Call("shift"); e.Get("kind").String() {
		case "key":
			in.Keys = append(in.Keys, widget.Key(e.Get("key").String()))
		case "wheel":
			in.Wheel += e.Get("notches").Float()
		case "open":
			for i := range e.Get("paths").Length() {
				in.Dropped = append(in.Dropped, e.Get("paths").Index(i).String())
			}
		case "touch":
			places := make([]paint.Point, e.Get("fingers").Length())
			for i := range places {
				places[i] = point(e.Get("fingers").Index(i))
			}
			h.fingers.Touch(places)
		case "mouse":
			h.fingers.Yield()
			held, panning := e.Get("buttons").Int()&1 != 0, e.Get("buttons").Int()&6 != 0
			in.Cursor, in.Pressed, in.Held, in.Panning = point(e), held && !h.mouse.Held, held, panning
			h.mouse = widget.Input{Cursor: in.Cursor, Held: held, Panning: panning}
		}
	}
	h.fingers.Apply(&in)
	return in
}

func (h *host) Download(path string) error {
	if !h.page.Call("download", path).Bool() {
		return fmt.Errorf("%s cannot be handed to the browser", path)
	}
	return nil
}

func (h *host) PickFiles() { h.page.Call("pickFiles") }

func (h *host) Share(fragment string) { h.page.Call("share", fragment) }

func (h *host) Prompt(label, text string) (string, bool) {
	if answer := js.Global().Call("prompt", label, text); !answer.IsNull() {
		return answer.String(), true
	}
	return text, false
}
