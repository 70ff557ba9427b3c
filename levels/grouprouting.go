package levels

import (
	"fmt"
	"strings"

	"manetsim/entities"
	"manetsim/levels/document"
	"manetsim/netstack"
)

// groupRouting holds the level's routing settings, which a group's own routing table is laid over.
type groupRouting struct {
	level     routingTable
	protocol  netstack.Protocol
	preset    netstack.Preset
	protocols netstack.Protocols
}

// resolve returns a group's routing, or nil if it is the same as the level's. It also returns the table
// as text. A replay keeps only the parameters of the level's own protocol, so that text lists all the
// parameters if the group runs another protocol.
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
		// The name is one word, so With cannot fail.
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

// deployGroups gives each group its Router. Groups with the same table share one. It also lets each
// protocol check its parameters against the nodes.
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

// Apply gives a command to the running world. Unlike Simulation.Apply, it can add nodes that have routing settings of their own.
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
