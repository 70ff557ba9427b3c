// Package foreign reads the movement and traffic files of other tools, and writes such files for ns-2.
// It only parses files and never runs them. A line that it does not understand is an error.
// docs/interop.md has the formats.
//
// To simulate a file, you do not need this package: give levels.Load an assignment such as "movement=scen.tcl".
package foreign

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"manetsim/entities"
	"manetsim/levels/document"
	"manetsim/world"
)

// Movement is the content of a movement file.
type Movement struct {
	// Nodes has one group for each id. An id that the file skips is a node that never joins.
	Nodes []entities.NodeGroup
	Field entities.Field
	Last  world.Time // the latest instant that the file says something about
	// Warnings say where the file was read in a way that its author may not expect.
	Warnings []string
	// Ends is the last time in a file whose nodes join and leave, if some are still present then. Otherwise it is 0.
	Ends world.Time

	projected bool // from degrees
}

// Traffic is the content of a traffic file.
type Traffic struct {
	Flows    []entities.FlowGroup
	Origins  []document.Origin // of each flow, for messages
	Warnings []string          // as in Movement
}

// ReadTraffic parses a traffic file. The text must be UTF-8 with \n line ends. Source names it in errors.
func ReadTraffic(source string, text []byte) (*Traffic, error) {
	if len(bytes.TrimSpace(text)) == 0 {
		return nil, failAt(document.Origin{Source: source}, "it is empty")
	}
	s, err := readScript(source, plainPunctuation(text))
	if err != nil {
		return nil, err
	}
	if len(s.applications) == 0 && len(s.tracks)+len(s.switches) > 0 {
		return nil, failAt(document.Origin{Source: source}, "it has no flow; it looks like a movement or an activity file, which you give with --movement or --activity")
	}
	return s.traffic()
}

// headBytes is how much of a file is searched for a header or a sign of its format.
const headBytes = 4096

// maxLineBytes is far more than a command of a script, or a row of a table, needs.
const maxLineBytes = 1 << 16

var errLongLine = fmt.Errorf("this line is longer than the limit of %d bytes", maxLineBytes)

var tclLine = regexp.MustCompile(`(?mi)^[ \t]*(\$[a-z]|set +\S+ +[\["{\d])`)

// firstLine returns the first line that is neither blank nor a comment.
func firstLine(text []byte) string {
	for line := range bytes.Lines(text) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && line[0] != '#' {
			return string(line)
		}
	}
	return ""
}

// plainPunctuation undoes what word processors and web pages do to quotes, spaces and minus signs.
func plainPunctuation(text []byte) []byte {
	if !slices.ContainsFunc(text, func(b byte) bool { return b >= 0x80 }) {
		return text
	}
	plain := strings.NewReplacer(
		"\u201c", `"`, "\u201d", `"`, "\u2019", "'", "\u2212", "-", "\u2013", "-",
		"\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u200b", "", "\ufeff", "")
	return []byte(plain.Replace(string(text)))
}

func failAt(origin document.Origin, format string, args ...any) error {
	return &document.Error{Origin: origin, Cause: fmt.Sprintf(format, args...)}
}

// warnings keeps the first warning of each kind, because the same thing is usually on many lines of a file.
type warnings []warning

type warning struct {
	format, text string
	repeats      int
}

func (w *warnings) add(origin document.Origin, format string, args ...any) {
	if i := slices.IndexFunc(*w, func(old warning) bool { return old.format == format }); i >= 0 {
		(*w)[i].repeats++
		return
	}
	*w = append(*w, warning{format: format, text: origin.String() + ": " + fmt.Sprintf(format, args...)})
}

func (w warnings) list() (texts []string) {
	for _, one := range w {
		if one.repeats > 0 {
			one.text += fmt.Sprintf(" (and %d more like it)", one.repeats)
		}
		texts = append(texts, one.text)
	}
	return texts
}
