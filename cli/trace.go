package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"manetsim/levels"
	"manetsim/levels/files"
	"manetsim/netstack/trace"
)

// traceOptions are the flags that write a run in other tools' formats.
type traceOptions struct {
	trace, format, pcap string
	mac                 bool
}

func (o *traceOptions) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&o.trace, "trace", "", "write the run to `FILE` as an ns-2 wireless trace, for awk scripts")
	flags.StringVar(&o.format, "trace-format", "", "use ns-2's trace format `NAME`, which is old (the default) or new")
	flags.BoolVar(&o.mac, "trace-mac", false, "add the MAC's frames to the trace")
	flags.StringVar(&o.pcap, "pcap", "", "write every frame to a pcap `FILE`, for Wireshark")
	completeFlag(cmd, "trace-format", []string{"old", "new"})
}

// requested reports whether any such file was asked for.
func (o *traceOptions) requested() bool { return *o != traceOptions{} }

func (o *traceOptions) check() error {
	switch format := strings.ToLower(o.format); {
	case o.trace == "" && (o.mac || format != ""):
		return errors.New("--trace-format and --trace-mac need --trace FILE")
	case format != "" && format != "old" && format != "new":
		return fmt.Errorf("--trace-format %s: it must be old or new", o.format)
	case o.trace == "-" || o.pcap == "-":
		return errors.New("standard output is for the results; give --trace and --pcap a file or a named pipe")
	case o.trace != "" && filepath.Clean(o.trace) == filepath.Clean(o.pcap):
		return fmt.Errorf("--trace and --pcap both name %s", o.trace)
	}
	return nil
}

// attach starts the files that were asked for, on a run that has not begun. On an error it still
// returns those that it has started.
func (o *traceOptions) attach(run *levels.Run) (outputs []output, err error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if o.trace != "" {
		file, err := files.Create(o.trace)
		if err != nil {
			return outputs, err
		}
		outputs = append(outputs, file)
		trace.NS2(file, run.Network(), trace.NS2Options{MAC: o.mac, Movement: true, NewFormat: strings.EqualFold(o.format, "new")})
	}
	if o.pcap != "" {
		file, err := files.Create(o.pcap)
		if err != nil {
			return outputs, err
		}
		outputs = append(outputs, file)
		trace.Pcap(file, run.Network())
	}
	return outputs, nil
}
