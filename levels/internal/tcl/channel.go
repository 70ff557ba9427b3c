package tcl

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// System is all of the machine that a script can reach.
type System interface {
	// Console returns the standard input, output and error.
	Console() (in io.Reader, out, err io.Writer)
	// Read returns a text file, with the path by which errors should name it.
	Read(name string) (path, text string, err error)
	// Create opens a file for writing, from its start or at its end.
	Create(name string, appending bool) (io.Writer, error)
	// Stat returns a file's size and whether it is a folder.
	Stat(name string) (size int64, isFolder bool, err error)
	// Remove deletes a file, if there is one.
	Remove(name string) error
	// MakeFolder makes a folder and those above it.
	MakeFolder(name string) error
	// Exec is told of a program that the script wants to run.
	Exec(words []string) error
}

// channel is an open file, for reading or for writing.
type channel struct {
	reader    *bufio.Reader
	text      *strings.Reader // behind reader, for a file
	writer    io.Writer
	ended     bool
	updating  bool // Tcl would let it be read too
	heldBytes int
}

func (in *Interp) defineChannels() {
	stdin, stdout, stderr := in.system.Console()
	in.channels = map[string]*channel{"stdin": {reader: bufio.NewReader(stdin)}, "stdout": {writer: stdout}, "stderr": {writer: stderr}}
	onChannel := func(name, usage string, run func(c *channel, args []string) string) {
		in.Define(name, usage, func(in *Interp, args []string) (string, error) {
			c, err := in.channel(args[0])
			if err != nil {
				return "", err
			}
			return run(c, args), nil
		})
	}
	in.Define("open", "fileName ?access? ?permissions?", (*Interp).open)
	in.Define("puts", "?-nonewline? ?channelId? string", (*Interp).puts)
	in.Define("gets", "channelId ?varName?", (*Interp).gets)
	in.Define("read", "?-nonewline? channelId ?numChars?", (*Interp).readChannel)
	in.Define("seek", "channelId offset ?origin?", func(in *Interp, args []string) (string, error) {
		_, err := in.seek(args[0], args[1], optional(args, 2, "start"))
		return "", err
	})
	in.Define("tell", "channelId", func(in *Interp, args []string) (string, error) { return in.seek(args[0], "0", "current") })
	onChannel("eof", "channelId", func(c *channel, _ []string) string { return formatBool(c.ended) })
	onChannel("flush", "channelId", func(*channel, []string) string { return "" })
	onChannel("fconfigure", "channelId ?-option value ...?", func(*channel, []string) string { return "" })
	onChannel("close", "channelId", func(c *channel, args []string) string {
		in.budget.heldBytes -= c.heldBytes
		delete(in.channels, args[0])
		return ""
	})
	in.Define("source", "fileName", func(in *Interp, args []string) (string, error) {
		path, text, err := in.system.Read(args[0])
		if err != nil {
			return "", fileError("couldn't read file", args[0], err)
		}
		if err := in.spend(stepsOfFile + len(text)/bytesPerStep); err != nil {
			return "", err
		}
		return in.EvalFile(path, text)
	})
	in.Define("exec", "?-option ...? arg ?arg ...?", func(in *Interp, args []string) (string, error) { return "", in.system.Exec(args) })
}

// stepsOfFile is what asking the system for a file costs.
const stepsOfFile = 200

func fileError(action, name string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("no such file or directory")
	}
	return fmt.Errorf("%s \"%.200s\": %w", action, name, err)
}

func (in *Interp) channel(id string) (*channel, error) {
	if c := in.channels[id]; c != nil {
		return c, nil
	}
	return nil, fmt.Errorf("can not find channel named \"%.50s\"", id)
}

// Writer returns what a channel writes to.
func (in *Interp) Writer(id string) (io.Writer, error) {
	c, err := in.channel(id)
	if err != nil {
		return nil, err
	}
	if c.writer == nil {
		return nil, fmt.Errorf("channel \"%s\" wasn't opened for writing", id)
	}
	return c.writer, nil
}

func (in *Interp) readable(id string) (*channel, error) {
	c, err := in.channel(id)
	if err == nil && c.updating {
		return nil, Fatalf("reading a file that is open for writing is not supported; close it and open it again")
	} else if err == nil && c.reader == nil {
		err = fmt.Errorf("channel \"%s\" wasn't opened for reading", id)
	}
	return c, err
}

func (in *Interp) open(args []string) (_ string, err error) {
	name, access, c := args[0], strings.ReplaceAll(optional(args, 1, "r"), "b", ""), &channel{}
	switch {
	case len(in.channels) >= maxChannels:
		return "", Fatalf("more files are open than the limit of %d", maxChannels)
	case strings.HasPrefix(name, "|"):
		c.reader, c.writer, err = bufio.NewReader(strings.NewReader("")), io.Discard, in.system.Exec(strings.Fields(name[1:]))
	case access == "r":
		var text string
		_, text, err = in.system.Read(name)
		c.text, c.heldBytes = strings.NewReader(text), len(text)
		c.reader = bufio.NewReader(c.text)
	case access == "w" || access == "w+" || access == "a" || access == "a+":
		c.writer, err = in.system.Create(name, access[0] == 'a')
		c.updating = len(access) > 1
	default:
		return "", Fatalf("the access mode \"%.30s\" is not supported; use r, w or a", access)
	}
	if err != nil {
		return "", fileError("couldn't open", name, err)
	}
	in.opened++
	id := "file" + strconv.Itoa(in.opened+2)
	in.channels[id] = c
	in.budget.steps += stepsOfFile + c.heldBytes/bytesPerStep
	return id, in.Hold(c.heldBytes)
}

func (in *Interp) puts(args []string) (string, error) {
	end := "\n"
	if len(args) > 1 && args[0] == "-nonewline" {
		end, args = "", args[1:]
	}
	if len(args) == 1 {
		args = []string{"stdout", args[0]}
	}
	if len(args) > 2 {
		return "", in.commands["puts"].usageError("puts")
	}
	w, err := in.Writer(args[0])
	if err == nil {
		_, err = io.WriteString(w, args[1]+end)
	}
	return "", err
}

func (in *Interp) gets(args []string) (string, error) {
	c, err := in.readable(args[0])
	if err != nil {
		return "", err
	}
	line, err := c.reader.ReadString('\n')
	c.ended = errors.Is(err, io.EOF)
	if err != nil && !c.ended {
		return "", err
	}
	nothing := line == ""
	line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
	switch {
	case len(args) == 1:
		return line, nil
	case nothing:
		return "-1", in.SetVariable(args[1], "")
	}
	return strconv.Itoa(utf8.RuneCountInString(line)), in.SetVariable(args[1], line)
}

func (in *Interp) readChannel(args []string) (string, error) {
	trimmed := len(args) > 1 && args[0] == "-nonewline"
	if trimmed {
		args = args[1:]
	}
	c, err := in.readable(args[0])
	if err != nil {
		return "", err
	}
	most, err := Int(optional(args, 1, strconv.Itoa(maxValueBytes+1)))
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(io.LimitReader(c.reader, int64(most)))
	c.ended = len(data) < most
	if trimmed {
		return strings.TrimSuffix(string(data), "\n"), err
	}
	return string(data), err
}

// seek returns the new position. Positions count the file's bytes as UTF-8 with plain line ends.
func (in *Interp) seek(id, offset, origin string) (string, error) {
	c, err := in.channel(id)
	if err != nil {
		return "", err
	}
	if c.text == nil {
		return "", Fatalf("seek and tell are supported only on a file that is open for reading")
	}
	bytes, err := Int(offset)
	if err != nil {
		return "", err
	}
	whence := slices.Index([]string{"start", "current", "end"}, origin)
	if whence == io.SeekCurrent {
		bytes -= c.reader.Buffered()
	}
	position, err := c.text.Seek(int64(bytes), whence)
	if err == nil {
		c.reader.Reset(c.text)
		c.ended = false
	}
	return strconv.FormatInt(position, 10), err
}
