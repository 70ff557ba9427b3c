package ui

import (
	"fmt"
	"math"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/world"
)

// timeBar is the clock, the timeline and their buttons.
type timeBar struct {
	*shared
	scrubbing bool
}

func (tb *timeBar) draw(bar paint.Rect) {
	c, t, s := &tb.Canvas, tb.Theme, tb.session
	c.Fill(bar, t.Panel)
	c.Fill(bar.CutTop(1), t.Edge)
	bar = bar.Inset(8, 0)
	small := func(act action, sprite assets.Sprite) {
		tb.control(bar.CutLeft(30).Inset(0, 13), act, icon(sprite), widget.Flat)
	}
	play := assets.Play
	if s.Playing() {
		play = assets.Pause
	}
	tb.control(bar.CutLeft(44).Inset(0, 9), tb.playPause(), icon(play), widget.Primary)
	bar.CutLeft(8)
	small(tb.toStart(), assets.ToStart)
	small(tb.skipTime(false), assets.Back)
	small(tb.stepTick(false), assets.StepBack)
	small(tb.stepTick(true), assets.StepOn)
	small(tb.skipTime(true), assets.Forward)
	small(tb.toEnd(), assets.ToEnd)
	c.Fill(bar.CutLeft(11).Inset(5, 18), t.Edge)
	small(tb.nextEvent(), assets.Bolt)
	small(tb.nextMark(), assets.Flag)

	tb.drawSpeed(bar.CutRight(136))
	width := c.Width(fineClockText(s.State().Level.Duration), widget.TitleFont)
	c.Text(bar.CutLeft(width+12), tb.clock(), widget.TitleFont, t.Text, paint.Right)
	tb.drawTimeline(bar.Inset(20, 4))
}

func (tb *timeBar) drawSpeed(r paint.Rect) {
	r = r.Inset(0, 12)
	tb.Canvas.Rounded(r, 6, tb.Theme.Raised)
	tb.control(r.CutLeft(32), tb.changeSpeed(false), icon(assets.Minus), widget.Flat)
	tb.control(r.CutRight(32), tb.changeSpeed(true), icon(assets.Plus), widget.Flat)
	if speed, lagging := tb.session.Achieved(); lagging {
		tb.Canvas.Text(r.CutBottom(17), "at "+amount(speed, "×"), widget.SmallFont, tb.Theme.Muted, paint.Centre)
	}
	tb.Canvas.Text(r, tb.session.Speed(), widget.StrongFont, tb.Theme.Text, paint.Centre)
}

// axis lays the length of the run along a strip.
type axis struct {
	paint.Rect
	duration world.Time
}

func (x axis) at(t world.Time) paint.Point {
	return paint.Pt(x.X+x.W*float64(t)/float64(x.duration), x.Centre().Y)
}

// time returns the hundredth of a second, or the finer step of a short run, nearest to a point.
func (x axis) time(p paint.Point) world.Time {
	grain := min(10*world.Millisecond, max(x.duration/10_000, 1))
	return min((x.duration.Scale(min(max((p.X-x.X)/x.W, 0), 1))+grain/2)/grain*grain, x.duration)
}

func (tb *timeBar) drawTimeline(r paint.Rect) {
	c, t, s := &tb.Canvas, tb.Theme, tb.session
	x := axis{paint.Box(r.X, r.Y+23, r.W, 6), s.State().Level.Duration}
	tb.scrub(r.Inset(-8, 0), x)
	reached, seeking := s.Seeking()
	c.Rounded(x.Rect, 3, t.Hover)
	if seeking {
		c.Rounded(paint.Box(x.X, x.Y, x.at(s.Heading()).X-x.X, x.H), 3, t.Accent.Fade(0.35))
	}
	c.Rounded(paint.Box(x.X, x.Y, x.at(reached).X-x.X, x.H), 3, t.Accent)
	step := field.RoundStep(x.duration.Seconds() * 64 / x.W)
	for i := 0.0; i*step <= x.duration.Seconds(); i++ {
		c.TextAt(x.at(world.Seconds(i*step)).Plus(0, 17), fmt.Sprintf("%.7g s", i*step), assets.Font{Size: 12}, t.Muted)
	}
	tb.drawMarks(x, s.Marks())
	for _, command := range s.Commands() {
		c.Sprite(assets.Diamond, x.at(command.At), 16, 0, t.Panel)
		c.Sprite(assets.Diamond, x.at(command.At), 12, 0, t.Good)
	}
	for _, cue := range s.Cues() {
		c.Disc(x.at(min(cue.At, x.duration)), 4, t.Text)
	}
	if d := s.Difference; d != nil {
		if at, parted := d.At(); parted {
			c.Sprite(assets.Flag, x.at(at).Plus(4, -10), 18, 0, t.Warning)
		}
	}
	c.Disc(x.at(s.Heading()), 8, t.Text)
	c.Disc(x.at(s.Heading()), 5, t.Accent)
}

func (tb *timeBar) drawMarks(x axis, marks *watch.Marks) {
	lastCross := math.Inf(-1)
	for _, slice := range marks.Slices {
		at := x.at(slice.First)
		if slice.Breaks > 0 {
			height := min(4+2*math.Log2(float64(slice.Breaks)), 9)
			tb.Canvas.Fill(paint.Box(at.X-1, x.Y-2-height, 1.5, height), tb.Theme.Warning)
		}
		if slice.Deaths > 0 && at.X > lastCross+4 {
			tb.Canvas.Sprite(assets.Cross, at.Plus(0, -19), 14, 0, tb.Theme.Danger)
			lastCross = at.X
		}
	}
}

func (tb *timeBar) scrub(r paint.Rect, x axis) {
	at, s := x.time(tb.In.Cursor), tb.session
	pointed := tb.Over(r)
	tb.scrubbing = tb.Grabbed(r) || tb.scrubbing
	if tb.scrubbing && at != s.Heading() {
		s.Seek(at)
	}
	if pointed || tb.scrubbing {
		tb.Tip = widget.Tip{Text: clockText(at) + tb.marksNear(x), Near: paint.Box(x.at(at).X, r.Y, 0, 0), Now: true}
	}
	tb.scrubbing = tb.scrubbing && tb.In.Held
}

// marksNear says what the marks under the cursor stand for.
func (tb *timeBar) marksNear(x axis) (text string) {
	var breaks, deaths int
	near := func(t world.Time) bool { return math.Abs(x.at(t).X-tb.In.Cursor.X) < 5 }
	for _, slice := range tb.session.Marks().Slices {
		if near(slice.First) {
			breaks, deaths = breaks+slice.Breaks, deaths+slice.Deaths
		}
	}
	if breaks > 0 {
		text += " · " + watch.Plural(breaks, "link break")
	}
	if deaths > 0 {
		text += " · " + watch.Plural(deaths, "death")
	}
	for _, command := range tb.session.Commands() {
		if near(command.At) {
			return text + " · your command: " + string(command.Do)
		}
	}
	return text
}
