package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"manetsim/internal/ns2export"
	"manetsim/levels"
	"manetsim/levels/files"
	"manetsim/levels/foreign"
)

func (p *program) exportCommand() *cobra.Command {
	var o levelOptions
	var folder string
	cmd := &cobra.Command{
		Use:   "export [LEVEL] --out DIR",
		Short: "Write a level's movement and traffic as ns-2 files",
		Long: `Write a level's movement and traffic as ns-2 files. The level's seed decides their random parts.

DIR gets four files. movement.tcl and traffic.tcl hold the scenario, run.tcl runs it in ns-2,
and metrics.awk computes the results from ns-2's trace.`,
		Example: `  manetsim export demo --out demo-ns2
  manetsim export mine.toml --seed 7 --out seed7
  manetsim export --movement walk.csv --out converted`,
		Args: argumentCount(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if folder == "" {
				return errors.New("export needs --out DIR, the folder to write to")
			}
			level, err := p.loadLevel(args, &o)
			if err != nil {
				return err
			}
			return p.export(cmd.Context(), level, folder)
		},
	}
	o.register(cmd, p)
	cmd.Flags().StringVar(&folder, "out", "", "write to the folder `DIR`; only the files of an earlier export are replaced")
	_ = cmd.MarkFlagDirname("out") // the flag exists
	return cmd
}

func (p *program) export(ctx context.Context, level *levels.Level, folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return files.Describe(folder, err)
	}
	var outputs [2]*files.Pending
	for i, name := range []string{"movement.tcl", "traffic.tcl"} {
		var err error
		if outputs[i], err = replaceExport(filepath.Join(folder, name)); err != nil {
			return err
		}
		defer outputs[i].Discard()
	}
	exported, err := foreign.Export(ctx, level.Scenario, outputs[0], outputs[1])
	if err != nil {
		return err
	}
	if err := errors.Join(outputs[0].Commit(), outputs[1].Commit(), copyScripts(folder)); err != nil {
		return err
	}
	for _, warning := range exported.Warnings {
		p.warn("%s", warning)
	}
	seconds := level.Duration.Seconds()
	_, err = fmt.Fprintf(p.stdout, `In %s, these commands run the files in ns-2 and in manetsim:
  ns run.tcl movement.tcl traffic.tcl %s %d %d %d %.12g 1 ns2.tr
  awk -v duration=%.12[6]g -f metrics.awk ns2.tr
  manetsim run --movement movement.tcl --traffic traffic.tcl --preset ns2 --duration %.12[6]gs --protocol %[7]s
`, printable(folder), ns2Protocols[nearestInNS2(level)], exported.Nodes, exported.Width, exported.Height, seconds, nearestInNS2(level))
	return err
}

// ns2Protocols gives run.tcl's name for each protocol that ns-2 has too.
var ns2Protocols = map[string]string{"aodv": "AODV", "dsdv": "DSDV", "dsr": "DSR", "none": "NONE"}

func nearestInNS2(level *levels.Level) string {
	if ns2Protocols[level.Protocol.Name] != "" {
		return level.Protocol.Name
	}
	return "aodv"
}

// replaceExport begins a file. It refuses to replace a file that no export wrote.
func replaceExport(path string) (*files.Pending, error) {
	if old, err := os.Open(path); err == nil {
		mark, _ := io.ReadAll(io.LimitReader(old, int64(len(foreign.ExportMark)))) // a file that cannot be read is not replaced
		_ = old.Close()                                                            // nothing was written
		if string(mark) != foreign.ExportMark {
			return nil, fmt.Errorf("%s exists and is not from an earlier export; choose another folder", path)
		}
	}
	return files.Create(path)
}

// copyScripts keeps a script that is already there, because the user may have changed it.
func copyScripts(folder string) (err error) {
	for _, name := range []string{"run.tcl", "metrics.awk"} {
		text, _ := ns2export.Scripts.ReadFile(name) // it is embedded
		if failure := writeNew(filepath.Join(folder, name), text); !errors.Is(failure, fs.ErrExist) {
			err = errors.Join(err, failure)
		}
	}
	return err
}

// writeNew writes a file whole, unless the name is taken.
func writeNew(path string, text []byte) error {
	if _, err := os.Lstat(path); err == nil {
		return files.Describe(path, fs.ErrExist)
	}
	return files.Write(path, text)
}
