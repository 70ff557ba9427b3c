package netstack

import "manetsim/world"

// Layout is what a level says about its network before the run begins.
type Layout struct {
	Nodes  int // the ids run from 0 to Nodes-1, with the nodes that the level's commands add
	Flows  int // likewise
	Field  world.Rect
	Config Config
}

// CheckNodes returns an error for the key of a parameter if one of its ids is not a node.
func (l Layout) CheckNodes(key string, ids ...NodeID) error {
	for _, id := range ids {
		if id < 0 || int(id) >= l.Nodes {
			return world.BadSetting(key, "there is no node %d; the ids run from 0 to %d", id, l.Nodes-1)
		}
	}
	return nil
}

// LayoutValidator is Parameters that can only be judged once the nodes are known, such as a list of node ids.
type LayoutValidator interface {
	// ValidateLayout is called when a level is loaded. An error from world.BadSetting gets the line of its key.
	ValidateLayout(Layout) error
}

// Warner is Parameters that can be valid and still a poor choice.
type Warner interface {
	// Warnings returns a sentence for each such setting. The commands and the app show them.
	Warnings() []string
}

// TableSizer is Parameters of a protocol whose tables grow with the whole network. A level that may
// not fit in memory then gets a warning before it starts.
type TableSizer interface {
	// TableBytes estimates the memory of one node's tables among some nodes, all connected.
	TableBytes(nodes int) int64
}
