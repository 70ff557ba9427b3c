package air

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/netstack"
	"manetsim/world"
)

// The chart shows between these lengths of time.
const shortestSpan, usualSpan, longestSpan = 10 * world.Microsecond, 8 * world.Millisecond, 2 * world.Second

// Chart is the part of the time axis that is shown. The zero value follows the run.
type Chart struct {
	end, span    world.Time
	held, zoomed bool // by the user
	subject      field.Thing
	lanes        []netstack.NodeID
	plot         paint.Rect

	grab struct {
		active, moved bool
		origin        float64
		end           world.Time
	}
}

// Dragging reports whether the chart has the pointer.
func (c *Chart) Dragging() bool { return c.grab.active && c.grab.moved }

// Held reports whether the chart stays where the user put it.
func (c *Chart) Held() bool { return c.held }

// Follow makes the chart follow the run again.
func (c *Chart) Follow() { c.held = false }

// Zoom magnifies by a factor, and keeps in its place the time that is a share of the way along the axis.
func (c *Chart) Zoom(factor, share float64) {
	span := min(max(c.span.Scale(1/factor), shortestSpan), longestSpan)
	c.end += (span - c.span).Scale(1 - share)
	c.span, c.zoomed = span, true
}

// Draw draws the chart of a node or a packet. It returns the mark under the cursor, if there is one,
// and whether it was clicked.
func (c *Chart) Draw(k *widget.Kit, area paint.Rect, state watch.State, subject field.Thing) (pointed *Mark, clicked bool) {
	if subject != c.subject || c.span == 0 {
		*c = Chart{subject: subject, span: firstSpan(state)}
	}
	if !c.held || slices.ContainsFunc(c.lanes, func(id netstack.NodeID) bool { return !state.Has(id) }) {
		c.lanes = lanesOf(state, subject)
	}
	k.Canvas.Rounded(area, 6, k.Theme.Ground)
	if len(c.lanes) == 0 {
		k.Canvas.Text(area, "Select a node or a packet to see its frames.", widget.BodyFont, k.Theme.Muted, paint.Centre)
		return nil, false
	}
	c.plot = area.Inset(8, 4)
	names, axis := c.plot.CutLeft(66), c.plot.CutBottom(18)
	if !c.held {
		c.follow(state)
	}
	clicked = c.steer(k)
	c.drawLanes(k, names, state)
	c.drawAxis(k, axis)
	defer k.Canvas.Clip(c.plot)()
	marks := Marks(state, c.lanes, c.end-c.span, c.end)
	for i := range marks {
		if bar := c.drawMark(k, &marks[i], state); k.Over(bar.Inset(-2, -1)) {
			pointed = &marks[i]
		}
	}
	if len(marks) == 0 {
		k.Canvas.Text(c.plot, "The app has no frames for this time. Play on, or go back a little.", widget.SmallFont, k.Theme.Muted, paint.Centre)
	}
	k.Canvas.Fill(paint.Box(c.x(state.Now()), c.plot.Y, 1.5, c.plot.H), k.Theme.Text.Fade(0.7))
	return pointed, clicked && pointed != nil
}

// steer answers the wheel and drags, and reports a click.
func (c *Chart) steer(k *widget.Kit) (clicked bool) {
	const slack = 4
	in, g := &k.In, &c.grab
	if k.Over(c.plot) && in.Wheel != 0 {
		c.Zoom(math.Pow(widget.NotchZoom, in.Wheel), (in.Cursor.X-c.plot.X)/c.plot.W)
		c.held = true
	}
	if k.Grabbed(c.plot) {
		g.active, g.moved, g.origin, g.end = true, false, in.Cursor.X, c.end
	}
	if !g.active {
		return false
	}
	g.moved = g.moved || math.Abs(in.Cursor.X-g.origin) > slack
	c.end, c.held = g.end, true
	if g.moved {
		c.end = max(g.end+world.Time(float64(c.span)*(g.origin-in.Cursor.X)/c.plot.W), 0)
	}
	g.active = in.Held
	return !g.active && !g.moved
}

func (c *Chart) x(at world.Time) float64 {
	return c.plot.Right() - c.plot.W*float64(c.end-at)/float64(c.span)
}

func (c *Chart) lane(id netstack.NodeID) paint.Rect {
	height := min(c.plot.H/float64(len(c.lanes)), 44)
	return paint.Box(c.plot.X, c.plot.Y+height*float64(slices.Index(c.lanes, id)), c.plot.W, height)
}

var barFont = assets.Font{Bold: true, Size: 11}

func (c *Chart) drawLanes(k *widget.Kit, names paint.Rect, state watch.State) {
	for _, id := range c.lanes {
		lane, font, ink := c.lane(id), widget.SmallFont, k.Theme.Muted
		if c.subject == field.NodeThing(id) {
			font, ink = widget.HeadingFont, k.Theme.Text
		}
		font.Size = min(font.Size, math.Floor(lane.H))
		k.Canvas.Fill(paint.Box(lane.X, lane.Bottom()-1, lane.W, 1), k.Theme.Edge.Fade(0.7))
		k.Canvas.Text(paint.Box(names.X, lane.Y, names.W-6, lane.H), state.Name(id), font, ink, paint.Right)
	}
}

// drawAxis labels its first tick with the time, and the others with how much later they are.
func (c *Chart) drawAxis(k *widget.Kit, axis paint.Rect) {
	step := world.Time(field.RoundStep(float64(c.span) * 78 / max(c.plot.W, 78)))
	first := (max(c.end-c.span, 0) + step - 1) / step * step
	for at := first; at <= c.end; at += step {
		text := "+" + spanText(at-first)
		if at == first {
			text = strconv.FormatFloat(at.Seconds(), 'f', max(9-int(math.Log10(float64(step))+1e-9), 0), 64) + " s"
		}
		k.Canvas.Fill(paint.Box(c.x(at), c.plot.Y, 1, c.plot.H), k.Theme.Grid)
		if label := paint.Around(paint.Pt(c.x(at), axis.Centre().Y+1), k.Canvas.Width(text, barFont), axis.H); label.Right() <= axis.Right() {
			k.Canvas.Text(label, text, barFont, k.Theme.Muted, paint.Left)
		}
	}
}

// drawMark returns the area of the mark's bar. Frames take the top of a lane, and waits the bottom.
func (c *Chart) drawMark(k *widget.Kit, m *Mark, state watch.State) paint.Rect {
	canvas, theme, lane := &k.Canvas, k.Theme, c.lane(m.Node).Inset(0, 2)
	until := m.Until
	if m.Kind == Sent {
		until = min(until, state.Now())
	}
	left, right := max(c.x(m.From), c.plot.X-8), min(c.x(until), c.plot.Right()+8)
	bar := paint.Box(left, lane.Y, max(right-left, 1), lane.H*0.72)
	switch m.Kind {
	case NAV:
		bar.Y, bar.H = lane.Y+lane.H*0.76, lane.H*0.24
		canvas.Fill(bar, theme.Warning)
	case Backoff:
		bar.Y, bar.H = lane.Y+lane.H*0.4, lane.H*0.6
		c.drawSlots(k, bar, m)
	case Sent:
		colour := frameColour(theme, m.Frame)
		canvas.Fill(bar, colour)
		writeIn(canvas, bar, theme.OnAccent, m.Frame.Label+" → "+watch.PeerName(m.Frame.To), m.Frame.Label)
	case Received:
		colour := frameColour(theme, m.Frame)
		canvas.Fill(bar, colour.Fade(0.2))
		canvas.Outline(bar, 0, 1, colour)
		writeIn(canvas, bar, theme.Text, fmt.Sprint(m.Frame.Label, " from ", m.Frame.From), m.Frame.Label)
	case Missed:
		canvas.Outline(bar, 0, 1, theme.Danger)
		writeIn(canvas, bar, theme.Danger, "not decoded")
	case Collided:
		c.drawCollision(k, bar, m)
	}
	return bar
}

// drawCollision gives the frames from above and below a half of the bar each, so that both show.
func (c *Chart) drawCollision(k *widget.Kit, bar paint.Rect, m *Mark) {
	half := paint.Box(bar.X, bar.Y, bar.W, bar.H/2-0.5)
	if slices.Index(c.lanes, m.Frame.From) > slices.Index(c.lanes, m.Node) {
		half.Y += bar.H/2 + 0.5
	}
	k.Canvas.Fill(half, k.Theme.Danger)
	writeIn(&k.Canvas, half, k.Theme.OnAccent, "collision")
}

func (c *Chart) drawSlots(k *widget.Kit, bar paint.Rect, m *Mark) {
	colour, width := k.Theme.Good, (c.x(m.Until)-c.x(m.From))/float64(m.Backoff.Slots)
	if width < 3 {
		k.Canvas.Fill(bar, colour.Fade(0.6))
		return
	}
	for slot := range m.Backoff.Slots {
		k.Canvas.Fill(paint.Box(c.x(m.From)+width*float64(slot), bar.Y, width-1, bar.H), colour.Fade(0.75))
	}
}

// writeIn draws the first of some texts that fits in a bar.
func writeIn(canvas *paint.Canvas, bar paint.Rect, ink assets.Colour, texts ...string) {
	bar = bar.Intersect(canvas.Visible())
	for _, text := range texts {
		if bar.H >= barFont.Size && canvas.Width(text, barFont)+4 <= bar.W {
			canvas.Text(bar, text, barFont, ink, paint.Centre)
			return
		}
	}
}

// frameColour is that of the frame's pulse on the field.
func frameColour(theme *assets.Theme, x *watch.Transmission) assets.Colour {
	switch {
	case x.Packet != 0:
		return theme.Flow(int(x.Flow))
	case x.Class == netstack.Control:
		return theme.Reply
	}
	return theme.Beacon
}

// DrawKey explains the colours, from the left of a row, as far as there is room.
func DrawKey(k *widget.Kit, row paint.Rect) {
	theme := k.Theme
	for _, item := range []struct {
		name   string
		colour assets.Colour
	}{
		{"backoff", theme.Good}, {"NAV", theme.Warning}, {"collision", theme.Danger},
		{"data", theme.Flow(0)}, {"routing", theme.Reply}, {"MAC and ARP", theme.Beacon},
	} {
		if k.Canvas.Width(item.name, widget.SmallFont)+16 > row.W {
			return
		}
		k.Canvas.Fill(paint.Around(row.CutLeft(16).Centre().Plus(-2, 0), 11, 9), item.colour)
		row.CutLeft(k.Canvas.Text(row, item.name, widget.SmallFont, theme.Muted, paint.Left) + 12)
	}
}
