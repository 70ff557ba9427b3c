//go:build ((linux && !android) || darwin || windows) && (amd64 || arm64)

package native

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"unsafe"

	"github.com/ebitengine/purego"

	"manetsim/predictors"
	"manetsim/world"
)

// interfaceVersion is MANETSIM_PREDICTOR_VERSION in the header.
const interfaceVersion = 1

const mostStateBytes = 1 << 24

// Open loads a library, which runs its code. It stays loaded until the program ends.
func Open(path string) (*predictors.Library, error) {
	l, err := open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return l, nil
}

func open(path string) (*predictors.Library, error) {
	// The system would look for a bare name in its own folders, and not where the user meant.
	absolute, err := filepath.Abs(path)
	if info, statErr := os.Stat(absolute); err != nil || statErr != nil || !info.Mode().IsRegular() {
		return nil, errors.New("there is no such file")
	}
	find, err := loadSymbols(absolute)
	if err != nil {
		return nil, fmt.Errorf("cannot be loaded as a shared library for %s/%s: %w", runtime.GOOS, runtime.GOARCH, err)
	}
	var version, name, stateSize, observe, forecast uintptr
	for _, symbol := range []struct {
		name    string
		address *uintptr
	}{{"version", &version}, {"name", &name}, {"state_size", &stateSize}, {"observe", &observe}, {"forecast", &forecast}} {
		if *symbol.address, err = find("manetsim_predictor_" + symbol.name); err != nil {
			return nil, fmt.Errorf("is not a predictor library: it lacks the function manetsim_predictor_%s", symbol.name)
		}
	}
	if got := call[int32](version); got != interfaceVersion {
		return nil, fmt.Errorf("has version %d of the predictor interface, and this manetsim has version %d", got, interfaceVersion)
	}
	stateBytes := call[int32](stateSize)
	if stateBytes < 0 || stateBytes > mostStateBytes {
		return nil, fmt.Errorf("asks for %d bytes of state for each node; it may have 0 to %d", stateBytes, mostStateBytes)
	}
	return predictors.NewLibrary(path, call[string](name), func(noise world.Metres) predictors.Tracker {
		return &tracker{observe: observe, forecast: forecast, state: make([]float64, stateBytes/8+1), fix: fix{noiseM: float64(noise)}}
	})
}

// call calls a C function that takes nothing.
func call[Result int32 | string](address uintptr) Result {
	var function func() Result
	purego.RegisterFunc(&function, address)
	return function()
}

// fix and query are manetsim_fix and manetsim_forecast. Passing numbers inside structs avoids
// the different ways in which platforms pass floats.
type (
	fix struct {
		timeS  float64
		motion predictors.Motion
		noiseM float64
	}
	query struct {
		aheadS   float64
		position world.Vec
	}
)

// tracker owns the memory in which a library keeps one node's state, so there is nothing to free.
// It calls by SyscallN, because RegisterFunc's reflection is too slow for every forecast.
type tracker struct {
	observe, forecast uintptr
	state             []float64 // floats, for their alignment
	fix               fix
	query             query
}

func (t *tracker) Observe(at world.Time, motion predictors.Motion) {
	t.fix.timeS, t.fix.motion = at.Seconds(), motion
	_, _, _ = purego.SyscallN(t.observe, uintptr(unsafe.Pointer(&t.state[0])), uintptr(unsafe.Pointer(&t.fix))) // it returns nothing
}

func (t *tracker) Forecast(ahead world.Time) world.Vec {
	t.query = query{ahead.Seconds(), world.Vec{X: math.NaN(), Y: math.NaN()}}
	_, _, _ = purego.SyscallN(t.forecast, uintptr(unsafe.Pointer(&t.state[0])), uintptr(unsafe.Pointer(&t.query))) // likewise
	return t.query.position
}
