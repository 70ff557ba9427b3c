package ui

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"manetsim/assets"
	"manetsim/entities/metrics"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/netstack"
)

// panel is the side panel, which shows the selection or else the whole run.
type panel struct {
	*shared
	stage     *stage
	editor    *editor
	nodePanel *nodePanel
	flowPanel *flowPanel

	listed              field.Thing // what the lists are of
	mainList, eventList widget.Scroller
	listedEvents        []watch.Entry
	listedJourneys      []*watch.Journey
}

func newPanel(sh *shared, st *stage, ed *editor) *panel {
	pn := &panel{shared: sh, stage: st, editor: ed}
	pn.nodePanel, pn.flowPanel = &nodePanel{panel: pn}, &flowPanel{panel: pn}
	return pn
}

const (
	panelWidth = 344
	rowHeight  = 21
)

func (pn *panel) draw(area paint.Rect) {
	pn.Canvas.Fill(area, pn.Theme.Panel)
	pn.Canvas.Fill(area.CutLeft(1), pn.Theme.Edge)
	defer pn.Canvas.Clip(area)()
	area = area.Inset(14, 8)
	if pn.listed != pn.selected {
		pn.listed, pn.mainList, pn.eventList = pn.selected, widget.Scroller{}, widget.Scroller{}
		pn.listedEvents, pn.listedJourneys = nil, nil
	}
	if !pn.session.State().Covers(pn.details()) {
		pn.Paragraph(&area, "The details will be here in a moment.", widget.BodyFont, pn.Theme.Muted, 1)
		return
	}
	switch selected := pn.selection(); selected.Kind {
	case field.Node:
		pn.nodePanel.drawNodePanel(area, selected.Node)
	case field.Flow:
		pn.flowPanel.drawFlowPanel(area, selected.Flow)
	case field.Packet:
		pn.flowPanel.drawPacketPanel(area, selected)
	default:
		pn.drawOverview(area)
	}
}

// panelTitle cuts the title and the closing button off an area, and returns the room between them.
func (pn *panel) panelTitle(area *paint.Rect, title string, colour assets.Colour) paint.Rect {
	row := area.CutTop(32)
	row.W += 6
	pn.control(row.CutRight(30), pn.stage.deselect(), icon(assets.Cross), widget.Flat)
	row.CutLeft(pn.Canvas.Text(row, title, widget.TitleFont, colour, paint.Left) + 10)
	return row
}

type figure struct{ name, value string }

// tiles cuts a row of figures off the top of an area.
func (pn *panel) tiles(area *paint.Rect, figures ...figure) {
	row := area.CutTop(50).Inset(-2, 3)
	width := row.W / float64(len(figures))
	for _, f := range figures {
		tile := row.CutLeft(width).Inset(2, 0)
		pn.Canvas.Rounded(tile, 6, pn.Theme.Raised)
		tile = tile.Inset(3, 4)
		font := widget.StrongFont
		for font.Size > 10 && pn.Canvas.Width(f.value, font) > tile.W { // such as a position on a large field
			font.Size--
		}
		pn.Canvas.Text(tile.CutTop(20), f.value, font, pn.Theme.Text, paint.Centre)
		pn.Canvas.Text(tile, f.name, assets.Font{Size: 12}, pn.Theme.Muted, paint.Centre)
	}
}

func (pn *panel) drawOverview(area paint.Rect) {
	c, t := &pn.Canvas, pn.session.State()
	result, row := pn.figures(t), area.CutTop(32)
	c.Text(row, t.Level.Protocol.Name, widget.TitleFont, pn.Theme.Text, paint.Left)
	c.Text(row, watch.Plural(result.Nodes, "node"), widget.SmallFont, pn.Theme.Muted, paint.Right)
	pn.Paragraph(&area, cmp.Or(t.Level.About, t.Level.Protocol.About), widget.SmallFont, pn.Theme.Muted, 4)
	area.CutTop(4)
	pn.tiles(&area, figure{"sent", fmt.Sprint(result.Sent)}, figure{"delivered", fmt.Sprint(result.Delivered)},
		figure{"lost", fmt.Sprint(result.TotalDropped())}, figure{"routing", fmt.Sprint(result.RoutingTx)})
	pn.Paragraph(&area, lossText(result), widget.SmallFont, pn.Theme.Muted, 2)

	foot := area.CutBottom(20)
	c.Text(foot, "Fingerprint", widget.SmallFont, pn.Theme.Muted, paint.Left)
	c.Text(foot, result.Fingerprint, widget.SmallFont, pn.Theme.Muted, paint.Right)

	beside := pn.Heading(&area, "Flows")
	pn.control(beside.CutRight(22), pn.nextFlow(), icon(assets.Down), dimmedUnless(len(result.Flows) > 0))
	if len(result.Flows) == 0 {
		pn.Paragraph(&area, "There are no flows. Add one with the Flow tool.", widget.SmallFont, pn.Theme.Muted, 1)
	}
	const flowHeight = 24
	list := area.CutTop(flowHeight * float64(min(len(result.Flows), int(area.H/2/flowHeight))))
	for i, row := range pn.Rows(list, &pn.mainList, len(result.Flows), flowHeight) {
		pn.drawFlowRow(row, &result.Flows[i])
	}
	pn.Heading(&area, "Latest events")
	pn.drawEvents(area, t.News(), true)
}

// lossText lists the causes of loss, the most frequent first.
func lossText(result *metrics.Result) string {
	causes := slices.Sorted(maps.Keys(result.Dropped))
	if len(causes) == 0 {
		return "No packet has been lost."
	}
	slices.SortStableFunc(causes, func(x, y netstack.Cause) int { return cmp.Compare(result.Dropped[y], result.Dropped[x]) })
	parts := make([]string, len(causes))
	for i, cause := range causes {
		parts[i] = fmt.Sprintf("%s %d", watch.Spaced(string(cause)), result.Dropped[cause])
	}
	return "Causes of loss: " + strings.Join(parts, ", ")
}

func (pn *panel) drawFlowRow(row paint.Rect, flow *metrics.FlowResult) {
	c, thing := &pn.Canvas, field.FlowThing(flow.Flow)
	if pn.HoverRow(row) {
		pn.highlight.thing = thing
	}
	if pn.Clicked(row) {
		pn.Later = func() { pn.choose(thing) }
	}
	c.Sprite(assets.Dart, row.CutLeft(22).Centre().Plus(-3, 0), 14, 0, pn.Theme.Flow(int(flow.Flow)))
	c.Text(row.CutRight(52), maybe(flow.PDR, percent), widget.BodyFont, pn.Theme.Text, paint.Right)
	state, colour := pn.flowState(flow)
	c.Text(row.CutRight(84), state, widget.SmallFont, colour, paint.Left)
	c.Text(row, pn.nodeName(flow.From)+" → "+pn.nodeName(flow.To), widget.BodyFont, pn.Theme.Text, paint.Left)
}

func (pn *panel) flowState(flow *metrics.FlowResult) (string, assets.Colour) {
	t := pn.session.State()
	switch path := t.Path(flow.From, flow.To, flow.Flow); {
	case flow.StartS == nil:
		return "not started", pn.Theme.Muted
	case !t.Running(flow.Flow):
		return "ended", pn.Theme.Muted
	case path[len(path)-1] == flow.To:
		return watch.Plural(len(path)-1, "hop"), pn.Theme.Muted
	}
	return "no route", pn.Theme.Danger
}

func (pn *panel) entryColour(e *watch.Entry) assets.Colour {
	switch e.Kind {
	case netstack.PacketDropped, netstack.NodeDied:
		return pn.Theme.Danger
	case netstack.LinkBroken:
		return pn.Theme.Warning
	case netstack.ControlSent:
		return pn.Theme.Reply
	}
	return pn.Theme.Text
}

// drawEvents lists entries. A click on one selects its packet, or else its node.
func (pn *panel) drawEvents(area paint.Rect, entries []watch.Entry, withNode bool) {
	c := &pn.Canvas
	if pn.cursorMovingOver(area) && pn.listedEvents != nil {
		entries = pn.listedEvents
	}
	pn.listedEvents = entries
	if len(entries) == 0 {
		pn.Paragraph(&area, "Nothing has happened yet.", widget.SmallFont, pn.Theme.Muted, 1)
		return
	}
	clockWidth := c.Width(clockText(pn.session.Now()), widget.SmallFont)
	for i, row := range pn.Rows(area, &pn.eventList, len(entries), rowHeight) {
		e := &entries[i]
		if pn.HoverRow(row) {
			pn.highlight.event = e
		}
		if pn.Clicked(row) {
			thing := field.NodeThing(e.Node)
			if e.Packet != 0 {
				thing = field.PacketThing(e.Packet, e.Flow)
			}
			pn.Later = func() { pn.choose(thing) }
		}
		c.Text(row.CutLeft(clockWidth), clockText(e.At), widget.SmallFont, pn.Theme.Muted, paint.Right)
		row.CutLeft(10)
		if e.Repeats > 0 {
			row.CutRight(c.Text(row, fmt.Sprint("×", e.Repeats+1), widget.SmallFont, pn.Theme.Muted, paint.Right) + 6)
		}
		text := e.What()
		if withNode {
			text = fmt.Sprint("node ", e.Node, " ", text)
		}
		c.Text(row, text, widget.SmallFont, pn.entryColour(e), paint.Left)
	}
}

func (pn *panel) nextNode(forward bool) action {
	step, name, key := 1, "Select the next node", widget.Tab
	if !forward {
		step, name, key = -1, "Select the previous node", widget.Shift+widget.Tab
	}
	return action{name, keys(key), func() {
		t := pn.session.State()
		present, i := t.Present(), 0
		if len(present) == 0 {
			return
		}
		if selected := pn.selection(); selected.Kind == field.Node {
			i = (slices.Index(present, selected.Node) + step + len(present)) % len(present)
		}
		pn.choose(field.NodeThing(present[i]))
		pn.stage.camera.Reveal(pn.stage.views[0].Area, t.Position(present[i]))
	}}
}

func (pn *panel) nextFlow() action {
	return action{"Select the next flow", keys("j"), func() {
		next, flows := 0, pn.session.State().FlowCount()
		if selected := pn.selection(); selected.Kind > field.Node {
			next = (int(selected.Flow) + 1) % flows
		}
		if flows > 0 {
			pn.choose(field.FlowThing(netstack.FlowID(next)))
		}
	}}
}
