package replay

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"manetsim/entities"
	"manetsim/entities/metrics"
	"manetsim/levels"
	"manetsim/levels/document"
	"manetsim/levels/files"
	"manetsim/netstack"
	"manetsim/world"
)

// Replay is a recording that Open has read and checked. All of it can be read without
// running it, and without knowing its protocol.
type Replay struct {
	Path       string
	LevelText  []byte // the resolved level, as a level file
	Commands   []entities.Command
	End        world.Time
	Result     *metrics.Result
	EventCount int64

	figures []Figure
	level   *document.Value
}

// Open reads a replay. Its events stay on disk.
func Open(path string) (*Replay, error) {
	r := &Replay{Path: path}
	var commands, ending []byte
	var last world.Time
	index := 0
	err := readSections(path, func(section byte, data []byte) error {
		index++
		switch {
		case index == 1 && section == levelSection:
			r.LevelText = bytes.Clone(data)
		case index == 2 && section == commandsSection:
			commands = bytes.Clone(data)
		case index > 2 && section == eventsSection:
			return eachEvent(data, &last, func(Event) bool { r.EventCount++; return true })
		case index > 2 && section == outcomeSection:
			ending = bytes.Clone(data)
		default:
			return errors.New("its sections are out of order")
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	// These sections are decoded only now, after the checksum has been verified.
	if err := r.decode(commands, ending); err != nil {
		return nil, fmt.Errorf("%s: the replay is damaged: %w", path, err)
	}
	return r, nil
}

func (r *Replay) decode(commandsText, ending []byte) (err error) {
	if r.level, err = document.Parse("its level", r.LevelText); err != nil {
		return err
	}
	if r.level.Child("movement") != nil || r.level.Child("activity") != nil || r.level.Child("traffic") != nil {
		return errors.New("its level refers to other files")
	}
	var list commandList
	commands, err := document.Parse("its commands", commandsText)
	if err == nil {
		err = document.Decode(commands, "", &list)
	}
	if err != nil {
		return err
	}
	var end outcome
	// A JSON object takes far more memory as a struct than as text, so limit their number before decoding.
	if bytes.Count(ending, []byte(",")) > 20*maxResultRows {
		return errors.New("its results are too large")
	}
	if err := json.Unmarshal(ending, &end); err != nil {
		return err
	}
	if end.Result == nil || end.End < 0 {
		return errors.New("it has no results")
	}
	r.Commands, r.End, r.Result, r.figures = list.Commands, end.End, end.Result, end.Figures
	return nil
}

func eachEvent(data []byte, last *world.Time, yield func(Event) bool) error {
	for len(data) > 0 {
		e, rest, err := decodeEvent(data, *last)
		if err != nil {
			return err
		}
		data, *last = rest, e.At
		if !yield(e) {
			return errStop
		}
	}
	return nil
}

// Events reads the recorded events and checkpoints from disk, in order. An error, if the file has
// changed since Open, comes last.
func (r *Replay) Events() iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		var last world.Time
		err := readSections(r.Path, func(section byte, data []byte) error {
			if section != eventsSection {
				return nil
			}
			return eachEvent(data, &last, func(e Event) bool { return yield(e, nil) })
		})
		if err != nil {
			yield(Event{}, err)
		}
	}
}

// Setting returns the recorded level's text or number at a dotted path, or "" if it has none.
func (r *Replay) Setting(path string) string {
	v := r.level
	for key := range strings.SplitSeq(path, ".") {
		v = v.Child(key)
		if v == nil {
			return ""
		}
	}
	return v.Text
}

// Script returns the recorded level and commands. The protocols must include those that the level uses.
func (r *Replay) Script(protocols netstack.Protocols) (Script, error) {
	source, err := levels.Parse(r.Path+" (its level)", r.LevelText)
	if err != nil {
		return Script{}, err
	}
	if source, err = source.Set(r.earlierBehaviour()...); err != nil {
		return Script{}, err
	}
	level, err := source.Resolve(protocols)
	return Script{level, r.Commands}, err
}

// Find returns the files among paths, and the .replay files in and below those that are folders.
// A folder without any is an error, so that a test cannot pass by finding nothing.
func Find(paths ...string) (found []string, err error) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, files.Describe(path, err)
		}
		if !info.IsDir() {
			found = append(found, path)
			continue
		}
		before := len(found)
		err = fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() && strings.EqualFold(filepath.Ext(name), ".replay") {
				found = append(found, filepath.Join(path, name))
			}
			return err
		})
		if err != nil {
			return nil, files.Describe(path, err)
		}
		if len(found) == before {
			return nil, fmt.Errorf("%s: there is no .replay file in this folder", path)
		}
	}
	return found, nil
}
