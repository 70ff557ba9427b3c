package plan

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"manetsim/levels/document"
	"manetsim/study/internal/stats"
)

// Published is the values that one source gives.
type Published struct {
	Source string
	// Values has a mean, or else a value for each run with NaN for one that is missing.
	Values map[Figure][]float64
	Runs   int // 0 if it gives means

	metrics []string // those that it has values of
}

// Figure is a metric in a cell.
type Figure struct {
	Metric string
	Cell   int
}

// PublishedValue returns the mean of what a source gives for a metric in a cell, or NaN.
func (p *Plan) PublishedValue(metric string, cell int) float64 {
	return p.PublishedRuns(metric, cell).Mean().Value
}

// PublishedRuns returns a metric's published values in a cell, with the same length for every cell.
func (p *Plan) PublishedRuns(metric string, cell int) stats.Sample {
	var values []float64
	runs := 1
	for _, source := range p.Published {
		if slices.Contains(source.metrics, metric) {
			runs = max(runs, source.Runs)
		}
		if given, ok := source.Values[Figure{metric, cell}]; ok {
			values = given
		}
	}
	return padded(slices.Clone(values), runs)
}

func padded(values []float64, length int) []float64 {
	for len(values) < length {
		values = append(values, math.NaN())
	}
	return values
}

type publishedTable struct {
	Source string          `toml:"source" required:"true"`
	Where  *document.Value `toml:"where"`
	File   string          `toml:"file" excludes:"table"`
	Table  string          `toml:"table"`
}

func (r *reader) readPublished(v *document.Value, path string) error {
	var t publishedTable
	if err := document.Decode(v, path, &t); err != nil {
		return err
	}
	where, err := r.selection(t.Where, path+".where")
	if err != nil {
		return err
	}
	s := &sheet{reader: r, where: r.All().With(where)}
	switch {
	case t.File != "":
		name, text, err := r.source.Beside(t.File)
		if err != nil {
			return v.Child("file").Errorf(path+".file", "%v", err)
		}
		t.Table, s.start = string(text), document.Origin{Source: name}
	case t.Table != "":
		s.start = v.Child("table").Origin // the rows begin on the line after the quotes
	default:
		return v.Errorf(path, "needs a file or a table of values")
	}
	r.Published = append(r.Published, Published{Source: t.Source, Values: map[Figure][]float64{}})
	s.source = &r.Published[len(r.Published)-1]
	if err := s.read(t.Table); err != nil {
		return err
	}
	if len(s.source.Values) == 0 {
		return v.Errorf(path, "has no values")
	}
	return nil
}

// sheet reads a CSV of published values. A column is an axis, a metric, a note, the name of a
// run, or one of the pair metric and value.
type sheet struct {
	*reader
	start              document.Origin // the line before the first
	where              Selection
	separator          rune
	header             []string
	hasComma, hasPoint bool // in any value so far
	source             *Published
	runs               []string // the names in the column run
}

// mostRuns limits the runs of one cell, far above what anyone prints.
const mostRuns = 1000

var separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?\n`)

func (s *sheet) read(text string) error {
	first, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	s.separator = ','
	for _, other := range ";\t" {
		if strings.Count(first, string(other)) > strings.Count(first, string(s.separator)) {
			s.separator = other
		}
	}
	rows := csv.NewReader(strings.NewReader(separatorLine.ReplaceAllString(text, "\n")))
	rows.Comma, rows.FieldsPerRecord, rows.TrimLeadingSpace = s.separator, -1, s.separator != '\t'
	for {
		row, err := rows.Read()
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return &document.Error{Origin: s.at(syntax.Line), Cause: syntax.Err.Error()}
		} else if errors.Is(err, io.EOF) {
			return nil
		}
		for i := range row {
			row[i] = strings.TrimSpace(row[i])
		}
		line, _ := rows.FieldPos(0)
		switch {
		case strings.Join(row, "") == "":
		case s.header == nil:
			err = s.readHeader(row, s.at(line))
		default:
			err = s.readRow(row, s.at(line))
		}
		if err != nil {
			return err
		}
	}
}

func (s *sheet) at(line int) document.Origin {
	return document.Origin{Source: s.start.Source, Line: s.start.Line + line}
}

func (s *sheet) readHeader(row []string, origin document.Origin) error {
	for _, name := range row {
		name = strings.ToLower(name)
		if name != "" && slices.Contains(s.header, name) {
			return &document.Error{Origin: origin, Key: name, Cause: "this column is given twice"}
		}
		s.header = append(s.header, name)
	}
	if slices.Contains(s.header, "metric") != slices.Contains(s.header, "value") {
		return &document.Error{Origin: origin, Cause: "the columns metric and value go together"}
	}
	return nil
}

func (s *sheet) readRow(row []string, origin document.Origin) error {
	if len(row) < len(s.header) || strings.Join(row[len(s.header):], "") != "" {
		return textAt("", origin).Errorf("", "this row has %d columns and the first has %d", len(row), len(s.header))
	}
	cells, run := s.where, 0
	var figures []change
	for i, name := range s.header {
		field := textAt(row[i], origin)
		switch {
		case len(s.axesCalled(name)) > 0:
			axis, err := s.axisNamed(textAt(name, origin), "")
			if err != nil {
				return err
			}
			if x, err := s.number(field, name); err == nil && strings.Contains(field.Text, ",") {
				field.Text = strconv.FormatFloat(x, 'g', -1, 64)
			}
			point, err := s.pointOn(axis, field, name)
			if err != nil {
				return err
			}
			cells = cells.At(axis, point)
		case name == "run" && !slices.ContainsFunc(s.Metrics, func(m *Metric) bool { return m.Name == name }):
			var err error
			if run, err = s.runCalled(field); err != nil {
				return err
			}
		case row[i] == "" || name == "metric" || name == "note" || strings.HasPrefix(name, "source"):
		case name == "value":
			figures = append(figures, change{row[slices.Index(s.header, "metric")], field})
		default:
			figures = append(figures, change{name, field})
		}
	}
	for _, figure := range figures {
		if err := s.keep(figure.key, figure.value, cells, run); err != nil {
			return err
		}
	}
	return nil
}

// runCalled returns the place of a run among those of its cell. Runs of one name are paired, as seeds are.
func (s *sheet) runCalled(field *document.Value) (int, error) {
	if i := slices.Index(s.runs, field.Text); i >= 0 {
		return i, nil
	}
	if field.Text == "" || len(s.runs) == mostRuns {
		return 0, field.Errorf("run", "each row needs the name of its run, and there can be %d at most", mostRuns)
	}
	s.runs = append(s.runs, field.Text)
	s.source.Runs = len(s.runs)
	return len(s.runs) - 1, nil
}

func (s *sheet) keep(name string, field *document.Value, cells Selection, run int) error {
	metric, err := s.metric(textAt(name, field.Origin), name)
	if err != nil {
		return err
	}
	value, err := s.number(field, name)
	if err != nil {
		return err
	}
	s.hasComma, s.hasPoint = s.hasComma || strings.Contains(field.Text, ","), s.hasPoint || strings.Contains(field.Text, ".")
	if s.hasComma && s.hasPoint {
		return field.Errorf(name, "the table has both commas and points in its numbers; write them without grouping the digits")
	}
	if !slices.Contains(s.source.metrics, metric.Name) {
		s.source.metrics = append(s.source.metrics, metric.Name)
	}
	if slices.ContainsFunc(s.Published, func(other Published) bool {
		return slices.Contains(other.metrics, metric.Name) && (other.Runs > 0) != (s.source.Runs > 0)
	}) {
		return field.Errorf(name, "has single runs in one source and means in another, which cannot be compared")
	}
	for _, cell := range s.CellsIn(cells) {
		figure := Figure{metric.Name, cell}
		values, ours := s.source.Values[figure]
		values = padded(values, run+1)
		if !math.IsNaN(values[run]) || !ours && !math.IsNaN(s.PublishedValue(metric.Name, cell)) {
			return field.Errorf(name, "has a second published value for %s; check that each axis has a column and that its name is spelt correctly", s.Describe(s.Cells[cell].Selection()))
		}
		values[run] = value
		s.source.Values[figure] = values
	}
	return nil
}

// number takes a decimal comma only between semicolons, where it cannot be one that groups digits.
func (s *sheet) number(field *document.Value, column string) (float64, error) {
	text := field.Text
	if s.separator == ';' {
		text = strings.Replace(text, ",", ".", 1)
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, field.Errorf(column, "%q is not a plain number; a column is read as a metric unless it is called note or is one of the axes (%s)", field.Text, strings.Join(s.axisNames(), ", "))
	}
	return x, nil
}
