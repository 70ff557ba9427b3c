package ui

import (
	"fmt"
	"slices"
	"strings"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/netstack"
)

// flowPanel inspects a flow, or one of its packets.
type flowPanel struct {
	*panel
	lostOnly bool
}

func (fp *flowPanel) drawFlowPanel(area paint.Rect, id netstack.FlowID) {
	c, t := &fp.Canvas, fp.session.State()
	flows := fp.figures(t).Flows
	if int(id) >= len(flows) {
		flows = t.Figures(0).Flows
	}
	flow := &flows[id]
	row := fp.panelTitle(&area, fmt.Sprint("Flow ", id), fp.Theme.Flow(int(id)))
	fp.control(row.CutRight(28), fp.nextFlow(), icon(assets.StepOn), widget.Flat)
	fp.control(row.CutRight(32), fp.editor.switchSelected(), icon(assets.Power), dimmedUnless(t.Running(id) || flow.StartS == nil))
	c.Text(row, fp.nodeName(flow.From)+" → "+fp.nodeName(flow.To), widget.BodyFont, fp.Theme.Text, paint.Left)
	fp.tiles(&area, figure{"sent", fmt.Sprint(flow.Sent)}, figure{"delivered", maybe(flow.PDR, percent)},
		figure{"lost", fmt.Sprint(flow.Dropped)}, figure{"delay", maybe(flow.MeanDelayS, spanText)})

	state, colour := fp.flowState(flow)
	c.Text(fp.Heading(&area, "Route"), state, widget.SmallFont, colour, paint.Right)
	var hops []string
	for _, node := range t.Path(flow.From, flow.To, id) {
		hops = append(hops, fmt.Sprint(node))
	}
	below := area.CutTop(40)
	fp.Paragraph(&below, strings.Join(hops, " → "), widget.BodyFont, fp.Theme.Text, 2)

	fp.control(paint.Box(area.Right()-84, area.Y+2, 84, 24), fp.toggleLostOnly(), widget.Face{Text: "Lost only"}, litIf(fp.lostOnly, widget.Raised))
	fp.Heading(&area, "Latest packets")
	journeys := slices.DeleteFunc(t.Journeys(id), func(j *watch.Journey) bool {
		return fp.lostOnly && (j.End() == nil || j.End().Kind != netstack.PacketDropped)
	})
	if fp.cursorMovingOver(area) && fp.listedJourneys != nil {
		journeys = fp.listedJourneys
	}
	fp.listedJourneys = journeys
	if len(journeys) == 0 {
		fp.Paragraph(&area, "There are none.", widget.SmallFont, fp.Theme.Muted, 1)
	}
	for i, row := range fp.Rows(area, &fp.mainList, len(journeys), rowHeight) {
		fp.drawJourneyRow(row, journeys[i])
	}
}

func (fp *flowPanel) drawJourneyRow(row paint.Rect, j *watch.Journey) {
	c, thing := &fp.Canvas, field.PacketThing(j.ID, j.Flow)
	if fp.HoverRow(row) {
		fp.highlight.event = j.End()
	}
	if fp.Clicked(row) {
		fp.Later = func() { fp.choose(thing) }
	}
	sprite, text, colour := fp.fate(j)
	c.Sprite(sprite, row.CutLeft(22).Centre().Plus(-4, 0), 14, 0, colour)
	c.Text(row.CutLeft(54), fmt.Sprint("#", j.Sequence), widget.SmallFont, fp.Theme.Text, paint.Left)
	row.CutRight(c.Text(row, clockText(j.Began()), widget.SmallFont, fp.Theme.Muted, paint.Right) + 6)
	c.Text(row, text, widget.SmallFont, colour, paint.Left)
}

func (fp *flowPanel) fate(j *watch.Journey) (assets.Sprite, string, assets.Colour) {
	switch end := j.End(); {
	case end == nil:
		return assets.Dart, fmt.Sprint("on its way, at node ", j.Steps[len(j.Steps)-1].Node), fp.Theme.Warning
	case end.Kind == netstack.PacketDropped:
		return assets.Cross, fmt.Sprintf("%s at node %d", watch.Spaced(end.Label), end.Node), fp.Theme.Danger
	default:
		return assets.Tick, watch.Plural(int(end.Hops), "hop") + " in " + spanText((end.At - j.Began()).Seconds()), fp.Theme.Good
	}
}

func (fp *flowPanel) drawPacketPanel(area paint.Rect, packet field.Thing) {
	c, j, title := &fp.Canvas, fp.session.State().Journey(packet.Packet), "Packet"
	if j != nil && j.Class == netstack.Transport {
		title = fmt.Sprint("Ack #", j.Sequence)
	} else if j != nil {
		title = fmt.Sprint("Packet #", j.Sequence)
	}
	row, flow := fp.panelTitle(&area, title, fp.Theme.Flow(int(packet.Flow))), widget.Face{Text: fmt.Sprint("Flow ", packet.Flow)}
	if fp.Button(row.CutRight(fp.FaceWidth(flow)).Inset(0, 2), flow, widget.Raised) {
		fp.Later = func() { fp.choose(field.FlowThing(packet.Flow)) }
	}
	if j == nil {
		fp.Paragraph(&area, "This packet has not been sent yet, or it is so old that the app no longer remembers it.", widget.BodyFont, fp.Theme.Muted, 3)
		return
	}
	fp.tiles(&area, figure{"from", fp.nodeName(j.Source)}, figure{"to", fp.nodeName(j.Destination)},
		figure{"bytes", fmt.Sprint(j.Bytes)}, figure{"sent at", clockText(j.Began())})
	sprite, text, colour := fp.fate(j)
	row = area.CutTop(30)
	c.Sprite(sprite, row.CutLeft(24).Centre().Plus(-4, 0), 18, 0, colour)
	c.Text(row, text, widget.StrongFont, colour, paint.Left)
	if end := j.End(); end != nil && end.Kind == netstack.PacketDropped {
		fp.Paragraph(&area, watch.Explain(end.Label), widget.SmallFont, fp.Theme.Text, 3)
	}
	fp.control(area.CutBottom(32), fp.watchAgain(), widget.Face{Sprite: assets.Back, Text: "Watch it again, slowly"}, widget.Raised)
	fp.Heading(&area, "Journey")
	fp.drawSteps(area, j)
}

func (fp *flowPanel) drawSteps(area paint.Rect, j *watch.Journey) {
	c := &fp.Canvas
	height := 24.0
	if slices.ContainsFunc(j.Steps, func(e watch.Entry) bool { return e.Header != nil }) {
		height = 38
	}
	for i, row := range fp.Rows(area, &fp.mainList, len(j.Steps), height) {
		step := &j.Steps[i]
		if fp.HoverRow(row) {
			fp.highlight.event = step
		}
		under := row.CutBottom(height - 24)
		if step.Header != nil {
			under = paint.Box(under.X+84, under.Y-3, under.W-84, under.H)
			text := step.Header.DescribeHeader().Text
			c.Text(under, text, widget.SmallFont, fp.Theme.Shape, paint.Left)
			fp.Explain(under, text, "")
		}
		c.Text(row.CutLeft(62), "+"+spanText((step.At-j.Began()).Seconds()), widget.SmallFont, fp.Theme.Muted, paint.Right)
		dot := row.CutLeft(22)
		if i > 0 {
			c.Fill(paint.Box(dot.Centre().X-1, dot.Y-height+16, 2, height-8), fp.Theme.Edge)
		}
		c.Disc(dot.Centre(), 4, fp.entryColour(step))
		c.Text(row, fmt.Sprint("node ", step.Node, " ", step.What()), widget.SmallFont, fp.entryColour(step), paint.Left)
	}
}

func (fp *flowPanel) toggleLostOnly() action {
	return toggle("List only lost packets", "o", &fp.lostOnly)
}

func (fp *flowPanel) watchAgain() action {
	return action{"Watch the packet again", keys(widget.Enter), func() {
		if selected := fp.selection(); selected.Kind == field.Packet {
			if j := fp.session.State().Journey(selected.Packet); j != nil {
				fp.session.Replay(j.Began())
			}
		}
	}}
}
