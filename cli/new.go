package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"manetsim/cli/internal/starter"
	"manetsim/levels/document"
)

func (p *program) newCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "new level|study [FILE]",
		Short: "Write a level, a study or a protocol to start from",
		Long: `Write a level or a study to start from. The file has comments, and it runs as it is.

If you leave FILE out, it is level.toml or study.toml. If FILE is -, the text is printed.
A file that exists is never replaced.`,
		Example: `  manetsim new level
  manetsim new study speed.toml
  manetsim new protocol steady`,
		Args:      argumentCount(0, 2),
		ValidArgs: []string{"level", "study"},
		RunE:      func(_ *cobra.Command, args []string) error { return p.newFile(args) },
	}
	cmd.AddCommand(p.newProtocolCommand())
	return cmd
}

func (p *program) newFile(args []string) error {
	if len(args) == 0 {
		return errors.New("say what to write: 'new level', 'new study' or 'new protocol DIR'")
	}
	kind := strings.ToLower(args[0])
	path := kind + ".toml"
	if len(args) > 1 {
		path = args[1]
	}
	var text []byte
	var next string
	switch kind {
	case "level":
		text, next = starter.Level, "run "+shellWord(path)
	case "study":
		text, next = starter.Study, "study "+shellWord(path)+" --out results"
	default:
		return fmt.Errorf("new cannot write a %q%s", args[0], document.Suggest(kind, []string{"level", "study", "protocol"}))
	}
	if path == "-" {
		_, err := p.stdout.Write(text)
		return err
	}
	if err := writeNew(path, text); err != nil {
		return err
	}
	_, err := fmt.Fprintf(p.stdout, "Wrote %s. Try: manetsim %s\n", printable(path), next)
	return err
}

type newProtocolOptions struct {
	name, source string
	fromScratch  bool
}

func (p *program) newProtocolCommand() *cobra.Command {
	var o newProtocolOptions
	cmd := &cobra.Command{
		Use:   "protocol DIR",
		Short: "Write a Go module with a routing protocol to start from",
		Long: `Write a Go module with a small routing protocol and its tests, for you to change.
The protocol is a variant of AODV, unless you give --from-scratch. DIR must be new or empty.

The module builds a manetsim that has your protocol beside the built-in ones. To build it you
need Go, and the source code of this version of manetsim. This command looks for the source code
in the current folder and above it, then where this program was compiled, and then where it is stored.`,
		Example: `  manetsim new protocol steady
  manetsim new protocol thesis/code --name vector --from-scratch
  manetsim new protocol steady --source ~/manetsim`,
		Args: argumentCount(1, 1),
		RunE: func(_ *cobra.Command, args []string) error { return p.newProtocol(args[0], o) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&o.fromScratch, "from-scratch", false, "write a protocol with a router of its own, instead of a variant of AODV")
	flags.StringVar(&o.name, "name", "", "call the protocol `NAME` (default: the name of DIR, in lower case)")
	flags.StringVar(&o.source, "source", "", "use the source code of manetsim that is in the folder `DIR`")
	_ = cmd.MarkFlagDirname("source") // the flag exists
	return cmd
}

func (p *program) newProtocol(folder string, o newProtocolOptions) (err error) {
	if folder == "" {
		return errors.New("the name of the folder is empty; write . for the current folder")
	}
	module := starter.Module{Name: o.name, Kind: starter.Variant}
	if o.fromScratch {
		module.Kind = starter.Scratch
	}
	if module.Name == "" {
		if module.Name, err = starter.NameOf(folder); err != nil {
			return err
		}
	}
	if err := starter.CheckName(module.Name); err != nil {
		return fmt.Errorf("%w; choose another with --name NAME", err)
	}
	if o.source != "" {
		module.Source, err = starter.OpenSource(o.source)
	} else {
		module.Source, err = starter.FindSource()
	}
	if err != nil {
		return err
	}
	if err := module.Write(folder); err != nil {
		return err
	}
	_, err = fmt.Fprintf(p.stdout, `Wrote the protocol %s to %s. Its rules are in router.go.
It uses manetsim's source code in %s. Try:
  cd %s
  go test ./...
  go run . run demo --protocol aodv,%[1]s
`, module.Name, printable(folder), printable(module.Source.Folder), shellWord(folder))
	return err
}
