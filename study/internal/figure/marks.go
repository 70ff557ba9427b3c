package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// marks draws what is inside a panel's axes.
type marks struct {
	*Figure
	panel Panel
	x, y  scale
}

// placed is a point on the canvas. An interval that runs off the axis is cut there.
type placed struct {
	vg.Point
	low, high    vg.Length
	bounded, cut bool
}

// Plot draws the grid, then all intervals, and then the lines and markers, so that none is hidden.
func (m marks) Plot(c draw.Canvas, p *plot.Plot) {
	alongX, alongY := p.Transforms(&c)
	toX := func(x float64) vg.Length { return alongX(m.x.position(x)) }
	toY := func(y float64) vg.Length { return alongY(m.y.position(y)) }
	for _, tick := range m.y.ticks {
		c.StrokeLine2(draw.LineStyle{Color: color.Gray{Y: 0xe2}, Width: 0.4}, c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
	}
	lines := make([][]placed, len(m.panel.Lines))
	for i, line := range m.panel.Lines {
		shift := m.shift(line, c.Size().X)
		for _, point := range line.Points {
			at := placed{Point: vg.Point{X: toX(point.X) + shift, Y: toY(point.Value)}, bounded: point.Bounded(), cut: point.Low < m.y.low}
			at.low, at.high = at.Y, at.Y
			if at.bounded {
				at.low, at.high = toY(max(point.Low, m.y.low)), toY(point.High)
			}
			lines[i] = append(lines[i], at)
		}
		if m.Dense {
			drawBand(c, m.look(line), lines[i])
		} else {
			drawBars(c, m.look(line), lines[i])
		}
	}
	for i, line := range m.panel.Lines {
		m.drawLine(c, line, lines[i])
	}
}

func (m marks) look(line Line) look { return look{m.Series[line.Series].Style, line.Published} }

// shift moves the series a little apart, so that their error bars can be told from each other.
func (m marks) shift(line Line, width vg.Length) vg.Length {
	count := vg.Length(len(m.Series))
	offset := vg.Length(line.Series) - (count-1)/2
	var aside vg.Length // of a published line that has bars too
	if line.Published && slices.ContainsFunc(line.Points, Point.Bounded) {
		aside = 4.5
	}
	switch {
	case m.Dense:
		return 0
	case m.Categories != nil:
		return aside + offset*min(0.7*width/vg.Length(len(m.Categories))/count, 12)
	}
	return aside + offset*min(0.025*width/count, 1.5)
}

func drawBars(c draw.Canvas, l look, points []placed) {
	const halfCap = 1.5
	style := draw.LineStyle{Color: l.colour(), Width: 0.5}
	for _, p := range points {
		if !p.bounded {
			continue
		}
		c.StrokeLine2(style, p.X, p.low, p.X, p.high)
		c.StrokeLine2(style, p.X-halfCap, p.high, p.X+halfCap, p.high)
		if !p.cut {
			c.StrokeLine2(style, p.X-halfCap, p.low, p.X+halfCap, p.low)
		}
	}
}

func drawBand(c draw.Canvas, l look, points []placed) {
	var outline []vg.Point
	for _, p := range points {
		outline = append(outline, vg.Point{X: p.X, Y: p.high})
	}
	for _, p := range slices.Backward(points) {
		outline = append(outline, vg.Point{X: p.X, Y: p.low})
	}
	tint := l.colour()
	tint.A = 0x26
	c.FillPolygon(tint, outline)
}

func (m marks) drawLine(c draw.Canvas, line Line, points []placed) {
	if m.Categories == nil {
		path := make([]vg.Point, len(points))
		for i, p := range points {
			path[i] = p.Point
		}
		c.StrokeLines(m.look(line).line(), path)
	}
	const denseMarkers = 6
	every := 1
	if m.Dense {
		every = max(len(points)/denseMarkers, 1)
	}
	for i := every * line.Series / len(m.Series); i < len(points); i += every {
		m.look(line).mark(c, points[i].Point)
	}
}
