package watch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"manetsim/levels"
	"manetsim/levels/files"
	"manetsim/replay"
	"manetsim/world"
)

// FreeName returns the path of a file that does not exist yet: stem.ext, or else stem-2.ext and so on.
func FreeName(folder, stem, extension string) string {
	path := filepath.Join(folder, stem+extension)
	for n := 2; Exists(path); n++ {
		path = filepath.Join(folder, fmt.Sprintf("%s-%d%s", stem, n, extension))
	}
	return path
}

// Exists reports whether anything is at a path.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// Saving is a file being written in the background.
type Saving struct {
	*Job[struct{}]
	Path    string
	session *Session
	edits   int
}

// SaveReplay begins to record the track in focus, with all commands, as far as it has been watched.
func (s *Session) SaveReplay(path string) *Saving {
	script, until := s.scripts()[s.Focus], max(s.furthest, s.Heading())
	err := s.needsNodes()
	return s.save(path, s.edits, func(ctx context.Context) error {
		if err != nil {
			return err
		}
		return replay.Save(ctx, path, script, until)
	})
}

// SaveLevel begins to write the arrangement of the track in focus.
func (s *Session) SaveLevel(path string) *Saving {
	script, at, edits := s.Track().Script(), s.Now(), s.edits
	var level *levels.Level
	var err error
	if s.snapshots == nil {
		level, err = s.Track().Arrangement()
	}
	if s.Ahead() > 0 {
		edits = s.saved // the arrangement holds nothing of those
	}
	return s.save(path, edits, func(ctx context.Context) error {
		if level == nil && err == nil { // a snapshot does not hold enough, so run to its time again
			t := newTrack(script)
			t.showFrom = world.Never
			if err := t.PlayTo(ctx, at); err != nil {
				return err
			}
			level, err = t.Arrangement()
		}
		if err != nil {
			return fmt.Errorf("this arrangement is not a level: %w", err)
		}
		return files.Write(path, level.Document().Format())
	})
}

// SaveOther begins to write a file that holds none of the user's changes, such as a picture.
func (s *Session) SaveOther(path string, write func(context.Context) error) *Saving {
	return s.save(path, s.saved, write)
}

func (s *Session) save(path string, edits int, write func(context.Context) error) *Saving {
	job := Begin(func(ctx context.Context) (struct{}, error) { return struct{}{}, write(ctx) })
	return &Saving{job, path, s, edits}
}

// MarkSaved counts all changes so far as saved.
func (s *Session) MarkSaved() { s.saved = s.edits }

// Finish waits for the file, and counts the commands in it as saved.
func (s *Saving) Finish() error {
	_, err := s.Wait()
	if err == nil {
		s.session.saved = s.edits
	}
	return err
}
