package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"manetsim/levels"
	"manetsim/levels/document"
)

// levelOptions are the flags with which a command picks and changes its level.
type levelOptions struct {
	protocol, seed, duration, preset string
	movement, activity, traffic      string
	set                              []string
	terminal                         *levels.Terminal // for a script
}

// levelArgs allows a level and, after --, the arguments of a script.
func levelArgs(cmd *cobra.Command, args []string) error {
	switch dash := cmd.ArgsLenAtDash(); {
	case dash > 1 || dash < 0 && len(args) > 1:
		return fmt.Errorf("%s takes one level or script, and %q is one too many; a script's arguments go after --", cmd.Name(), args[1])
	case dash == 0 && len(args) > 1:
		return errors.New("name the script before --, and its arguments after it")
	}
	return nil
}

func (o *levelOptions) register(cmd *cobra.Command, p *program) {
	o.terminal = &levels.Terminal{In: p.stdin, Out: p.stdout, Err: p.stderr}
	flags := cmd.Flags()
	flags.StringVar(&o.protocol, "protocol", "", "use the routing protocol `NAME`; see 'manetsim list protocols'")
	flags.StringVar(&o.seed, "seed", "", "use the seed `N`, which decides all random choices")
	flags.StringVar(&o.duration, "duration", "", "simulate for this `TIME`, such as 300s")
	flags.StringVar(&o.preset, "preset", "", "use the set of defaults `NAME`, which is standard, ns2, 802.11g or 802.11p")
	flags.StringVar(&o.movement, "movement", "", "take the nodes and the field from a movement `FILE`, such as one from setdest")
	flags.StringVar(&o.activity, "activity", "", "take the times when nodes join and leave from SUMO's activity `FILE`")
	flags.StringVar(&o.traffic, "traffic", "", "take the flows from a traffic `FILE`, such as one from cbrgen")
	flags.StringArrayVar(&o.set, "set", nil, "change one key of the level, written `KEY=VALUE`, such as nodes.0.count=30; see 'manetsim list keys'")
	completeFlag(cmd, "protocol", p.protocols.Names())
	completeFlag(cmd, "preset", []string{"standard", "ns2"})
	cmd.ValidArgsFunction = func(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
		for _, level := range levels.Builtins() {
			names = append(names, level.Name)
		}
		return names, cobra.ShellCompDirectiveDefault
	}
}

func completeFlag(cmd *cobra.Command, flag string, choices []string) {
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// source opens the level that args names, if any, and applies the flags to it. If args names none,
// the flags apply to the demo, or with --movement to an empty level.
func (o *levelOptions) source(args []string) (source levels.Source, err error) {
	switch {
	case len(args) > 0:
		source, err = levels.Open(args[0])
	case o.movement != "":
		source = levels.Empty(o.movement)
	default:
		source, err = levels.Open(levels.Demo)
	}
	if err == nil && len(args) > 1 {
		if !source.IsScript() {
			return source, fmt.Errorf("%s is a level, and only a script takes arguments", args[0])
		}
		source, err = source.WithArguments(args[1:]...)
	}
	if err == nil {
		source, err = source.WithTerminal(o.terminal).Set(o.set...)
	}
	for _, flag := range []struct{ name, key, value string }{
		{"protocol", "routing.protocol", o.protocol}, {"seed", "seed", o.seed}, {"duration", "duration", o.duration},
		{"preset", "preset", o.preset}, {"movement", "movement", o.movement}, {"activity", "activity", o.activity}, {"traffic", "traffic", o.traffic},
	} {
		if err != nil || flag.value == "" {
			continue
		}
		origin := document.Origin{Source: fmt.Sprintf("--%s %s", flag.name, flag.value)}
		value := &document.Value{Kind: document.Text, Text: flag.value, Origin: origin}
		if flag.name == "seed" {
			value.Kind = document.Number
		}
		source, err = source.With(flag.key, value)
	}
	return source, err
}

func (p *program) loadLevel(args []string, o *levelOptions) (*levels.Level, error) {
	source, err := o.source(args)
	if err != nil {
		return nil, err
	}
	level, err := source.Resolve(p.protocols)
	if err != nil {
		return nil, err
	}
	p.warnOnce(level.Warnings...)
	return level, nil
}

// warnOnce prints each warning that it has not printed before.
func (p *program) warnOnce(warnings ...string) {
	for _, warning := range warnings {
		if slices.Contains(p.warned, warning) {
			continue
		}
		p.warned = append(p.warned, warning)
		for line := range strings.SplitSeq(warning, "\n") {
			p.warn("%s", printable(line))
		}
	}
}
