package watch

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// MinChance is the chance of delivery below which two nodes are not shown as linked.
const MinChance = 0.05

// Ranges returns how far a node's frames are decoded and how far they are sensed, by the path loss alone.
func (t *Track) Ranges(id netstack.NodeID) (receive, sense world.Metres) {
	return t.Network().Nodes()[id].Ranges()
}

// Chance returns how likely one node is to decode another's data, with nothing else on the air.
func (t *Track) Chance(from, to netstack.NodeID) float64 {
	return t.Network().Chance(from, to, t.Network().Nodes()[from].MAC().DataRate)
}

// Range returns how far the frames of the level's radio are decoded, by the path loss alone.
func (t *Track) Range() world.Metres {
	receive, _ := t.Network().Ranges()
	return receive
}

// Senses reports whether a node is near enough for its frames to disturb another.
func (s State) Senses(from, to netstack.NodeID) bool {
	_, sense := s.Ranges(from)
	return s.Position(from).Distance(s.Position(to)) <= sense
}

// Linked returns a function that reports whether one node's data has at least MinChance at another.
func (s State) Linked() func(from, to netstack.NodeID) bool {
	if s.Circular() {
		return func(from, to netstack.NodeID) bool { return s.Position(from).Distance(s.Position(to)) <= s.Range() }
	}
	return func(from, to netstack.NodeID) bool {
		return slices.ContainsFunc(s.LinksOf(from, new(1)), func(l Link) bool { return l.To == to })
	}
}

// Listening reports whether a node's radio is on.
func (t *Track) Listening(id netstack.NodeID) bool {
	node := t.Network().Nodes()[id]
	return node.Alive() && !node.Asleep()
}

// Open reports whether nothing but distance decides what a radio reaches.
func (t *Track) Open() bool {
	r := &t.Level.Radio
	return !t.hasWalls() && r.Shadowing == 0 && cmp.Or(r.Fading, radio.NoFading) == radio.NoFading && r.RateThresholds == nil && r.NoiseFloor == nil
}

func (t *Track) hasWalls() bool {
	for range t.Walls() {
		return true
	}
	return len(t.Buildings()) > 0
}

// Circular reports whether any two nodes are linked exactly when they are within the level's range.
func (t *Track) Circular() bool {
	nodes := t.Network().Nodes()
	return t.Open() && !slices.ContainsFunc(nodes, func(n *netstack.Node) bool { return *n.Radio() != *nodes[0].Radio() }) &&
		(len(nodes) == 0 || t.Network().Range(0, 0) == t.Range())
}

// Link is a node's way to a neighbour, with the chance of delivery each way.
type Link struct {
	To           netstack.NodeID
	Chance, Back float64
}

// OneWay reports whether the neighbour hears the node well and cannot answer.
func (l Link) OneWay() bool { return l.Chance >= 0.5 && l.Back < MinChance }

// linkCache spreads the work of finding links over several frames when there are many.
type linkCache struct {
	byNode []cachedLinks
	near   []netstack.NodeID
}

type cachedLinks struct {
	links []Link
	at    moment
	known bool
}

// LinksOf returns a node's links. While the budget, in pairs of nodes, lasts they are exact. After
// that they may be up to half a second old.
func (t *Track) LinksOf(id netstack.NodeID, budget *int) []Link {
	cached, now := grown(&t.linkCache.byNode, id), t.moment()
	recent := cached.known && cached.at.commands == now.commands && now.now-cached.at.now < world.Second/2
	if recent && (cached.at == now || *budget <= 0) {
		return cached.links
	}
	*cached = cachedLinks{t.appendLinks(cached.links[:0], id, budget), now, true}
	return cached.links
}

// appendLinks works out a node's links, and takes the pairs that it examines from a budget.
func (t *Track) appendLinks(links []Link, id netstack.NodeID, budget *int) []Link {
	network := t.Network()
	t.linkCache.near = network.AppendReachable(t.linkCache.near[:0], id, network.Nodes()[id].Radio().TxPower)
	slices.Sort(t.linkCache.near)
	*budget -= len(t.linkCache.near)
	for _, to := range t.linkCache.near {
		if chance := t.Chance(id, to); chance >= MinChance && t.Has(to) {
			links = append(links, Link{to, chance, t.Chance(to, id)})
		}
	}
	return links
}

// Contour is the edge of the area in which a node's frames have at least some chance.
type Contour struct {
	Chance float64
	Label  string // empty if it is the only one
	Points []world.Vec
}

type coverage struct {
	node     netstack.NodeID
	at       moment
	contours []Contour
}

// Coverage returns where a node's data can be decoded by the level's radio: one contour, or if
// there is shadowing or fading one each for a poor, an even and a good chance. If slow frames reach
// further than fast ones, broadcasts have one more.
func (t *Track) Coverage(id netstack.NodeID) []Contour {
	if c := &t.coverage; c.contours != nil && c.node == id && c.at == t.moment() {
		return c.contours
	}
	chances := []float64{0.1, 0.5, 0.9}
	if network := t.Network(); network.RangeAtChance(id, 0.1) == network.RangeAtChance(id, 0.9) {
		chances = []float64{0.5}
	}
	var contours []Contour
	rates := t.Network().Nodes()[id].MAC()
	for _, chance := range chances {
		contours = append(contours, Contour{chance, fmt.Sprintf("%.0f%%", 100*chance), t.contour(id, rates.DataRate, chance)})
	}
	if len(contours) == 1 {
		contours[0].Label = ""
	}
	if t.Level.Radio.RateThresholds != nil && rates.Model == mac.DCF && rates.BasicRate != rates.DataRate {
		contours[0].Label = cmp.Or(contours[0].Label, "data")
		contours = append(contours, Contour{0.5, "broadcasts", t.contour(id, rates.BasicRate, 0.5)})
	}
	t.coverage = coverage{id, t.moment(), contours}
	return contours
}

// contour searches along rays, on each of which the chance can only fall.
func (t *Track) contour(id netstack.NodeID, rate mac.Mbps, chance float64) (points []world.Vec) {
	const halvings = 10
	network, rays := t.Network(), 72
	if t.hasWalls() {
		rays = 360
	}
	from, farthest := network.Nodes()[id].Position(), 1.01*float64(network.RangeAtChance(id, chance))
	for ray := range rays {
		sin, cos := math.Sincos(2 * math.Pi * (float64(ray) + 0.5) / float64(rays))
		direction, inside, outside := world.Vec{X: cos, Y: sin}, 0.0, farthest
		for range halvings {
			if middle := (inside + outside) / 2; network.ChanceAt(id, from.Add(direction.Scale(middle)), rate) >= chance {
				inside = middle
			} else {
				outside = middle
			}
		}
		points = append(points, from.Add(direction.Scale(inside)))
	}
	return points
}
