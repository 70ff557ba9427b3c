// Package cli is the manetsim command. To add protocols of your own to every command and to the app,
// write a program that passes them to Main:
//
//	func main() { cli.Main(myProtocol) }
//
// "manetsim new protocol DIR" writes such a program.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"manetsim/netstack"
	"manetsim/netstack/routing"
)

// Exit codes.
const (
	exitOK          = 0
	exitFailedCheck = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// failedCheck is an error that bad input did not cause, such as a broken invariant or a replay that differs.
type failedCheck struct{ error }

// program is what every command shares.
type program struct {
	protocols      netstack.Protocols
	stdout, stderr io.Writer
	stdin          io.Reader
	warned         []string // the warnings printed so far; a comparison loads its level once for each protocol
}

// Main runs the command line with the built-in protocols and any others, and exits.
func Main(protocols ...netstack.Protocol) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the program at once
	p := &program{protocols: append(routing.Builtin(), protocols...), stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(p.execute(ctx, os.Args[1:]))
}

func (p *program) execute(ctx context.Context, args []string) int {
	root := p.rootCommand()
	root.SetArgs(args)
	root.SetOut(p.stdout)
	root.SetErr(p.stderr)
	err := p.protocols.Check()
	if err == nil {
		err = root.ExecuteContext(ctx)
	}
	if err == nil {
		return exitOK
	}
	if errors.Is(err, context.Canceled) {
		p.warn("interrupted")
		return exitInterrupted
	}
	for line := range strings.Lines(err.Error()) {
		p.warn("%s", printable(strings.TrimSuffix(line, "\n")))
	}
	if errors.As(err, new(failedCheck)) {
		return exitFailedCheck
	}
	return exitBadInput
}

// warn tells the user something that is not a result.
func (p *program) warn(format string, args ...any) {
	_, _ = fmt.Fprintf(p.stderr, "manetsim: "+format+"\n", args...) // there is nowhere to report its failure
}

func (p *program) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "manetsim",
		Short: "A simulator of mobile ad hoc networks",
		Long: `manetsim simulates mobile ad hoc networks. With no command, it opens the app.

A scenario is called a level. A study runs a level with many settings and seeds, and a replay is a
recorded run. If you are new here, begin with docs/tutorial.md.`,
		Example: `  manetsim                           open the app
  manetsim run demo --protocol dsdv  simulate a level and print its results
  manetsim list levels               list the built-in levels`,
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
		RunE:          func(cmd *cobra.Command, _ []string) error { return p.openApp(cmd.Context()) },
	}
	root.AddCommand(p.runCommand(), p.listCommand(), p.newCommand(), p.convertCommand(), p.exportCommand(), p.completionCommand())
	for _, group := range [][]*cobra.Command{p.playCommands(), p.replayCommands(), p.studyCommands(), p.predictCommands()} {
		root.AddCommand(group...)
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see '%s --help'", err, cmd.CommandPath())
	})
	p.addPredictorLibraryFlag(root)
	return root
}

// argumentCount checks the number of a command's arguments, and shows its usage if that is wrong.
func argumentCount(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		usage := cmd.Parent().CommandPath() + " " + cmd.Use
		switch {
		case len(args) < least:
			return fmt.Errorf("an argument is missing; the command is: %s", usage)
		case len(args) > most:
			return fmt.Errorf("the argument %q is one too many; the command is: %s", args[most], usage)
		}
		return nil
	}
}
