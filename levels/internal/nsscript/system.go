package nsscript

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"manetsim/levels/internal/sandbox"
	"manetsim/levels/internal/tcl"
)

// system is the machine as a script sees it.
type system struct{ *Session }

// fatalIfDenied makes sure that no catch hides an access that was denied.
func fatalIfDenied(err error) error {
	if denied, ok := errors.AsType[sandbox.Denied](err); ok {
		return tcl.Fatalf("%v", denied)
	}
	return err
}

type writerFunc func([]byte) (int, error)

func (w writerFunc) Write(data []byte) (int, error) { return w(data) }

type noInput struct{}

func (noInput) Read([]byte) (int, error) {
	return 0, tcl.Fatalf("the script asks for input, and there is no terminal to answer from; let it read $argv instead")
}

func (s system) Console() (in io.Reader, out, err io.Writer) {
	printer := func(pick func(Console) io.Writer) io.Writer {
		return writerFunc(func(data []byte) (int, error) {
			if err := s.files.Count(len(data)); err != nil {
				return 0, fatalIfDenied(err)
			}
			s.report.remember(data)
			w := pick(s.options.Setup)
			if s.scheduler.started {
				w = pick(s.options.Running)
			}
			if w != nil {
				_, _ = w.Write(data) // a closed pipe must not change the run
			}
			return len(data), nil
		})
	}
	in = s.options.Input
	if in == nil {
		in = noInput{}
	}
	return in, printer(func(c Console) io.Writer { return c.Out }), printer(func(c Console) io.Writer { return c.Err })
}

const nowhere = "/dev/null"

func (s system) Read(name string) (path, text string, err error) {
	if name == nowhere {
		return name, "", nil
	}
	path, text, written, err := s.files.Read(name)
	s.usedGuess = s.usedGuess || written != nil && s.firstRead != nil
	if written != nil && written == s.tracing.file && !s.tracing.writing {
		s.tracing.readUnwritten = true
	}
	return path, text, fatalIfDenied(err)
}

// output is an open file.
type output struct{ *sandbox.File }

func (o output) Write(data []byte) (int, error) {
	n, err := o.File.Write(data)
	return n, fatalIfDenied(err)
}

func (s system) Create(name string, appending bool) (io.Writer, error) {
	switch _, out, _ := s.Console(); name {
	case nowhere:
		return io.Discard, nil
	case "/dev/stdout":
		return out, nil
	}
	file, err := s.files.Create(name, appending)
	return output{file}, fatalIfDenied(err)
}

func (s system) Stat(name string) (int64, bool, error) {
	s.usedGuess = s.usedGuess || s.firstRead != nil
	return s.files.Stat(name)
}

func (s system) Remove(name string) error     { return fatalIfDenied(s.files.Remove(name)) }
func (s system) MakeFolder(name string) error { return fatalIfDenied(s.files.MakeFolder(name)) }

const skippedProgram = "was skipped, because a script runs no program"

// Exec warns of a program that might have prepared the run. Those that come later only show its results.
func (s system) Exec(words []string) error {
	list := &s.report.warnings
	if s.scheduler.started {
		list = &s.report.skipped
	}
	command := strings.Join(strings.Fields(strings.Join(words, " ")), " ")
	list.add(s.Origin(), skippedProgram, fmt.Sprintf("exec %.80s %s", command, skippedProgram))
	return nil
}
