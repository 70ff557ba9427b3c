package files

import (
	"bufio"
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
)

// Pending is a file being written. Until Commit, whatever was at its path stays as it was.
// A write error is kept and returned by Commit.
type Pending struct {
	*bufio.Writer
	path, target string
	file         *os.File
	direct       bool // a pipe or a device, which cannot be replaced
}

// Create begins a file. Follow it with Commit or Discard; a deferred Discard is harmless after Commit.
func Create(path string) (*Pending, error) {
	p := &Pending{path: path, target: path}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		p.target = resolved
	}
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		err = errors.New("it is a folder")
	case err == nil && !info.Mode().IsRegular():
		p.direct = true
		p.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	default:
		draft := filepath.Join(filepath.Dir(p.target), ".manetsim-"+rand.Text()+".tmp")
		p.file, err = os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil && info != nil {
			_ = p.file.Chmod(info.Mode().Perm()) // not every file system has modes
		}
	}
	if err != nil {
		return nil, Describe(path, err)
	}
	p.Writer = bufio.NewWriterSize(p.file, 1<<16)
	return p, nil
}

// Commit puts the file in place, or leaves the old one and says why.
func (p *Pending) Commit() error {
	defer p.Discard()
	err := p.Flush()
	if err == nil && !p.direct {
		err = p.file.Sync()
	}
	if err == nil {
		err = p.file.Close()
	}
	if err == nil && !p.direct {
		err = os.Rename(p.file.Name(), p.target)
	}
	return Describe(p.path, err)
}

// Discard deletes what has been written, and leaves any old file as it was.
func (p *Pending) Discard() {
	_ = p.file.Close() // it may be closed, or renamed, already
	if !p.direct {
		_ = os.Remove(p.file.Name())
	}
}

// Write writes a file whole or not at all.
func Write(path string, data []byte) error {
	p, err := Create(path)
	if err != nil {
		return err
	}
	_, _ = p.Write(data) // Commit reports a failure
	return p.Commit()
}
