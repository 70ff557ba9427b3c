package replay

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"manetsim/levels/document"
	"manetsim/world"
)

// Difference is how a run differs from the expected one.
type Difference struct {
	// Expected and Got are the first events that differ. One is nil if that run has no more, and both
	// are if the events agree.
	Expected, Got *Event
	Before        []Event // the last few on which they agreed
	// FramesDifferBy is the first checkpoint, before those events, at which the fingerprints differ.
	FramesDifferBy *world.Time

	Figures  []Change
	Settings []Change // only between two recordings
}

// Change is a figure or a setting that differs.
type Change struct {
	Name, Expected, Got string
}

const absent = "(none)"

func (f Figure) text() string {
	if f.Value == nil {
		return "null"
	}
	return strconv.FormatFloat(*f.Value, 'f', -1, 64)
}

func (d *Difference) eventsOrFramesDiffer() bool {
	return d.Expected != nil || d.Got != nil || d.FramesDifferBy != nil
}

func (d *Difference) orNil() *Difference {
	if !d.eventsOrFramesDiffer() && len(d.Figures)+len(d.Settings) == 0 {
		return nil
	}
	return d
}

// At returns when the two runs are first known to differ, and false if only figures or settings do.
func (d *Difference) At() (world.Time, bool) {
	at := world.Never
	if d.FramesDifferBy != nil {
		at = *d.FramesDifferBy
	}
	for _, e := range []*Event{d.Expected, d.Got} {
		if e != nil {
			at = min(at, e.At)
		}
	}
	return at, d.eventsOrFramesDiffer()
}

// String describes the difference on several indented lines.
func (d *Difference) String() string {
	var out strings.Builder
	writeChanges(&out, "settings that differ", d.Settings)
	if d.FramesDifferBy != nil {
		fmt.Fprintf(&out, "  the MAC frames first differ at or before %v, while the events are still the same\n", *d.FramesDifferBy)
	}
	if d.Expected != nil || d.Got != nil {
		out.WriteString("  first differing event:\n")
		for _, e := range d.Before {
			fmt.Fprintf(&out, "              %v\n", e)
		}
		fmt.Fprintf(&out, "    expected  %s\n    got       %s\n", describe(d.Expected), describe(d.Got))
	} else if d.FramesDifferBy == nil {
		out.WriteString("  the events are the same\n")
	}
	writeChanges(&out, "metrics that changed", d.Figures)
	if len(d.Figures) == 0 {
		out.WriteString("  the metrics are the same\n")
	}
	return out.String()
}

func describe(e *Event) string {
	if e == nil {
		return "nothing more"
	}
	return e.String()
}

func writeChanges(out *strings.Builder, title string, changes []Change) {
	const mostLines, widestValue = 40, 60
	if len(changes) > 0 {
		fmt.Fprintf(out, "  %s:\n", title)
	}
	for i, c := range changes {
		if i == mostLines {
			fmt.Fprintf(out, "    and %d more\n", len(changes)-i)
			break
		}
		fmt.Fprintf(out, "    %-26s %.*s -> %.*s\n", c.Name, widestValue, c.Expected, widestValue, c.Got)
	}
}

// compareSettings lists the paths at which two documents differ. Either may be nil.
func compareSettings(path string, a, b *document.Value) (changes []Change) {
	text := func(v *document.Value) string {
		if v == nil {
			return absent
		}
		return v.String()
	}
	if text(a) == text(b) {
		return nil
	}
	if a == nil || b == nil || a.Kind != b.Kind || a.Kind > document.List {
		return []Change{{path, text(a), text(b)}}
	}
	keys := slices.Concat(a.Keys, b.Without(a.Keys...).Keys)
	if a.Kind == document.List {
		keys = nil
		for i := range max(len(a.Items), len(b.Items)) {
			keys = append(keys, strconv.Itoa(i))
		}
	}
	for _, key := range keys {
		changes = append(changes, compareSettings(strings.TrimPrefix(path+"."+key, "."), a.Child(key), b.Child(key))...)
	}
	return changes
}
