package watch

import (
	"cmp"
	"slices"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/netstack"
)

// Marking is the text and the colour that a level, or the script behind it, has given a node.
type Marking struct{ Text, Colour string }

// markings follows a level's labels.
type markings struct {
	applied int
	byNode  []Marking
	caption string
}

func (t *Track) applyLabels() *markings {
	m := &t.markings
	for ; m.applied < len(t.Level.Labels) && t.Level.Labels[m.applied].At <= t.Now(); m.applied++ {
		label := &t.Level.Labels[m.applied]
		if label.Node == nil {
			m.caption = *cmp.Or(label.Text, &m.caption)
		} else if *label.Node < entities.MaxNodes {
			node := grown(&m.byNode, *label.Node)
			*node = Marking{*cmp.Or(label.Text, &node.Text), *cmp.Or(label.Colour, &node.Colour)}
		}
	}
	return m
}

// Marking returns how a node is labelled now.
func (t *Track) Marking(id netstack.NodeID) Marking { return t.applyLabels().of(id) }

func (m *markings) of(id netstack.NodeID) Marking {
	if int(id) < len(m.byNode) {
		return m.byNode[id]
	}
	return Marking{}
}

// Caption returns the latest label that is about the whole run.
func (t *Track) Caption() string { return t.applyLabels().caption }

// labelsFromNow returns the level's labels for a run that begins now.
func (t *Track) labelsFromNow() []levels.Label {
	labels := slices.Clone(t.Level.Labels)
	for i := range labels {
		labels[i].At = t.fromNow(labels[i].At, 0)
	}
	return labels
}
