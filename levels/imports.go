package levels

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"manetsim/levels/document"
	"manetsim/levels/files"
	"manetsim/levels/foreign"
	"manetsim/netstack"
	"manetsim/world"
)

// imports are the keys of a level file that a resolved Level no longer has, because Resolve applies them.
type imports struct {
	EveryNode *document.Value `toml:"every_node" doc:"Takes any key of [[nodes]] and gives it to all nodes, also to those of a movement file. A group's own key wins, unless this one is given with --set"`
	Movement  string          `toml:"movement" doc:"The path of a movement file, from the level's folder. It replaces the field, and says how the nodes move, join and leave. Each node keeps the other settings that the level has for its id"`
	foreign.MovementOptions
	Activity string `toml:"activity" doc:"SUMO's activity file, which says when the nodes of the movement file join and leave"`
	Traffic  string `toml:"traffic" doc:"The path of an ns-2 traffic file, which replaces the flows"`
}

// importFiles puts the contents of the movement and traffic files in the level. It returns the
// function that finds the line of a fault, which may be in one of them.
func (s Source) importFiles(f *file) (locate func(error) error, err error) {
	movement, err := s.importMovement(f)
	if err != nil {
		return nil, err
	}
	lastEvent := movement.Last
	traffic := &foreign.Traffic{}
	if f.Traffic != "" {
		if traffic, err = readImport(s, "traffic", fromWholeText(foreign.ReadTraffic)); err != nil {
			return nil, err
		}
		f.Flows, f.Warnings = traffic.Flows, append(f.Warnings, traffic.Warnings...)
		for _, flow := range f.Flows {
			if len(flow.Orders()) > 0 { // it then has no start of its own
				lastEvent = max(lastEvent, flow.Orders()[0].At)
			} else {
				lastEvent = max(lastEvent, flow.Start.Mean())
			}
		}
	}
	if f.Preset == netstack.NS2 && f.Movement+f.Traffic != "" && s.root.Child("mac").Child("data_rate") == nil {
		f.Warnings = append(f.Warnings, "the ns2 preset sends data at 2 Mb/s, but stock ns-2 sends at 1 Mb/s unless the script sets dataRate_; to get 1 Mb/s, add --set mac.data_rate=1")
	}
	if s.root.Child("duration") == nil {
		const step = 10 * world.Second
		f.Duration = max(f.Duration, lastEvent-lastEvent%step+step)
	}
	if movement.Ends > 0 && f.Duration > movement.Ends+world.Second {
		f.Warnings = append(f.Warnings, fmt.Sprintf("%s ends at %v and the run at %v; after the file's end, the remaining nodes stand still", f.Movement, movement.Ends, f.Duration))
	}
	return func(err error) error {
		var index int
		if setting, ok := errors.AsType[*world.SettingError](err); ok && f.Traffic != "" {
			if n, _ := fmt.Sscanf(setting.Key, "flows.%d", &index); n == 1 {
				return &document.Error{Origin: traffic.Origins[index], Cause: "this flow does not fit the nodes: " + setting.Cause}
			}
		}
		err = s.root.Locate("", err)
		if f.Movement != "" {
			return fmt.Errorf("%w (the field and the %d nodes are those of %s)", err, len(f.Nodes), f.Movement)
		}
		return err
	}, nil
}

// importMovement returns an empty movement if the level names none.
func (s Source) importMovement(f *file) (*foreign.Movement, error) {
	if f.Movement == "" {
		for _, key := range []string{"activity", "presence", "coordinates"} {
			if given := s.root.Child(key); given != nil && given.Text != "" {
				return nil, given.Errorf(key, "needs the movement file that it belongs to; give one with --movement or the key movement")
			}
		}
		return &foreign.Movement{}, nil
	}
	movement, err := readImport(s, "movement", f.Read)
	if err == nil && f.Activity != "" {
		_, err = readImport(s, "activity", fromWholeText(func(path string, text []byte) (bool, error) { return true, movement.ReadActivity(path, text) }))
	}
	if err != nil {
		return nil, err
	}
	f.Warnings = append(f.Warnings, movement.Warnings...)
	err = s.configureImported(f, movement.Nodes)
	f.Nodes, f.Field = movement.Nodes, movement.Field
	return movement, err
}

// readImport reads the file that a key names. A path in a file starts from that file's folder, and
// a path in a flag from the working folder.
func readImport[T any](s Source, key string, parse func(string, io.Reader) (T, error)) (result T, err error) {
	value := s.root.Child(key)
	path := value.Text
	if value.Origin.Line > 0 && !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(value.Origin.Source), path)
	}
	text, err := files.OpenText(path)
	if err != nil && value.Origin.Line > 0 {
		err = value.Errorf(key, "%v", err)
	}
	if err != nil {
		return result, err
	}
	defer func() { _ = text.Close() }() // nothing was written
	return parse(path, text)
}

// fromWholeText adapts a parser that needs all of a file at once.
func fromWholeText[T any](parse func(string, []byte) (T, error)) func(string, io.Reader) (T, error) {
	return func(path string, file io.Reader) (result T, _ error) {
		text, err := io.ReadAll(file)
		if err != nil {
			return result, files.Describe(path, err)
		}
		return parse(path, text)
	}
}
