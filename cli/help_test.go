package cli

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"manetsim/netstack/routing"
)

func TestEveryCommandHasExamplesOfItself(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if !cmd.Hidden && !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s --help shows no example of it", cmd.CommandPath())
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit((&program{protocols: routing.Builtin()}).rootCommand())
}
