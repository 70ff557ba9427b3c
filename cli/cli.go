// Package cli is the manetsim command. A program that calls Main with its own protocols gets every
// command, and the app, with those protocols in them.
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

// failedCheck is an error that is no fault of the input, such as a broken invariant or a replay that differs.
type failedCheck struct{ error }

// program is what every command shares.
type program struct {
	protocols      netstack.Protocols
	stdout, stderr io.Writer
	stdin          io.Reader
	warned         []string // a comparison loads its level once for each protocol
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
		Long:  "A simulator of mobile ad hoc networks. With no command it opens the app.",
		Example: `  manetsim                           open the app
  manetsim run demo --protocol dsdv  simulate a level and print its results
  manetsim list levels               see what is built in`,
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
		RunE:          func(cmd *cobra.Command, _ []string) error { return p.openApp(cmd.Context()) },
	}
	root.AddCommand(p.runCommand(), p.listCommand(), p.newCommand(), p.convertCommand(), p.exportCommand(), p.completionCommand())
	for _, group := range [][]*cobra.Command{p.playCommands(), p.replayCommands(), p.studyCommands(), p.predictCommands()} {
		root.AddCommand(group...)
	}
	p.offerPredictorLibrary(root)
	return root
}
