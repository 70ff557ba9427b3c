// Package figure draws estimates with their intervals as SVG and PDF, at the size of a journal's
// column or page. Series differ in marker and dashes as well as colour, so they can be told apart in greyscale.
package figure

import (
	"bytes"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"manetsim/study/internal/stats"
)

// Figure is one or more panels with the same axes and one legend.
type Figure struct {
	Name, Caption  string
	XLabel, YLabel string
	// Categories name the positions 0, 1, ... of an x axis that is not numeric.
	Categories []string
	LogX, LogY bool
	// Dense draws intervals as bands and markers only here and there, for a time series.
	Dense bool
	// Signed says that the values are differences, whose intervals matter below zero too.
	Signed bool

	SeriesLabel string // of the legend; may be empty
	Series      []Series
	Panels      []Panel
}

// Series is an entry of the legend.
type Series struct {
	Name string
	// Style is a small number that picks the look, so that it can be the same in every figure.
	Style int
}

// Panel is one pair of axes.
type Panel struct {
	Title string
	Lines []Line
}

// Line is the points of a series, ours or published, in order of x.
type Line struct {
	Series    int // an index in the figure's
	Published bool
	Points    []Point
}

// Point is an estimate at a position.
type Point struct {
	X float64
	stats.Estimate
}

// SVG draws the figure as an svg element, which is a file by itself and can also stand in a page.
func (f *Figure) SVG() ([]byte, error) {
	l := newLayout(f)
	canvas := vgsvg.New(l.width, l.height)
	l.draw(draw.New(canvas))
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, err
	}
	_, svg, _ := bytes.Cut(out.Bytes(), []byte("-->\n")) // the XML declaration and a comment
	// Arial and Helvetica have the same widths, for readers who lack the font.
	const family = `style="font-family:Liberation Sans`
	return bytes.ReplaceAll(svg, []byte(family), []byte(family+",Arial,Helvetica,sans-serif")), nil
}

// PDF draws the figure as a PDF file with its font embedded.
func (f *Figure) PDF() ([]byte, error) {
	l := newLayout(f)
	canvas, err := newPDFCanvas(l.width, l.height)
	if err != nil {
		return nil, err
	}
	l.draw(draw.NewCanvas(canvas, l.width, l.height))
	var out bytes.Buffer
	err = canvas.doc.Output(&out)
	return out.Bytes(), err
}

// legible makes a user's text one line of characters that XML allows.
func legible(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

// Wide reports whether the figure takes a page's width and not a column's.
func (f *Figure) Wide() bool { return newLayout(f).width > columnWidth }
