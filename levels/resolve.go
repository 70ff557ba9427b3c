package levels

import (
	"strconv"
	"strings"

	"manetsim/entities/metrics"
	"manetsim/levels/document"
	"manetsim/netstack"
	"manetsim/world"
)

// Load opens a level, applies assignments as --set does, and resolves it.
func Load(nameOrPath string, protocols netstack.Protocols, assignments ...string) (*Level, error) {
	source, err := Open(nameOrPath)
	if err == nil {
		source, err = source.Set(assignments...)
	}
	if err != nil {
		return nil, err
	}
	return source.Resolve(protocols)
}

// Resolve checks the level, reads the files that it imports and fills in the defaults.
func (s Source) Resolve(protocols netstack.Protocols) (*Level, error) {
	if s.script != nil {
		return s.resolveScript(protocols)
	}
	if format := s.root.Child("format"); format == nil {
		return nil, s.root.Errorf("format", "is missing; a level begins with the line format = %d", Format)
	} else if format.Kind == document.Number && format.Text != strconv.Itoa(Format) {
		return nil, format.Errorf("format", "is %s, but this manetsim reads only format %d; a higher format needs a newer manetsim", format.Text, Format)
	}
	preset := netstack.Standard
	for _, known := range Presets() {
		if given := s.root.Child("preset"); given != nil && strings.EqualFold(strings.TrimSpace(given.Text), string(known.Name)) {
			preset = known.Name
		}
	}
	f := defaults(preset)
	root, err := s.withEveryNode()
	if err == nil {
		err = document.Decode(root, "", f)
	}
	if err != nil {
		return nil, err
	}
	if err := f.resolveRouting(root, protocols); err != nil {
		return nil, err
	}
	locate, err := s.importFiles(f)
	if err != nil {
		return nil, err
	}
	if err := f.check(); err != nil {
		return nil, locate(err)
	}
	if err := f.deployGroups(root); err != nil {
		return nil, err
	}
	f.Warnings = append(f.Warnings, f.misleadingSettings()...)
	return &f.Level, nil
}

func (l *Level) check() error {
	if err := l.checkLabels(); err != nil {
		return err
	}
	switch m := l.Metrics; {
	case m.Warmup >= l.Duration:
		return world.BadSetting("metrics.warmup", "%v leaves nothing of the duration, %v; the warm-up must be shorter than the run", m.Warmup, l.Duration)
	case m.Interval > 0 && l.Duration/m.Interval > metrics.MaxSamples:
		return world.BadSetting("metrics.interval", "%v makes more than %d samples in %v; choose a longer interval", m.Interval, metrics.MaxSamples, l.Duration)
	}
	if err := l.Check(); err != nil {
		return err
	}
	return l.checkNotes()
}
