package levels

import (
	"fmt"

	"manetsim/netstack"
	"manetsim/world"
)

// Label changes how the app shows a node from a time on. It has no effect on the run.
type Label struct {
	At     world.Time       `toml:"at" min:"0s" doc:"The time from which the label is shown"`
	Node   *netstack.NodeID `toml:"node" min:"0" doc:"The node's id. If it is left out, the text is a caption for the whole field"`
	Text   *string          `toml:"text" doc:"The text that is shown beside the node. An empty text removes the label"`
	Colour *string          `toml:"colour" doc:"A name such as red, or #rrggbb. Any other text gives the node its usual colour"`
}

func (l *Level) checkLabels() error {
	for i := 1; i < len(l.Labels); i++ {
		if at, before := l.Labels[i].At, l.Labels[i-1].At; at < before {
			return world.BadSetting(fmt.Sprintf("labels.%d.at", i), "%v is before the label above it, at %v; list the labels in order of time", at, before)
		}
	}
	return nil
}
