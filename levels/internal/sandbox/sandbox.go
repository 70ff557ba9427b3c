// Package sandbox limits the files that an untrusted script can reach. The script may read under its own
// folder and the working folder. What it writes is held back until Commit puts it under the working folder.
package sandbox

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"manetsim/levels/files"
)

// Limits on what a script reads and writes. The simulator's trace does not count.
const (
	MaxWrittenBytes = 256 << 20
	maxWrittenFiles = 10_000
	maxReadBytes    = 256 << 20
)

// Folder is a tree of files, with its absolute path in slashes.
type Folder struct {
	Path  string
	Files fs.FS
}

// Place says where a script is.
type Place struct {
	Script          string // its absolute path
	Beside, Working Folder
}

// OnDisk returns the place of a script on this machine.
func OnDisk(script string) (Place, error) {
	working, err := os.Getwd()
	if err != nil {
		return Place{}, err
	}
	if !filepath.IsAbs(script) {
		script = filepath.Join(working, script)
	}
	folder := func(name string) Folder { return Folder{filepath.ToSlash(name), disk(name)} }
	return Place{filepath.ToSlash(script), folder(filepath.Dir(script)), folder(working)}, nil
}

// Within returns the place of a script in a file system whose top is the working folder. Tests use it to run scripts from memory.
func Within(all fs.FS, script string) Place {
	const top = "/files" // so that an author's absolute paths, and .., are outside
	script = path.Join(top, path.Join("/", script))
	beside, _ := fs.Sub(all, relative(top, path.Dir(script))) // a cleaned path is valid
	return Place{script, Folder{path.Dir(script), beside}, Folder{top, all}}
}

// disk is a folder that no link leads out of.
type disk string

func (d disk) Open(name string) (fs.File, error) { return os.OpenInRoot(string(d), name) }

// Stat does not open the file, which for a named pipe would wait for ever.
func (d disk) Stat(name string) (fs.FileInfo, error) {
	root, err := os.OpenRoot(string(d))
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }() // nothing was written
	return root.Stat(name)
}

// Denied is the error of an access that is not allowed.
type Denied string

func (d Denied) Error() string { return string(d) }

// Files is the view of one run of a script.
type Files struct {
	place  Place
	onDisk bool // it is to be committed
	note   func(format string, args ...any)

	written      map[string]*File // by path under the working folder; nil for one that was deleted
	order        []string
	folders      []string
	writtenBytes int
}

// New returns a view with nothing written. Only one that is for the disk can be committed.
func New(place Place, forDisk bool, note func(format string, args ...any)) *Files {
	return &Files{place: place, onDisk: forDisk, note: note, written: map[string]*File{}}
}

// relative returns the path of a file under a folder, or "" if it is not there.
func relative(folder, file string) string {
	if file == folder {
		return "."
	}
	under, found := strings.CutPrefix(file, strings.TrimSuffix(folder, "/")+"/")
	if !found {
		return ""
	}
	return under
}

func isAbsolute(name string) bool {
	return path.IsAbs(name) || strings.HasPrefix(name, "~") || len(name) > 1 && name[1] == ':'
}

func resolve(folder, name string) string {
	if isAbsolute(name) {
		return path.Clean(name)
	}
	return path.Join(folder, name)
}

func isHidden(under string) bool {
	return under != "." && slices.ContainsFunc(strings.Split(under, "/"), func(part string) bool { return strings.HasPrefix(part, ".") })
}

// found is a file that a name may stand for.
type found struct {
	path    string // absolute
	written *File
	folder  fs.FS
	under   string
	info    fs.FileInfo
}

var errOutside = errors.New("a script reads only under its own folder and the working folder, and no file of that name is beside it")

// find looks in the working folder, as ns-2 does, and then beside the script.
func (f *Files) find(name string) (found, error) {
	name = strings.ReplaceAll(name, `\`, "/")
	file, err := f.open(resolve(f.place.Working.Path, name))
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, errOutside) {
		if beside, missing := f.open(resolve(f.place.Beside.Path, name)); missing == nil {
			return beside, nil
		}
	}
	if errors.Is(err, errOutside) || isAbsolute(name) && errors.Is(err, fs.ErrNotExist) {
		if file, ours := f.written[path.Base(name)]; ours && file != nil {
			return found{path: name, written: file}, nil
		}
		if beside, missing := f.open(path.Join(f.place.Beside.Path, path.Base(name))); missing == nil && !beside.isFolder() {
			f.note("%.200s is outside the script's folder, so %.100s beside the script is read in its place", name, path.Base(name))
			return beside, nil
		}
	}
	return file, err
}

func (file found) isFolder() bool {
	return file.written == nil && (file.info == nil || file.info.IsDir())
}

func (f *Files) open(absolute string) (found, error) {
	under := relative(f.place.Working.Path, absolute)
	if file, ours := f.written[under]; ours && file == nil {
		return found{}, fs.ErrNotExist
	} else if ours || slices.Contains(f.folders, under) {
		return found{path: absolute, written: file}, nil
	}
	err := errOutside
	for _, folder := range []Folder{f.place.Beside, f.place.Working} {
		under := relative(folder.Path, absolute)
		if under == "" {
			continue
		}
		if isHidden(under) {
			return found{}, Denied("a script may not read hidden files")
		}
		var info fs.FileInfo
		if info, err = fs.Stat(folder.Files, under); err == nil {
			return found{path: absolute, folder: folder.Files, under: under, info: info}, nil
		}
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return found{}, err
}

// Read returns a text file with its path from the working folder, and the File if the script wrote it.
func (f *Files) Read(name string) (shown, text string, written *File, err error) {
	file, err := f.find(name)
	if err != nil {
		return "", "", nil, err
	}
	shown = relative(f.place.Working.Path, file.path)
	if shown == "" {
		shown = file.path
	}
	var data []byte
	switch {
	case file.written != nil:
		data, err = file.written.content()
		return shown, string(data), file.written, err
	case file.isFolder() || !file.info.Mode().IsRegular():
		err = errors.New("it is not a plain file")
	case file.info.Size() > maxReadBytes:
		err = errTooLarge
	default:
		if data, err = fs.ReadFile(file.folder, file.under); err == nil {
			data, err = files.Text(data)
		}
	}
	return shown, string(data), nil, err
}

var errTooLarge = Denied(fmt.Sprintf("it is larger than the limit of %d MB", maxReadBytes>>20))

// Stat returns a file's size and whether it is a folder.
func (f *Files) Stat(name string) (size int64, isFolder bool, err error) {
	file, err := f.find(name)
	switch {
	case err != nil:
		return 0, false, err
	case file.written != nil:
		return int64(file.written.text.Len()), false, nil
	case file.isFolder():
		return 0, true, nil
	}
	return file.info.Size(), false, nil
}
