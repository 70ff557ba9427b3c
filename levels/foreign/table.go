package foreign

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"manetsim/levels/document"
)

// table is a file with a row for each position of a node.
type table struct {
	*positions
	separator    rune
	layouts      []layout
	width        int // cells in a row
	firstLine    int // of the rows
	body         []byte
	numberFormat numberFormat
	dateFormat   dateFormat

	headerless      bool
	numbered, named bool // whether any node so far has a number, or a name
}

// spreadsheetError would otherwise be taken for a comment.
var spreadsheetError = regexp.MustCompile(`^#(DIV/0!|N/A|VALUE!|REF!|NUM!|NULL!|NAME\?)`)

// readTable reads time, node, x and y as a spreadsheet saves them.
func readTable(p *positions, text []byte) (*Movement, error) {
	origin := document.Origin{Source: p.source}
	for line := range bytes.Lines(text) {
		origin.Line++
		if len(line) > maxLineBytes {
			return nil, failAt(origin, "%v", errLongLine)
		}
		if bytes.HasPrefix(line, []byte("```")) && bytes.Count(text, []byte("```")) > 1 {
			return nil, failAt(origin, "delete the lines of backticks, which come from Markdown")
		}
		if line[0] == '#' && spreadsheetError.Match(line) {
			return nil, failAt(origin, "this row begins with a spreadsheet's error, %s", spreadsheetError.Find(line))
		}
	}
	t := &table{positions: p}
	findLayout := t.findLayout
	if isTheONE(text) {
		findLayout = t.readHeaderOfTheONE
	}
	if err := findLayout(text); err != nil {
		return nil, err
	}
	t.numberFormat.separator = t.separator
	err := t.eachRow(t.learnNotation)
	if err == nil {
		err = t.dateFormat.check(t.source)
	}
	if err == nil && t.headerless {
		err = t.chooseColumnOrder()
	}
	if err == nil {
		err = t.eachRow(t.addRow)
	}
	if err != nil {
		return nil, err
	}
	return t.movement()
}

func newCSVReader(text []byte, separator rune) *csv.Reader {
	if separator == ' ' {
		text = bytes.ReplaceAll(text, []byte("\t"), []byte(" "))
	}
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma, r.Comment, r.FieldsPerRecord, r.ReuseRecord, r.TrimLeadingSpace = separator, '#', -1, true, separator != '\t'
	return r
}

// findLayout looks for the header, past any titles. A file without one must begin with a row of four numbers.
func (t *table) findLayout(text []byte) error {
	const mostTitleLines = 50
	origin, rest, first := document.Origin{Source: t.source}, text, firstLine(text)
	failure := failAt(origin, "it is not an ns-2 script, a movement file of BonnMotion, The ONE or SUMO, a GPX file, or a table; a table needs a header such as time,node,x,y or time,node,lon,lat")
	for line := range bytes.Lines(text) {
		origin.Line++
		if origin.Line > mostTitleLines {
			break
		}
		for _, t.separator = range ";\t,| " {
			// A header may be written as a comment.
			cells, _ := newCSVReader(bytes.TrimLeft(line, "# "), t.separator).Read() // a title need not be CSV
			missing, err := t.readHeader(cells)
			cells = trimEmpty(cells)
			switch {
			case len(missing) == 0 && err != nil:
				return failAt(origin, "%v", err)
			case len(missing) == 0:
				t.body, t.firstLine = rest[len(line):], origin.Line+1
				return t.learnFromHeader(cells, origin)
			case len(missing) <= 2:
				failure = failAt(origin, "this header has no column named %s; a header looks like time,node,x,y or time,node,lon,lat", strings.Join(missing, " or "))
			case string(bytes.TrimSpace(line)) == first && len(cells) == 4 && !slices.ContainsFunc(cells, notNumber):
				t.layouts, t.headerless = timeFirst(), true
				t.body, t.firstLine, t.width = rest, origin.Line, len(cells)
				return nil
			}
		}
		rest = rest[len(line):]
	}
	return failure
}

func trimEmpty(cells []string) []string {
	for len(cells) > 0 && strings.TrimSpace(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// row is what a line says of one node.
type row struct {
	*layout
	cells  [roles]string
	origin document.Origin
}

// eachRow skips empty rows and repeats of the header.
func (t *table) eachRow(visit func(*row) error) error {
	r := newCSVReader(t.body, t.separator)
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return failAt(document.Origin{Source: t.source, Line: t.firstLine - 1 + fault.StartLine}, "%v", fault.Err)
		}
		line, _ := r.FieldPos(0)
		origin := document.Origin{Source: t.source, Line: t.firstLine - 1 + line}
		cells = trimEmpty(cells)
		if len(cells) == 0 {
			continue
		}
		for i := range t.layouts {
			picked := row{layout: &t.layouts[i], origin: origin}
			err := t.pick(&picked, cells)
			if err == nil && !picked.isHeading() {
				err = visit(&picked)
			}
			if err != nil {
				return failAt(origin, "%v", err)
			}
		}
	}
}

func (r *row) isHeading() bool {
	if x := r.cells[xRole]; x == "" || !notNumber(x) {
		return false
	}
	found, _, _ := roleOf(r.cells[xRole])
	return found == xRole
}

func (t *table) pick(r *row, cells []string) error {
	if len(cells) > t.width {
		return fmt.Errorf("this row has %d cells, but the table has %d columns; if the numbers have a decimal comma, put quotes around them, or semicolons between the cells", len(cells), t.width)
	}
	for i, c := range r.columns {
		if c.index >= 0 && c.index < len(cells) {
			r.cells[i] = strings.TrimSpace(cells[c.index])
		}
	}
	for i, c := range r.columns {
		// SUMO writes a row for a step in which nobody, or nobody of this kind, is there.
		nobody := t.sumo && role(i) != timeRole && r.cells[nodeRole] == "" && r.cells[xRole] == ""
		if c.index >= 0 && r.cells[i] == "" && role(i) != zRole && !nobody {
			return fmt.Errorf("this row has no %s", c.name(role(i)))
		}
	}
	return nil
}
