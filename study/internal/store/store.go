// Package store does a study's runs and keeps their results, each in a file that is named after
// everything that decides it: the program, the resolved level and the seed.
//
//	levels/NAME-DIGEST.toml             a cell's level, which needs no other file
//	runs/PROGRAM/KIND-DIGEST-SEED.json  a run's Record
package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"manetsim/levels"
	"manetsim/levels/files"
	"manetsim/netstack"
)

// digestBytes of a SHA-256 go into a name.
const digestBytes = 8

// Store is the results of one program in one folder.
type Store struct {
	Dir     string
	Program string // a digest of the program's files
}

// Run names one run.
type Run struct {
	Kind  Kind
	Level string // a path from the store's folder, with slashes
	Seed  uint64
}

// Failure is the error of a run that went wrong by itself, so that the others can go on.
type Failure struct{ error }

// Identify returns the digest of the files that make up a program.
func Identify(paths ...string) (string, error) {
	hash := sha256.New()
	for _, name := range paths {
		file, err := os.Open(name)
		if err == nil {
			_, err = io.Copy(hash, file)
			_ = file.Close() // nothing was written
		}
		if err != nil {
			return "", files.Describe(name, err)
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:digestBytes]), nil
}

func digest(text []byte) string {
	sum := sha256.Sum256(text)
	return fmt.Sprintf("%x", sum[:digestBytes])
}

// Path returns where a file of the folder is.
func (s Store) Path(name string) string { return filepath.Join(s.Dir, filepath.FromSlash(name)) }

// Write puts a file in the folder, whole or not at all, unless it is there already.
func (s Store) Write(name string, data []byte) error {
	target := s.Path(name)
	if old, err := os.ReadFile(target); err == nil && bytes.Equal(old, data) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return files.Describe(filepath.Dir(target), err)
	}
	return files.Write(target, data)
}

// AddLevel writes a level under a name that begins with slug, and returns that name. Runs read their
// level from there, so the command that repeats one is sure to do the same.
func (s Store) AddLevel(slug string, level *levels.Level) (string, error) {
	text := level.Document().Format()
	name := "levels/" + slug + "-" + digest(text) + ".toml"
	return name, s.Write(name, text)
}

// levelDigest leaves out the slug, so that a point can be renamed without being run again.
func (r Run) levelDigest() string {
	name := strings.TrimSuffix(r.Level, ".toml")
	return name[strings.LastIndex(name, "-")+1:]
}

// Key is the same for runs that must give the same result.
func (r Run) Key() string { return fmt.Sprintf("%s-%s-%d", r.Kind, r.levelDigest(), r.Seed) }

func (s Store) recordName(r Run) string { return path.Join("runs", s.Program, r.Key()+".json") }

// Load returns a run's record, or nil if there is none that is whole.
func (s Store) Load(r Run) *Record {
	data, err := os.ReadFile(s.Path(s.recordName(r)))
	record := &Record{}
	if err != nil || json.Unmarshal(data, record) != nil || len(record.Scalars) == 0 {
		return nil
	}
	return record
}

// Count returns how many of some runs have a record, without reading any.
func (s Store) Count(runs []Run) (count int) {
	entries, _ := os.ReadDir(s.Path(path.Join("runs", s.Program))) // at first there is no such folder
	for _, r := range runs {
		if _, found := slices.BinarySearchFunc(entries, r.Key()+".json", func(e os.DirEntry, name string) int { return strings.Compare(e.Name(), name) }); found {
			count++
		}
	}
	return count
}

// Do does a run and keeps its record. Any error but a Failure would affect the other runs too.
func (s Store) Do(ctx context.Context, r Run, protocols netstack.Protocols) error {
	level, err := s.level(r, protocols)
	if err != nil {
		return err
	}
	record, err := measure(ctx, r.Kind, level)
	var data []byte
	if err == nil {
		data, err = json.Marshal(record)
	}
	switch {
	case err == nil:
		return s.Write(s.recordName(r), data)
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return Failure{err}
}

func (s Store) level(r Run, protocols netstack.Protocols) (*levels.Level, error) {
	name := s.Path(r.Level)
	text, err := files.ReadText(name)
	if err != nil {
		return nil, err
	}
	if digest(text) != r.levelDigest() {
		return nil, fmt.Errorf("%s: it was changed while the study ran", name)
	}
	source, err := levels.Parse(name, text)
	if err != nil {
		return nil, err
	}
	level, err := source.Resolve(protocols)
	if err == nil {
		level.Seed = r.Seed
	}
	return level, err
}
