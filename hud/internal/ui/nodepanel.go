package ui

import (
	"fmt"
	"math"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/netstack"
)

// nodePanel inspects a node.
type nodePanel struct {
	*panel
	table    int // of the node's, modulo their number
	lastList widget.Scroller
}

func (np *nodePanel) drawNodePanel(area paint.Rect, id netstack.NodeID) {
	c, t := &np.Canvas, np.session.State()
	node, details := t.Status(id), t.Details(id)
	row := np.panelTitle(&area, fmt.Sprint("Node ", id), np.Theme.Text)
	np.control(row.CutRight(28), np.nextNode(true), icon(assets.StepOn), widget.Flat)
	np.control(row.CutRight(28), np.nextNode(false), icon(assets.StepBack), widget.Flat)
	np.control(row.CutRight(32), np.editor.drainSelected(), icon(assets.Battery), widget.Flat)
	if node.Alive {
		np.control(row.CutRight(32), np.editor.switchSelected(), icon(assets.Power), widget.Flat)
		text, ink := t.Group(id).Name, np.Theme.Muted
		if kind := node.Misbehaviour; kind != "" {
			text, ink = string(kind), np.Theme.Danger
		} else if node.Asleep {
			text = "asleep"
		}
		c.Text(row, text, widget.BodyFont, ink, paint.Left)
	} else {
		np.control(row.CutRight(32), np.editor.switchSelected(), icon(assets.Power), widget.Lit)
		c.Text(row, "off", widget.StrongFont, np.Theme.Danger, paint.Left)
	}
	np.drawBattery(&area, node, details)
	reach, sense := t.Ranges(id)
	np.Explain(paint.Box(area.Centre().X, area.Y, area.W/4, 50), "This range counts only the path loss. The carrier-sense range is "+amount(float64(sense), " m"), "")
	at := t.Position(id)
	np.tiles(&area, figure{"position", fmt.Sprintf("%.0f, %.0f", at.X, at.Y)}, figure{"speed", amount(details.Velocity.Length(), " m/s")},
		figure{"range", amount(float64(reach), " m")}, figure{"queue", fmt.Sprintf("%d / %d", node.Queued, details.QueueLimit)})

	events := area.CutBottom(28 + rowHeight*math.Floor(area.H*0.3/rowHeight))
	np.drawTables(area)
	np.Heading(&events, "Recent events")
	np.drawEvents(events, details.Recent, false)
}

func (np *nodePanel) drawBattery(area *paint.Rect, node watch.Status, details watch.Details) {
	c, charge, capacity := &np.Canvas, node.Charge, details.Capacity
	drain, row := details.Drain, area.CutTop(22)
	use := "uses " + amount(1000*float64(drain), " mW")
	if !node.HasBattery {
		c.Text(row, "No battery", widget.SmallFont, np.Theme.Text, paint.Left)
		c.Text(row, use, widget.SmallFont, np.Theme.Muted, paint.Right)
		return
	}
	left := charge * float64(capacity)
	if drain > 0 {
		use += " · " + spanText(left/float64(drain)) + " left"
	}
	row.CutLeft(c.Text(row, amount(left, " of ")+amount(float64(capacity), " J"), widget.SmallFont, np.Theme.Text, paint.Left) + 6)
	c.Text(row, use, widget.SmallFont, np.Theme.Muted, paint.Right)
	bar := area.CutTop(12).Inset(0, 3)
	c.Rounded(bar, 3, np.Theme.Hover)
	c.Rounded(bar.CutLeft(bar.W*charge), 3, np.Theme.Energy(charge))
}

// drawTables draws a tab for each table that the router describes. Below them comes the chosen
// table, and then as many of the others as have room.
func (np *nodePanel) drawTables(area paint.Rect) {
	tables := np.inspection.Tables
	if len(tables) == 0 { // the node was selected during this frame
		return
	}
	area.CutTop(4)
	chosen, row := np.table%len(tables), area.CutTop(28)
	for i, table := range tables {
		f := widget.Face{Text: fmt.Sprint(table.Name, "  ", len(table.Rows))}
		width := min(np.FaceWidth(f), area.W)
		if width > row.W {
			row = area.CutTop(28)
		}
		tab, act := row.CutLeft(width).Inset(0, 1), np.nextTable()
		act.do = func() { np.table, np.mainList = i, widget.Scroller{} }
		np.control(tab, act, f, litIf(i == chosen, widget.Flat))
		row.CutLeft(2)
	}
	needs := func(table int) float64 { return tableHeadHeight + rowHeight*float64(max(len(tables[table].Rows), 1)) }
	np.drawTable(area.CutTop(min(needs(chosen), area.H)), chosen, &np.mainList)
	for i := range len(tables) - 1 {
		if next := (chosen + 1 + i) % len(tables); len(tables[next].Rows) > 0 && area.H >= 28+min(needs(next), tableHeadHeight+2*rowHeight) {
			np.Heading(&area, tables[next].Name)
			list := &np.lastList // only the last can be cut short
			if needs(next) <= area.H {
				list = &widget.Scroller{}
			}
			np.drawTable(area.CutTop(min(needs(next), area.H)), next, list)
		}
	}
}

const tableHeadHeight = 24

func (np *nodePanel) drawTable(area paint.Rect, index int, list *widget.Scroller) {
	c, t, table := &np.Canvas, np.Theme, &np.inspection.Tables[index]
	columns := table.Columns
	for _, row := range table.Rows {
		if row.Expires != 0 {
			columns = append(columns[:len(columns):len(columns)], "Left")
			break
		}
	}
	widths, head := np.columnWidths(table, columns, area.W), area.CutTop(tableHeadHeight)
	c.Fill(paint.Box(head.X, head.Bottom()-2, head.W, 1), t.Edge)
	np.drawCells(head, columns, widths, widget.HeadingFont, t.Muted)
	if len(table.Rows) == 0 {
		c.Text(area.CutTop(rowHeight), "This table is empty.", widget.SmallFont, t.Muted, paint.Left)
	}
	for i, r := range np.Rows(area, list, len(table.Rows), rowHeight) {
		row, ink := &table.Rows[i], t.Text
		if np.HoverRow(r) {
			np.highlight.row = row
		}
		if fresh := np.inspection.Freshness(index, i, np.session.Pace()); fresh > 0 {
			c.Rounded(r.Inset(-4, 1), 4, t.Warning.Fade(0.2*fresh))
			c.Fill(paint.Box(r.X-8, r.Y+3, 3, r.H-6), t.Warning.Fade(fresh))
		}
		if row.Inactive {
			ink = t.Muted.Fade(0.8)
		}
		cells := append(make([]string, 0, len(columns)), row.Cells...)
		if row.Expires != 0 && len(cells) == len(table.Columns) {
			cells = append(cells, fmt.Sprintf("%.1f s", max(row.Expires-np.session.Now(), 0).Seconds()))
		}
		np.drawCells(r, cells, widths, widget.SmallFont, ink)
	}
}

// drawCells offers in full any cell that is cut short.
func (np *nodePanel) drawCells(row paint.Rect, cells []string, widths []float64, font assets.Font, ink assets.Colour) {
	for i, text := range cells[:min(len(cells), len(widths))] {
		cell := row.CutLeft(widths[i])
		cell.W -= columnGap
		if np.Canvas.Width(text, font) > cell.W+0.01 {
			np.Explain(cell, text, "")
		}
		np.Canvas.Text(cell, text, font, ink, paint.Left)
	}
}

const columnGap = 7

// columnWidths shares a width out. If there is too little, only the widest columns are cut.
func (np *nodePanel) columnWidths(table *netstack.Table, columns []string, room float64) []float64 {
	const measuredRows = 200
	widths, total := make([]float64, len(columns)), 0.0
	room += columnGap
	for i, name := range columns {
		widths[i] = np.Canvas.Width(name, widget.HeadingFont)
		for _, row := range table.Rows[:min(len(table.Rows), measuredRows)] {
			if i < len(row.Cells) {
				widths[i] = max(widths[i], np.Canvas.Width(row.Cells[i], widget.SmallFont))
			}
		}
		if i == len(table.Columns) {
			widths[i] = np.Canvas.Width("000.0 s", widget.SmallFont)
		}
		widths[i] += columnGap
		total += widths[i]
	}
	for limit := room; total > room && limit > 0; limit-- {
		total = 0
		for i := range widths {
			widths[i] = min(widths[i], limit)
			total += widths[i]
		}
	}
	for i := range widths {
		widths[i] += (room - total) / float64(len(widths))
	}
	return widths
}

func (np *nodePanel) nextTable() action {
	return action{"Show the next table", keys("y"), func() { np.table, np.mainList = np.table+1, widget.Scroller{} }}
}
