package cli

import (
	"errors"
	"fmt"
	"math"
	"os"

	"github.com/spf13/cobra"

	"manetsim/levels"
	"manetsim/levels/files"
)

func (p *program) convertCommand() *cobra.Command {
	var o levelOptions
	var path string
	cmd := &cobra.Command{
		Use:   "convert SCRIPT.tcl --out LEVEL.toml [-- ARGUMENTS]",
		Short: "Convert an ns-2 script to a level",
		Long: `Convert an ns-2 script to a level. The level gives the same run, and needs no other file.

The random numbers that the script draws become fixed numbers in the level. A script cannot be
converted if it reads values from the running simulation and then acts on them.`,
		Example: `  manetsim convert wireless.tcl --out wireless.toml
  manetsim convert sweep.tcl --out fifty.toml --seed 7 -- 50`,
		Args: cobra.MatchAll(argumentCount(1, math.MaxInt), levelArgs),
		RunE: func(_ *cobra.Command, args []string) error {
			if path == "" {
				return errors.New("convert needs --out FILE, the level to write")
			}
			return p.convert(args, &o, path)
		},
	}
	o.register(cmd, p)
	for _, name := range []string{"movement", "activity", "traffic"} {
		_ = cmd.Flags().MarkHidden(name) // the flag exists
	}
	cmd.Flags().StringVar(&path, "out", "", "write the level to `FILE`")
	return cmd
}

func (p *program) convert(args []string, o *levelOptions, path string) error {
	if old, err := os.ReadFile(path); err == nil && (levels.IsScript(old) || path == args[0]) {
		return fmt.Errorf("--out %s: that file is a script, and it would be lost; choose another name", path)
	}
	source, err := o.source(args)
	if err != nil {
		return err
	}
	text, warnings, err := source.Convert(p.protocols)
	if err != nil {
		return err
	}
	p.warnOnce(warnings...)
	if err := files.Write(path, text); err != nil {
		return err
	}
	_, err = fmt.Fprintf(p.stdout, "Wrote %s. Run it with: manetsim run %[1]s\n", printable(path))
	return err
}
