package sandbox

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"manetsim/levels/files"
)

// File is one that the script writes.
type File struct {
	Name string // under the working folder

	files  *Files
	text   bytes.Buffer
	draft  *os.File // once it is on disk, where the text goes on
	stream *bufio.Writer
}

// Write adds to the file, within the limit on all that a script writes.
func (file *File) Write(data []byte) (int, error) {
	if err := file.files.Count(len(data)); err != nil {
		return 0, err
	}
	if file.stream != nil {
		return file.stream.Write(data)
	}
	return file.text.Write(data)
}

// Count adds to what the script has written, in files or elsewhere.
func (f *Files) Count(bytes int) error {
	f.writtenBytes += bytes
	if f.writtenBytes > MaxWrittenBytes {
		return Denied(fmt.Sprintf("the script has written more than the limit of %d MB", MaxWrittenBytes>>20))
	}
	return nil
}

// Stream moves the file to a draft on disk, and returns a writer without a limit. Commit reports its errors.
func (file *File) Stream() (io.Writer, error) {
	if file.stream == nil {
		draft := filepath.Join(filepath.FromSlash(file.files.place.Working.Path), ".manetsim-"+rand.Text()+".tmp")
		var err error
		if file.draft, err = os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
			return nil, files.Describe(file.Name, err)
		}
		file.stream = bufio.NewWriterSize(file.draft, 1<<16)
		_, _ = file.text.WriteTo(file.stream) // the writer keeps its error
	}
	return file.stream, nil
}

func (file *File) content() ([]byte, error) {
	if file.stream == nil {
		return file.text.Bytes(), nil
	}
	if err := file.stream.Flush(); err != nil {
		return nil, err
	}
	if info, err := file.draft.Stat(); err == nil && info.Size() > maxReadBytes {
		return nil, errTooLarge
	}
	return os.ReadFile(file.draft.Name())
}

// writable returns the path under the working folder that a name is written to.
func (f *Files) writable(name string) (string, error) {
	name = strings.ReplaceAll(name, `\`, "/")
	under := relative(f.place.Working.Path, resolve(f.place.Working.Path, name))
	if under == "" && isAbsolute(name) {
		under = path.Base(name)
		f.note("%.200s is outside the working folder, so %.100s is written here in its place", name, under)
	}
	switch {
	case under == "" || !filepath.IsLocal(under):
		return "", Denied("a script writes only under the working folder")
	case isHidden(under):
		return "", Denied("a script may not write hidden files")
	case path.Join(f.place.Working.Path, under) == f.place.Script:
		return "", Denied("a script may not replace itself")
	case len(f.order)+len(f.folders) >= maxWrittenFiles:
		return "", Denied(fmt.Sprintf("the script has made more than the limit of %d files", maxWrittenFiles))
	}
	return under, nil
}

// checkOnDisk refuses a path with a link in it, and one that holds anything but a plain file.
func (f *Files) checkOnDisk(under string, isFolder bool) error {
	if !f.onDisk {
		return nil
	}
	at, parts := filepath.FromSlash(f.place.Working.Path), strings.Split(under, "/")
	for i, part := range parts {
		at = filepath.Join(at, part)
		switch info, err := os.Lstat(at); {
		case errors.Is(err, fs.ErrNotExist):
			return nil
		case err != nil:
			return errors.Unwrap(err)
		case info.Mode()&fs.ModeSymlink != 0:
			return Denied("a script may not write through a link")
		case i < len(parts)-1 || isFolder:
			if !info.IsDir() {
				return fmt.Errorf("%s is not a folder", part)
			}
		case !info.Mode().IsRegular():
			return Denied("a script writes only plain files")
		}
	}
	return nil
}

// Create opens a file for writing, from its start or at its end.
func (f *Files) Create(name string, appending bool) (*File, error) {
	under, err := f.writable(name)
	if err == nil {
		err = f.checkOnDisk(under, false)
	}
	if err != nil {
		return nil, err
	}
	file, known := f.written[under]
	if file != nil {
		if !appending && file.stream == nil { // scripts open their trace twice, by mistake
			file.text.Reset()
		}
		return file, nil
	}
	file = &File{Name: under, files: f}
	if old, err := f.open(path.Join(f.place.Working.Path, under)); appending && err == nil && !old.isFolder() && old.info.Mode().IsRegular() {
		if err := f.Count(int(min(old.info.Size(), MaxWrittenBytes+1))); err != nil {
			return nil, err
		}
		data, err := fs.ReadFile(old.folder, old.under)
		if err != nil {
			return nil, err
		}
		file.text.Write(data)
	}
	f.written[under] = file
	if !known {
		f.order = append(f.order, under)
	}
	return file, nil
}

// Remove hides a file from the script. One that was there before the run stays on the disk.
func (f *Files) Remove(name string) error {
	under, err := f.writable(name)
	if err != nil {
		return err
	}
	file, known := f.written[under]
	if !known {
		if _, err := f.open(path.Join(f.place.Working.Path, under)); err == nil {
			f.note("%.100s is not deleted, because a script deletes only the files that it has made", under)
		}
		f.order = append(f.order, under)
	}
	file.discard()
	f.written[under] = nil
	return nil
}

// MakeFolder makes a folder and those above it.
func (f *Files) MakeFolder(name string) error {
	under, err := f.writable(name)
	if err == nil {
		err = f.checkOnDisk(under, true)
	}
	if err == nil {
		f.folders = append(f.folders, under)
	}
	return err
}

// Commit puts each file in place, whole or not at all.
func (f *Files) Commit() error {
	defer f.Discard()
	if len(f.order)+len(f.folders) == 0 {
		return nil
	}
	root, err := os.OpenRoot(filepath.FromSlash(f.place.Working.Path))
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }() // it holds nothing unwritten
	for _, folder := range f.folders {
		err = errors.Join(err, files.Describe(folder, root.MkdirAll(folder, 0o777)))
	}
	for _, name := range f.order {
		if file := f.written[name]; file != nil {
			err = errors.Join(err, file.commit(root))
		}
	}
	return err
}

func (file *File) commit(root *os.Root) error {
	if _, err := file.Stream(); err != nil {
		return err
	}
	err := errors.Join(file.stream.Flush(), file.draft.Close(), file.files.checkOnDisk(file.Name, false))
	if err == nil {
		err = root.MkdirAll(path.Dir(file.Name), 0o777)
	}
	if err == nil {
		err = root.Rename(filepath.Base(file.draft.Name()), file.Name)
	}
	return files.Describe(file.Name, err)
}

// Discard leaves the disk as it was. It is harmless after Commit.
func (f *Files) Discard() {
	for _, file := range f.written {
		file.discard()
	}
}

func (file *File) discard() {
	if file != nil && file.draft != nil {
		_ = file.draft.Close() // it may be closed, or renamed, already
		_ = os.Remove(file.draft.Name())
	}
}
