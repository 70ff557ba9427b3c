package nsscript

import (
	"fmt"
	"slices"
	"strings"

	"manetsim/levels/document"
)

// report collects the messages for the user about a script.
type report struct {
	warnings, refusals messages
	skipped            messages // what only matters to a run that writes the script's files
	printed            []byte   // the end of what the script has printed
}

// messages keeps the first few of each kind, because a script usually does the same thing on many lines.
type messages []message

type message struct {
	kind, text string
	origins    []document.Origin
}

const (
	mostMessages = 100
	mostAlike    = 4
)

func (m *messages) add(origin document.Origin, kind, text string) {
	alike, last := 0, -1
	for i, old := range *m {
		if old.kind == kind {
			alike, last = alike+1, i
			if old.text == text {
				alike = mostAlike
				break
			}
		}
	}
	switch {
	case alike < mostAlike && len(*m) < mostMessages:
		*m = append(*m, message{kind, text, []document.Origin{origin}})
	case last >= 0:
		if old := &(*m)[last]; len(old.origins) < mostMessages && !slices.Contains(old.origins, origin) {
			old.origins = append(old.origins, origin)
		}
	}
}

func (m messages) lines() (lines []string) {
	for _, one := range m {
		line := fmt.Sprintf("%v: %s", one.origins[0], one.text)
		if more := len(one.origins) - 1; more == mostMessages-1 {
			line += " (and many more like it)"
		} else if more > 0 {
			line += fmt.Sprintf(" (and %d more like it)", more)
		}
		lines = append(lines, line)
	}
	return lines
}

func (r *report) warn(origin document.Origin, format string, args ...any) {
	r.warnings.add(origin, format, fmt.Sprintf(format, args...))
}

func (r *report) refuse(origin document.Origin, cause string) { r.refusals.add(origin, cause, cause) }

func (r *report) remember(printed []byte) {
	const kept = 300
	r.printed = append(r.printed, printed[max(len(printed)-kept, 0):]...)
	r.printed = r.printed[max(len(r.printed)-kept, 0):]
}

// lastOutput usually holds the usage message of a script that lacks its arguments.
func (r *report) lastOutput() string {
	if text := strings.TrimSpace(string(r.printed)); text != "" {
		return fmt.Sprintf("; the last line that it printed is %q", text[strings.LastIndexByte(text, '\n')+1:])
	}
	return ""
}
