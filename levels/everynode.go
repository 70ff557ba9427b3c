package levels

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"manetsim/entities"
	"manetsim/levels/document"
	"manetsim/world"
)

const everyNodeKey = "every_node"

// placementKeys say how many nodes a group has and where they begin, which a movement file decides.
var placementKeys = []string{"count", "at", "positions", "placement", "columns", "scatter", "area"}

// withEveryNode returns the document with the keys of every_node in each group of nodes, also those that commands add.
func (s Source) withEveryNode() (*document.Value, error) {
	every := s.root.Child(everyNodeKey)
	if every == nil {
		return s.root, nil
	}
	if every.Kind != document.Table {
		return nil, every.Errorf(everyNodeKey, "must be a table with the keys of [[nodes]], for example every_node.battery = 50")
	}
	fill := func(group *document.Value) *document.Value {
		if group.Kind != document.Table {
			return group // Decode reports this fault later
		}
		return group.WithFallback(every)
	}
	root := changeChild(s.root, "nodes", eachItem(fill))
	return changeChild(root, "commands", eachItem(func(command *document.Value) *document.Value {
		return changeChild(command, "nodes", fill)
	})), nil
}

type change func(*document.Value) *document.Value

func changeChild(table *document.Value, key string, how change) *document.Value {
	child := table.Child(key)
	return eachItem(func(item *document.Value) *document.Value {
		if item == child {
			return how(item)
		}
		return item
	})(table)
}

func eachItem(how change) change {
	return func(v *document.Value) *document.Value {
		changed := *v
		changed.Items = make([]*document.Value, len(v.Items))
		for i, item := range v.Items {
			changed.Items[i] = how(item)
		}
		return &changed
	}
}

// configureImported gives each node of a movement file the settings of the level's group that has the same id.
// Nodes beyond the level's groups get those of every_node.
func (s Source) configureImported(f *file, imported []entities.NodeGroup) error {
	var every entities.NodeGroup
	every.SetDefaults()
	if f.EveryNode != nil {
		for _, key := range placementKeys {
			if given := f.EveryNode.Child(key); given != nil {
				return given.Errorf(everyNodeKey+"."+key, "has no meaning here, because %s places the nodes", f.Movement)
			}
		}
		if err := document.Decode(f.EveryNode, everyNodeKey, &every); err != nil {
			return err
		}
	}
	rest := imported
	for _, g := range f.Nodes {
		size := min(g.Size(), len(rest))
		copySettings(rest[:size], g)
		rest = rest[size:]
	}
	copySettings(rest, every)
	for i := range imported {
		g := &imported[i]
		if f.EveryNode.Child("mobility") != nil {
			g.Mobility = every.Mobility
		}
		g.Joins, g.Leaves = max(g.Joins, every.Joins), min(g.Leaves, every.Leaves)
		if g.Leaves <= g.Joins && every.Leaves > every.Joins {
			g.Joins = world.Never // its time in the movement file does not overlap that of every_node
		}
	}
	if key := s.keyForSomeNodes(); key != "" && len(rest) > 0 {
		f.Warnings = append(f.Warnings, fmt.Sprintf("nodes gives %s to only the first %d of the %d nodes of %s, because each node of a movement file is a group of its own; "+
			"to give it to all of them, set every_node.%[1]s", key, len(imported)-len(rest), len(imported), f.Movement))
	}
	return nil
}

func copySettings(nodes []entities.NodeGroup, like entities.NodeGroup) {
	for i, own := range nodes {
		g := &nodes[i]
		*g = like
		g.Name = cmp.Or(like.Name, own.Name)
		g.Count, g.Placement, g.Mobility, g.Joins, g.Leaves = own.Count, own.Placement, own.Mobility, own.Joins, own.Leaves
	}
}

// keyForSomeNodes returns a key of the last group that the nodes after it do not get from every_node, or "".
func (s Source) keyForSomeNodes() string {
	nodes := s.root.Child("nodes")
	if nodes == nil || len(nodes.Items) == 0 {
		return ""
	}
	notCarried := slices.Concat(placementKeys, []string{"name", "mobility", "joins", "leaves"})
	for _, key := range nodes.Items[len(nodes.Items)-1].Without(notCarried...).Keys {
		if s.root.Child(everyNodeKey).Child(key) == nil {
			return strings.ToLower(key)
		}
	}
	return ""
}
