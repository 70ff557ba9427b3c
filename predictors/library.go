package predictors

import (
	"context"
	"fmt"
	"math"
	"strings"
	"sync/atomic"

	"manetsim/world"
)

// Library is a predictor from outside manetsim; package native loads one from a file.
// Runs that go side by side can share one.
type Library struct {
	source, name string
	newTracker   func(noise world.Metres) Tracker

	used, invalidForecast atomic.Bool
}

// NewLibrary returns the predictor "lib:NAME". The source says in errors where it came from.
// newTracker is told the standard deviation of the GPS error.
func NewLibrary(source, name string, newTracker func(noise world.Metres) Tracker) (*Library, error) {
	if !validLibraryName(name) {
		return nil, fmt.Errorf("%q cannot name a predictor; use 1 to 64 lower-case letters, digits, - and _", name)
	}
	return &Library{source: source, name: name, newTracker: newTracker}, nil
}

func validLibraryName(name string) bool {
	const longest = 64
	return name != "" && len(name) <= longest && strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789-_") == ""
}

// Predictor returns the name by which a level picks the library.
func (l *Library) Predictor() Name { return Name(libraryPrefix + l.name) }

// Used reports whether any run has asked the library to follow a node.
func (l *Library) Used() bool { return l.used.Load() }

// Err reports whether the library has given a forecast that is not a valid position. Results that came
// from it then mean nothing.
func (l *Library) Err() error {
	if l != nil && l.invalidForecast.Load() {
		return fmt.Errorf("%s: a forecast was unset, not a number or beyond 1e100 m, so the results are not valid", l.source)
	}
	return nil
}

// provides reports a predictor that needs a library other than this one, which may be nil.
func (l *Library) provides(predictor Name) error {
	switch name, needed := predictor.Library(); {
	case needed && l == nil:
		return world.BadSetting("predictor", "needs the predictor library named %q; load it with --predictor-lib FILE", name)
	case needed && l.name != name:
		return world.BadSetting("predictor", "needs the predictor library named %q, but %s is named %q", name, l.source, l.name)
	}
	return nil
}

type libraryKey struct{}

// WithLibrary returns a context that offers a library to whatever is scored under it.
func WithLibrary(ctx context.Context, l *Library) context.Context {
	return context.WithValue(ctx, libraryKey{}, l)
}

// LibraryFrom returns the library that a context offers, or nil.
func LibraryFrom(ctx context.Context) *Library {
	l, _ := ctx.Value(libraryKey{}).(*Library)
	return l
}

// checkedTracker keeps an invalid forecast out of the simulation.
type checkedTracker struct {
	Tracker
	library *Library
}

func (l *Library) follow(noise world.Metres) Tracker {
	l.used.Store(true)
	return checkedTracker{l.newTracker(noise), l}
}

func (g checkedTracker) Forecast(ahead world.Time) world.Vec {
	const farthest = 1e100
	if p := g.Tracker.Forecast(ahead); math.Abs(p.X) <= farthest && math.Abs(p.Y) <= farthest {
		return p
	}
	g.library.invalidForecast.Store(true)
	return world.Vec{}
}
