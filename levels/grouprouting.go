package levels

import (
	"fmt"
	"strings"

	"manetsim/entities"
	"manetsim/levels/document"
	"manetsim/netstack"
)

// groupRouting is what it takes to read a group's routing table over the level's.
type groupRouting struct {
	level     routingTable
	protocol  netstack.Protocol
	preset    netstack.Preset
	protocols netstack.Protocols
}

// resolve returns a group's routing, or nil if that is the level's. It also returns the table in a
// form that needs nothing but the level's parameters for its own protocol, which is all that a replay keeps.
func (g *groupRouting) resolve(table routingTable) (*netstack.Routing, string, error) {
	protocol, err := table.protocol(g.protocols, g.protocol.Name)
	if err != nil {
		return nil, "", err
	}
	parameters, err := readRouting(protocol, g.preset, g.protocols, g.level, table)
	switch {
	case err != nil:
		return nil, "", err
	case protocol.Name != g.protocol.Name:
		// The name is one word, so it is a sound path.
		table.Value, _ = table.With(protocol.Name, document.Encode(parameters))
	case table.Child(protocol.Name) == nil && table.Child(protocol.Base) == nil:
		return nil, table.String(), nil
	}
	routing := &netstack.Routing{Protocol: protocol.Name, Parameters: parameters}
	if family := g.protocols.Family(protocol); family != g.protocols.Family(g.protocol) {
		routing.Family = family
	}
	return routing, table.String(), nil
}

// readGroups reports the faults of the groups' routing tables while their lines are still known.
func (f *file) readGroups(root *document.Value) error {
	paths := []string{everyNodeKey}
	for path, group := range f.NodeGroups() {
		if group.Routing != "" {
			paths = append(paths, path)
		}
	}
	for _, path := range paths {
		table := routingTable{root, path + ".routing"}
		for key := range strings.SplitSeq(table.path, ".") {
			table.Value = table.Child(key)
		}
		if table.Value == nil || table.Kind != document.Table {
			continue
		}
		if _, _, err := f.groups.resolve(table); err != nil {
			return err
		}
	}
	return nil
}

// deployGroups gives each group its Router, one for all that have the same table, and lets every
// protocol see the nodes.
func (f *file) deployGroups(root *document.Value) error {
	layout := f.Layout()
	if err := validateLayout(f.Parameters, "routing."+f.Protocol.Name, layout); err != nil {
		return root.Locate("", err)
	}
	known := map[string]entities.Equipment{"": {}}
	for path, group := range f.NodeGroups() {
		written := group.Routing
		if _, done := known[written]; !done {
			if err := f.groups.deploy(&group.Equipment, path, layout); err != nil {
				return root.Locate("", err)
			}
			if same, isKnown := known[group.Routing]; isKnown {
				group.Router = same.Router
			}
			known[written], known[group.Routing] = group.Equipment, group.Equipment
		}
		group.Routing, group.Router = known[written].Routing, known[written].Router
		if err := group.CheckRouting(f.Parameters); err != nil {
			return root.Locate("", prefixKey(path, err))
		}
	}
	return nil
}

func (g *groupRouting) deploy(e *entities.Equipment, path string, layout netstack.Layout) (err error) {
	table := routingTable{document.ParseValue(e.Routing, document.Origin{Source: "command"}), path + ".routing"}
	if table.Kind != document.Table {
		return fmt.Errorf("%s must be a table, not %v", table.path, table.Kind)
	}
	e.Router, e.Routing, err = g.resolve(table)
	if err != nil || e.Router == nil {
		return err
	}
	return validateLayout(e.Router.Parameters, table.path+"."+e.Router.Protocol, layout)
}

// Apply is Simulation.Apply, which also takes nodes that have a routing table of their own.
func (r *Run) Apply(c *entities.Command) error {
	if g := c.Nodes; c.Do == entities.AddNode && g != nil && g.Routing != "" && r.Level.groups != nil {
		layout := r.Level.Layout()
		layout.Nodes = max(layout.Nodes, len(r.Network().Nodes())+g.Size())
		c.Nodes = new(*g) // the caller's may be shared with another run
		if err := r.Level.groups.deploy(&c.Nodes.Equipment, "nodes", layout); err != nil {
			return err
		}
	}
	return r.Simulation.Apply(c)
}
