package levels

import (
	"fmt"
	"slices"
	"strings"

	"manetsim/entities"
	"manetsim/world"
)

// Note is one step of a lesson, which the app shows when its time has come. Notes never change a run.
type Note struct {
	Text string `toml:"text" required:"true" doc:"What the note says, in a few sentences"`

	At    world.Time        `toml:"at" min:"0s" doc:"The earliest time at which the note is shown. A note never comes before the note above it"`
	On    string            `toml:"on" selects:"true" oneof:"time,sent,forwarded,delivered,dropped,control,route,link-broken,died,counted" doc:"The kind of event that the note waits for after that time"`
	Node  *entities.NodeRef `toml:"node" for:"sent,forwarded,delivered,dropped,control,route,link-broken,died,counted" doc:"Wait for an event at this node only"`
	Named string            `toml:"named" for:"dropped,control,counted" doc:"Wait only for this cause of a drop, this type of routing message or this count"`
	After world.Time        `toml:"after" min:"0s" doc:"How long the note waits after its event"`

	Pause   bool              `toml:"pause" doc:"Pause the run until the reader continues"`
	Speed   *float64          `toml:"speed" min:"0.001" max:"100" doc:"The playback speed from this note on, where 1 is real time"`
	Select  *entities.NodeRef `toml:"select" doc:"A node to show in the inspector"`
	Point   *entities.NodeRef `toml:"point" doc:"A node to point at"`
	PointAt *world.Vec        `toml:"point_at" excludes:"point" unit:"m" doc:"[x, y] of a place to point at"`
	Show    string            `toml:"show" oneof:"field,air,packet,settings" doc:"air opens the sequence chart, packet selects the packet of the event, and settings opens the settings"`
	Compare string            `toml:"compare" doc:"A second protocol to run beside the level's own, from this note on"`
}

// SetDefaults resets the note to one that pauses the run at its time.
func (n *Note) SetDefaults() { *n = Note{On: "time", Pause: true, Show: "field"} }

// Validate reports a note that cannot be shown.
func (n *Note) Validate() error {
	const mostBytes = 1000
	switch {
	case strings.TrimSpace(n.Text) == "":
		return world.BadSetting("text", "is empty")
	case len(n.Text) > mostBytes:
		return world.BadSetting("text", "is longer than %d bytes; split it into two notes", mostBytes)
	case n.Show == "packet" && !slices.Contains([]string{"sent", "forwarded", "delivered", "dropped"}, n.On):
		return world.BadSetting("show", "there is a packet to show only if on is sent, forwarded, delivered or dropped")
	}
	return nil
}

// checkNotes reports a note about a node that the level never has.
func (l *Level) checkNotes() error {
	if len(l.Notes) == 0 {
		return nil
	}
	groups := slices.Clone(l.Nodes)
	for _, c := range l.Commands {
		if c.Do == entities.AddNode && c.Nodes != nil {
			groups = append(groups, *c.Nodes)
		}
	}
	var names []string
	count := 0
	for _, g := range groups {
		count += g.Size()
		if g.Name != "" {
			names = append(names, g.Name)
		}
	}
	for i, note := range l.Notes {
		for k, ref := range []*entities.NodeRef{note.Node, note.Select, note.Point} {
			key := fmt.Sprintf("notes.%d.%s", i, [...]string{"node", "select", "point"}[k])
			switch {
			case ref == nil:
			case ref.Name == "" && int(ref.ID) >= count:
				return world.BadSetting(key, "there is no node %d; the ids run from 0 to %d", ref.ID, count-1)
			case ref.Name != "" && !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, ref.Name) }):
				return &world.SettingError{Key: key, Cause: fmt.Sprintf("no node is named %q", ref.Name), Given: ref.Name, Choices: names}
			}
		}
	}
	return nil
}
