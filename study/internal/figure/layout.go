package figure

import (
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths in points.
const (
	columnWidth     = 3.5 * vg.Inch
	pageWidth       = 7 * vg.Inch
	margin          = 4
	longestCategory = 110
)

// layout is where a figure's parts go.
type layout struct {
	*Figure
	width, height vg.Length
	rows, columns int
	panelHeight   vg.Length // without any slanted names
	slanted       bool      // the categories' names do not fit side by side
	legend        []legendEntry
	legendColumns []vg.Length // where each begins, and where the last ends
}

// clipped shortens a text to a width.
func clipped(text string, size, width vg.Length) string {
	const longest = 200
	runes := []rune(legible(text))
	if len(runes) <= longest && textStyle(size).Width(string(runes)) <= width {
		return string(runes)
	}
	runes = runes[:min(len(runes), longest)]
	for len(runes) > 0 && textStyle(size).Width(string(runes)+"…") > width {
		runes = runes[:len(runes)-1]
	}
	return string(runes) + "…"
}

// wrapped breaks a text that is too wide into two lines.
func wrapped(text string, size, width vg.Length) string {
	words := strings.Fields(legible(text))
	fit := 1
	for fit < len(words) && textStyle(size).Width(strings.Join(words[:fit+1], " ")) <= width {
		fit++
	}
	if fit >= len(words) {
		return clipped(text, size, width)
	}
	return clipped(strings.Join(words[:fit], " "), size, width) + "\n" + clipped(strings.Join(words[fit:], " "), size, width)
}

func newLayout(f *Figure) *layout {
	l := &layout{Figure: f, width: pageWidth, columns: 3, panelHeight: 150}
	const manySeries, manyMarks = 6, 30
	switch crowded := len(f.Series) > manySeries || len(f.Series)*len(f.Categories) > manyMarks; {
	case len(f.Panels) == 1 && crowded:
		l.columns, l.panelHeight = 1, 280
	case len(f.Panels) == 1:
		l.width, l.columns, l.panelHeight = columnWidth, 1, 180
	case len(f.Panels) == 2 || len(f.Panels) == 4 || crowded:
		l.columns, l.panelHeight = 2, 180
	}
	l.rows = (len(f.Panels) + l.columns - 1) / l.columns
	widest := vg.Length(0)
	for _, name := range f.Categories {
		widest = max(widest, textStyle(textSize).Width(clipped(name, textSize, longestCategory)))
	}
	const yAxisWidth = 45
	var slantHeight vg.Length
	l.slanted = (widest+margin)*vg.Length(len(f.Categories)) > l.width/vg.Length(l.columns)-yAxisWidth
	if l.slanted {
		slantHeight = widest * 0.6
	}
	l.planLegend()
	l.height = vg.Length(l.rows)*(l.panelHeight+slantHeight) + l.legendHeight() + 2*margin
	return l
}

func (l *layout) draw(c draw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Path())
	l.drawLegend(c)
	x, y := l.xScale(), l.yScales()
	grid := make([][]*plot.Plot, l.rows)
	for row := range grid {
		grid[row] = make([]*plot.Plot, l.columns)
	}
	for i := range l.Panels {
		grid[i/l.columns][i%l.columns] = l.panel(i, x, y[i])
	}
	tiles := draw.Tiles{
		Rows: l.rows, Cols: l.columns, PadX: 2 * margin, PadY: 2 * margin,
		PadLeft: margin, PadRight: 2 * margin, PadBottom: margin, PadTop: margin + l.legendHeight(),
	}
	for row, canvases := range plot.Align(grid, tiles, c) {
		for column, canvas := range canvases {
			if p := grid[row][column]; p != nil {
				p.Draw(canvas)
			}
		}
	}
}

// panel makes the i-th panel. Only those at the left and the bottom label their axes.
func (l *layout) panel(i int, x, y scale) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	width := l.width/vg.Length(l.columns) - 4*margin
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = wrapped(l.Panels[i].Title, textSize, width), textStyle(textSize).Font, 2
	if i%l.columns == 0 {
		p.Y.Label.Text = wrapped(l.YLabel, labelSize, l.panelHeight-55)
	}
	if i+l.columns >= len(l.Panels) {
		p.X.Label.Text = wrapped(l.XLabel, labelSize, width-30)
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = textStyle(labelSize).Font, textStyle(textSize).Font
		axis.Padding, axis.Label.Padding, axis.Tick.Length = 0, 3, 3
	}
	if l.slanted {
		p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/5, draw.XRight, draw.YTop
	}
	p.Add(marks{l.Figure, l.Panels[i], x, y})
	x.apply(&p.X)
	y.apply(&p.Y)
	return p
}
