package levels_test

import (
	"strings"
	"testing"

	"manetsim/levels"
	"manetsim/netstack/routing"
)

func TestFlowsInLockstepAreWarnedOf(t *testing.T) {
	for settings, want := range map[string]string{
		"flows = [{ count = 20 }]": "20 flows are in lockstep",
		"flows = [{ count = 3, start = 1 }, { count = 2, start = 7.5, interval = 0.25 }]": "5 flows are in lockstep",
		"flows = [{ count = 3, start = 1 }, { count = 3, start = 1.1 }]":                  "",
		"flows = [{ count = 20, from = 0 }]":                                              "",
		"flows = [{ count = 20, start = 'uniform(1s, 2s)' }]":                             "",
		"flows = [{ count = 20, kind = 'poisson' }]":                                      "",
		"flows = [{ count = 20 }]\npreset = 'ns2'":                                        "",
		"flows = [{ count = 20 }]\nmac.model = 'ideal'":                                   "",
	} {
		source, err := levels.Parse("level", []byte("format = 1\nrouting.protocol = 'none'\nnodes = [{ count = 30 }]\n"+settings))
		if err != nil {
			t.Fatal(err)
		}
		level, err := source.Resolve(routing.Builtin())
		if err != nil {
			t.Fatal(err)
		}
		if got, _, _ := strings.Cut(strings.Join(level.Warnings, "\n"), ":"); got != want {
			t.Errorf("%s: warned %q, want %q", settings, got, want)
		}
	}
}

func TestTablesThatMayNotFitInMemoryAreWarnedOf(t *testing.T) {
	for settings, want := range map[string]string{
		"routing.protocol = 'dsdv';nodes = [{ count = 100000 }]":                    "about 550 GB",
		"routing.protocol = 'dsdv';nodes = [{ count = 1000 }]":                      "",
		"nodes = [{ count = 100000 }]":                                              "",
		"nodes = [{ count = 10000 }, { count = 10000, routing.protocol = 'dsdv' }]": "about 11 GB",
	} {
		level, err := resolveLines(settings)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(level.Warnings, "\n"); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: warned %q, want %q", settings, got, want)
		}
	}
}
