package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths in points.
const (
	legendRow    = 11
	legendSample = 24
	legendGap    = 9
)

type legendEntry struct {
	name string
	look look
}

func (l *layout) planLegend() {
	for _, series := range l.Series {
		if len(l.Series) > 1 {
			l.legend = append(l.legend, legendEntry{series.Name, look{style: series.Style}})
		}
	}
	if slices.ContainsFunc(l.Panels, func(p Panel) bool {
		return slices.ContainsFunc(p.Lines, func(line Line) bool { return line.Published })
	}) {
		if l.legend == nil {
			style := l.Series[0].Style
			l.legend = []legendEntry{{"Simulated", look{style: style}}, {"Published", look{style, true}}}
		} else {
			l.legend = append(l.legend, legendEntry{"Hollow: published", look{l.Series[0].Style, true}})
		}
	}
	for i, entry := range l.legend {
		l.legend[i].name = clipped(entry.name, textSize, l.width-legendSample-4*margin)
	}
	for rows := 1; rows <= len(l.legend); rows++ {
		columns := (len(l.legend) + rows - 1) / rows
		l.legendColumns = legendColumns(l.legend, columns)
		if l.legendColumns[columns] <= l.width {
			break
		}
	}
}

func legendColumns(entries []legendEntry, columns int) []vg.Length {
	edges := make([]vg.Length, columns+1)
	for column := range columns {
		for i := column; i < len(entries); i += columns {
			edges[column+1] = max(edges[column+1], edges[column]+legendSample+margin+textStyle(textSize).Width(entries[i].name)+legendGap)
		}
	}
	return edges
}

func (l *layout) legendHeight() vg.Length {
	if l.legend == nil {
		return 0
	}
	columns := len(l.legendColumns) - 1
	rows := (len(l.legend) + columns - 1) / columns
	if l.SeriesLabel != "" {
		rows++
	}
	return vg.Length(rows)*legendRow + margin
}

func (l *layout) drawLegend(c draw.Canvas) {
	if l.legend == nil {
		return
	}
	style, columns := textStyle(textSize), len(l.legendColumns)-1
	style.YAlign = draw.YCenter
	left, top := (l.width-l.legendColumns[columns]+legendGap)/2, l.height-margin-legendRow/2
	if l.SeriesLabel != "" {
		heading := style
		heading.XAlign = draw.XCenter
		c.FillText(heading, vg.Point{X: l.width / 2, Y: top}, clipped(l.SeriesLabel, textSize, l.width))
		top -= legendRow
	}
	for i, entry := range l.legend {
		x, y := left+l.legendColumns[i%columns], top-vg.Length(i/columns)*legendRow
		if l.Categories == nil {
			c.StrokeLine2(entry.look.line(), x, y, x+legendSample, y)
		}
		entry.look.mark(c, vg.Point{X: x + legendSample/2, Y: y})
		c.FillText(style, vg.Point{X: x + legendSample + margin, Y: y + 1}, entry.name)
	}
}
