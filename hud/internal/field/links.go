package field

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"manetsim/assets"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/watch"
	"manetsim/netstack"
)

// links finds the pairs in range with a grid over the pane. The world's own index is left alone,
// because asking it can rebuild it.
type links struct {
	first []netstack.NodeID // by cell
	next  []netstack.NodeID // by node: another in its cell
	pairs [][2]netstack.NodeID

	turn      int // where among the visible nodes the next frame begins to find irregular links
	irregular []irregularLink
}

// maxLinks is the most links that are drawn, because more cannot be told apart.
const maxLinks = 12_000

// find reports false if there are too many.
func (l *links) find(v *View) bool {
	l.pairs = l.pairs[:0]
	if v.Area.W <= 0 || v.Area.H <= 0 { // the bars fill a tiny window
		return true
	}
	area := v.Area.Inset(-v.reach, -v.reach)
	side := max(v.reach, area.W/200, area.H/200)
	columns := int(area.W/side) + 3
	l.first, l.next = l.first[:0], append(l.next[:0], make([]netstack.NodeID, len(v.places))...)
	for range columns * (int(area.H/side) + 3) {
		l.first = append(l.first, netstack.NoNode)
	}
	for _, id := range v.State.Present() {
		at := v.places[id]
		if !area.Contains(at) || !v.State.Listening(id) {
			continue
		}
		cell := (int((at.Y-area.Y)/side)+1)*columns + int((at.X-area.X)/side) + 1
		for _, row := range [3]int{cell - columns, cell, cell + columns} {
			for _, other := range l.first[row-1 : row+2] {
				for ; other != netstack.NoNode; other = l.next[other] {
					if at.Distance(v.places[other]) <= v.reach {
						l.pairs = append(l.pairs, [2]netstack.NodeID{other, id})
					}
				}
			}
		}
		if len(l.pairs) > maxLinks {
			return false
		}
		l.next[id], l.first[cell] = l.first[cell], id
	}
	return true
}

func (v *View) drawLinks() {
	if !v.shows(Links) {
		return
	}
	draw := v.drawIrregularLinks
	if v.circular {
		draw = v.drawCircularLinks
	}
	if !draw() {
		v.label(label{rank: rankFocus, at: paint.Pt(v.Area.Centre().X, v.Area.Bottom()-4), text: "Zoom in to see the links", colour: v.Theme.Muted})
	}
	if id := v.Selected.Node; v.Selected.Kind == Node && v.State.Listening(id) {
		v.drawOwnLinks(id)
	}
}

// linkStrength returns the opacity of links. It falls as the links per node grow, so that a dense network stays readable.
func (v *View) linkStrength(links int) float64 {
	return min(0.75/math.Sqrt(max(float64(links)/float64(max(len(v.visible), 1)), 1)), 0.55)
}

func (v *View) drawCircularLinks() (drawn bool) {
	if !v.links.find(v) {
		return false
	}
	strength := v.linkStrength(len(v.links.pairs))
	for _, pair := range v.links.pairs {
		a, b := v.places[pair[0]], v.places[pair[1]]
		margin := min(4*(1-a.Distance(b)/v.reach), 1) // fades as it is about to break
		v.canvas.Line(a, b, paint.Pen{Width: 1, Colour: v.Theme.Link.Fade(strength * (0.45 + 0.55*margin))})
	}
	return true
}

// irregularLink is a link that depends on more than distance: on walls, fading or different radios.
type irregularLink struct {
	from netstack.NodeID
	watch.Link
}

// findIrregular lists each link once, and reports false if there are too many.
func (l *links) findIrregular(v *View) bool {
	const pairsPerFrame = 20_000
	budget, first := pairsPerFrame, l.turn
	l.irregular = l.irregular[:0]
	for i := range v.visible {
		id := v.visible[(first+i)%len(v.visible)]
		if !v.State.Listening(id) {
			continue
		}
		if budget > 0 {
			l.turn = (first + i + 1) % len(v.visible)
		}
		for _, link := range v.State.LinksOf(id, &budget) {
			listedThere := link.To < id && link.Back >= watch.MinChance && v.inView(link.To)
			if v.State.Listening(link.To) && !listedThere {
				l.irregular = append(l.irregular, irregularLink{id, link})
			}
		}
		if len(l.irregular) > maxLinks {
			return false
		}
	}
	// In one order, so that a paused picture stays the same.
	slices.SortFunc(l.irregular, func(a, b irregularLink) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.To, b.To)) })
	return true
}

func (v *View) drawIrregularLinks() (drawn bool) {
	if len(v.visible) > maxLinks/3 || !v.links.findIrregular(v) {
		return false
	}
	strength := v.linkStrength(len(v.links.irregular))
	for _, link := range v.links.irregular {
		if link.OneWay() {
			v.drawOneWay(link.from, link.To, v.Theme.Warning.Fade(1.2*strength))
			continue
		}
		chance := (link.Chance + link.Back) / 2
		pen := paint.Pen{Width: 0.75 + 0.75*math.Round(2*chance)/2, Colour: v.Theme.Link.Fade(1.4 * strength * (0.12 + 0.88*chance))}
		v.canvas.Line(v.places[link.from], v.places[link.To], pen)
	}
	return true
}

// drawOneWay bends its arrow, which would otherwise hide under the links of any nodes between its ends.
func (v *View) drawOneWay(from, to netstack.NodeID, colour assets.Colour) {
	const pieces, bend = 8, 0.2
	a, b := v.places[from], v.places[to]
	control := a.Towards(b, 0.5).Out(a.Bearing(b)-math.Pi/2, bend*a.Distance(b))
	a, b = a.Out(a.Bearing(control), v.radius+1), b.Out(b.Bearing(control), v.radius+3)
	v.path = v.path[:0]
	for i := range pieces {
		share := float64(i) / pieces
		v.path = append(v.path, a.Towards(control, share).Towards(control.Towards(b, share), share))
	}
	pen := paint.Pen{Width: 1.25, Colour: colour}
	v.canvas.Path(v.path, pen)
	v.arrow(v.path[pieces-1], b, pen)
	v.canvas.Sprite(assets.Chevron, v.path[pieces/2], min(1.2*v.radius+4, 16), a.Bearing(b), colour)
}

// drawOwnLinks highlights the selected node's links, each with its chance unless that is nearly 100%.
func (v *View) drawOwnLinks(id netstack.NodeID) {
	const maxLabelled = 16
	accent := v.Theme.Accent
	if v.circular {
		v.drawLinksFrom(v.places[id], id, paint.Pen{Width: 1, Colour: accent.Fade(0.55)})
		return
	}
	links := v.State.LinksOf(id, new(1))
	for _, link := range links {
		switch {
		case !v.State.Listening(link.To):
			continue
		case link.OneWay():
			v.drawOneWay(id, link.To, v.Theme.Warning)
		default:
			v.canvas.Line(v.places[id], v.places[link.To], paint.Pen{Width: 1.5, Colour: accent.Fade(0.15 + 0.6*link.Chance)})
		}
		if link.Chance < 0.995 && len(links) <= maxLabelled {
			v.label(label{rank: rankMessage, at: v.places[id].Towards(v.places[link.To], 0.65), text: fmt.Sprintf("%.0f%%", 100*link.Chance), colour: v.Theme.Text})
		}
	}
}

// drawLinksFrom joins a point to the living nodes in range of it, except one.
func (v *View) drawLinksFrom(from paint.Point, except netstack.NodeID, pen paint.Pen) {
	for _, id := range v.State.Present() {
		if id != except && v.State.Listening(id) && v.places[id].Distance(from) <= v.reach {
			v.canvas.Line(from, v.places[id], pen)
		}
	}
}
