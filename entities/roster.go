package entities

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"manetsim/entities/mobility"
	"manetsim/entities/traffic"
	"manetsim/netstack"
	"manetsim/world"
)

// NodeRef names a node by its id, or one or more by their name.
type NodeRef struct {
	ID   netstack.NodeID
	Name string // used in place of ID unless empty
}

// String returns the name or the id.
func (r NodeRef) String() string {
	if r.Name != "" {
		return r.Name
	}
	return strconv.Itoa(int(r.ID))
}

// Names reports whether it refers to any node of a group whose ids begin at first.
// It is not for new code, because only the level loader needs it.
func (r NodeRef) Names(g *NodeGroup, first netstack.NodeID) bool {
	if r.Name != "" {
		return nameKey(r.Name) == nameKey(g.Name)
	}
	return first <= r.ID && int(r.ID-first) < g.Size()
}

// MarshalText writes the form of String.
func (r NodeRef) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText takes a number as an id and anything else as a name.
func (r *NodeRef) UnmarshalText(text []byte) error {
	if id, err := strconv.ParseUint(string(text), 10, 31); err == nil {
		*r = NodeRef{ID: netstack.NodeID(id)}
		return nil
	}
	if len(text) == 0 || numeric(string(text)) {
		return fmt.Errorf("%q is neither a node's id nor a name", text)
	}
	*r = NodeRef{Name: string(text)}
	return nil
}

func numeric(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && strings.ContainsAny(text, "0123456789")
}

// nameKey is the same for names that differ only in letter case or in Unicode normal form.
func nameKey(name string) string { return strings.ToLower(norm.NFC.String(name)) }

// roster knows which nodes and flows exist. It alone decides what may be added, both when a
// level is checked and when a command is given to a running world.
type roster struct {
	field   world.Rect
	config  netstack.Config
	terrain *terrain
	absent  []bool // by id: the node only holds its id
	present int
	named   map[string][]netstack.NodeID
	names   []string // as written, for messages
	flows   int
	traffic []*traffic.Config // by flow
}

func newRoster(s *Scenario) (*roster, *world.SettingError) {
	terrain, err := newTerrain(s)
	return &roster{field: s.Field.Rect(), config: s.Config, terrain: terrain}, err
}

func (r *roster) admitNodes(g *NodeGroup) *world.SettingError {
	if err := r.checkGroup(g); err != nil {
		return err
	}
	key := nameKey(g.Name)
	if g.Name != "" && r.named[key] == nil {
		if r.named == nil {
			r.named = map[string][]netstack.NodeID{}
		}
		r.names = append(r.names, g.Name)
	}
	for range g.Size() {
		absent := g.Joins >= world.Never
		if !absent {
			r.present++
			if g.Name != "" {
				r.named[key] = append(r.named[key], netstack.NodeID(len(r.absent)))
			}
		}
		r.absent = append(r.absent, absent)
	}
	return nil
}

func (r *roster) checkGroup(g *NodeGroup) *world.SettingError {
	area := g.area(r.field)
	switch {
	case len(r.absent)+g.Size() > MaxNodes:
		return fault("count", "that makes more than the limit of %d nodes", MaxNodes)
	case numeric(g.Name):
		return fault("name", "%q would be taken for an id", g.Name)
	case g.At != nil && g.Count != 1:
		return fault("at", "places one node but count is %d; use positions", g.Count)
	case len(g.Positions) > 0 && g.Count != 1 && g.Count != len(g.Positions):
		return fault("count", "is %d but there are %d positions", g.Count, len(g.Positions))
	case area.Min.X > area.Max.X || area.Min.Y > area.Max.Y || !r.field.Contains(area.Min) || !r.field.Contains(area.Max):
		return fault("area", "must be [x0, y0, x1, y1] with x0 <= x1 and y0 <= y1, inside %s", r.describeField())
	case g.Leaves <= g.Joins && g.Joins < world.Never:
		return fault("leaves", "%v is not after joins, %v", g.Leaves, g.Joins)
	case g.placed() && g.Mobility.Model == mobility.RandomWaypoint && g.Mobility.Start == mobility.Steady && g.Mobility.Local == nil:
		return fault("mobility.start", "a steady start draws the positions itself, so it cannot go with at, positions or a grid")
	case g.At != nil && !r.field.Contains(*g.At):
		return r.outside("at", *g.At)
	}
	if err := g.check(r.config); err != nil {
		return err
	}
	if !g.placed() && !r.terrain.hasRoom(area) {
		return fault("area", "is covered by buildings, so there is no room to place the nodes at random; give positions")
	}
	for i, p := range g.Positions {
		if !r.field.Contains(p) {
			return r.outside(fmt.Sprintf("positions.%d", i), p)
		}
	}
	for i, w := range g.Mobility.Waypoints {
		if !r.field.Contains(w.To) {
			return r.outside(fmt.Sprintf("mobility.waypoints.%d.to", i), w.To)
		}
	}
	return nil
}

func (r *roster) outside(key string, p world.Vec) *world.SettingError {
	return fault(key, "[%g, %g] is outside %s", p.X, p.Y, r.describeField())
}

func (r *roster) describeField() string {
	return fmt.Sprintf("the field, which runs from [%g, %g] to [%g, %g]", r.field.Min.X, r.field.Min.Y, r.field.Max.X, r.field.Max.Y)
}

// resolve returns the nodes that the setting of a key refers to.
func (r *roster) resolve(key string, ref NodeRef) ([]netstack.NodeID, *world.SettingError) {
	switch nodes := r.named[nameKey(ref.Name)]; {
	case len(nodes) > 0:
		return nodes, nil
	case ref.Name != "":
		err := fault(key, "no node is named %q", ref.Name)
		err.Given, err.Choices = ref.Name, r.names
		return nil, err
	case ref.ID < 0 || int(ref.ID) >= len(r.absent):
		return nil, fault(key, "there is no node %d; the ids run from 0 to %d", ref.ID, len(r.absent)-1)
	case r.absent[ref.ID]:
		return nil, fault(key, "node %d never joins", ref.ID)
	}
	return []netstack.NodeID{ref.ID}, nil
}

// ends returns whom a group's sources and destinations are picked from. Nil stands for everyone.
func (r *roster) ends(g *FlowGroup) (sources, destinations []netstack.NodeID, err *world.SettingError) {
	if g.From != nil {
		sources, err = r.resolve("from", *g.From)
	}
	if g.To != nil && err == nil {
		destinations, err = r.resolve("to", *g.To)
	}
	return sources, destinations, err
}

func (r *roster) admitFlows(g *FlowGroup) *world.SettingError {
	sources, destinations, err := r.ends(g)
	switch {
	case err != nil:
		return err
	case r.flows+g.Count > MaxFlows:
		return fault("count", "that makes more than the limit of %d flows", MaxFlows)
	case g.PacketRate(r.config.IP) > traffic.MaxPacketRate:
		return fault("size", "split into packets, these messages pass the limit of %.0f packets a second", traffic.MaxPacketRate)
	case g.Count > 0 && r.present < 2:
		return fault("count", "a flow needs two nodes, and there is one")
	case len(sources) == 1 && len(destinations) == 1 && sources[0] == destinations[0]:
		return fault("to", "node %d cannot send to itself", sources[0])
	}
	r.flows += g.Count
	for range g.Count {
		r.traffic = append(r.traffic, &g.Config)
	}
	return nil
}

func (r *roster) admitOrder(flow netstack.FlowID, order *traffic.Order) *world.SettingError {
	changed := *r.traffic[flow]
	changed.Schedule = &[]traffic.Order{*order}
	if changed.PacketRate(r.config.IP) > traffic.MaxPacketRate {
		return fault("size", "split into packets, these messages pass the limit of %.0f packets a second", traffic.MaxPacketRate)
	}
	return changed.CheckOrder(order)
}
