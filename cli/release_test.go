package cli

import (
	"bytes"
	"encoding/json"
	"flag"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"manetsim/netstack/routing"
)

var freeze = flag.String("freeze", "", "write today's commands, flags and keys to testdata/releases/`COMMIT`.txt")

func printed(t *testing.T, args ...string) []byte {
	t.Helper()
	var stdout, stderr bytes.Buffer
	p := &program{protocols: routing.Builtin(), stdout: &stdout, stderr: &stderr}
	if code := p.execute(t.Context(), args); code != exitOK {
		t.Fatalf("manetsim %v exits with %d: %s", args, code, &stderr)
	}
	return stdout.Bytes()
}

func commandsAndFlags(cmd *cobra.Command) []string {
	lines := []string{"command " + cmd.CommandPath()}
	add := func(f *pflag.Flag) {
		lines = append(lines, "flag "+cmd.CommandPath()+" --"+f.Name+" "+f.Value.Type())
		if f.Shorthand != "" {
			lines = append(lines, "flag "+cmd.CommandPath()+" -"+f.Shorthand)
		}
	}
	cmd.LocalFlags().VisitAll(add)
	cmd.InheritedFlags().VisitAll(add)
	for _, child := range cmd.Commands() {
		lines = append(lines, commandsAndFlags(child)...)
	}
	return lines
}

// jsonKeys lists the path of every key. Where the run decides the keys, as with the causes of drops, they become *.
func jsonKeys(path string, text json.RawMessage) (lines []string) {
	var list []json.RawMessage
	if json.Unmarshal(text, &list) == nil {
		for _, item := range list {
			lines = append(lines, jsonKeys(path+"[]", item)...)
		}
	}
	var object map[string]json.RawMessage
	if json.Unmarshal(text, &object) == nil {
		for key, value := range object {
			if slices.Contains([]string{".dropped", ".routing_tx_by_type", ".counts", ".measures"}, filepath.Ext(path)) {
				key = "*"
			}
			lines = append(append(lines, path+"."+key), jsonKeys(path+"."+key, value)...)
		}
	}
	return lines
}

// listed returns the first word of each line that `manetsim list` prints.
func listed(t *testing.T, topic ...string) (lines []string) {
	for line := range strings.Lines(string(printed(t, append([]string{"list"}, topic...)...))) {
		lines = append(lines, topic[0]+" "+strings.Fields(line)[0])
	}
	return lines
}

// surface lists, one a line, all that a user's script can name.
func surface(t *testing.T) []string {
	lines := commandsAndFlags((&program{protocols: routing.Builtin(), stdout: io.Discard, stderr: io.Discard}).rootCommand())
	for name, args := range map[string]string{
		"run":     "run demo --duration 30s --json",
		"compare": "run demo --duration 30s --json --protocol aodv,dsdv",
		"predict": "predict demo --steps 5 --json",
		"info":    "replay info ../replay/testdata/formats/format1.replay --json",
	} {
		lines = append(lines, jsonKeys("json "+name+" ", printed(t, strings.Fields(args)...))...)
	}
	for _, topic := range []string{"protocols", "levels", "studies", "presets", "keys"} {
		lines = append(lines, listed(t, topic)...)
	}
	for _, protocol := range routing.Builtin().Names() {
		lines = append(lines, listed(t, "keys", protocol)...)
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func TestNoReleasedCommandFlagOrKeyIsLost(t *testing.T) {
	today := surface(t)
	if *freeze != "" {
		if err := os.WriteFile("testdata/releases/"+*freeze+".txt", []byte(strings.Join(today, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	releases, _ := filepath.Glob("testdata/releases/*.txt") // the pattern is sound
	if len(releases) == 0 {
		t.Fatal("testdata/releases is empty")
	}
	for _, path := range releases {
		released, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(released)) {
			line = strings.TrimSpace(line)
			if !slices.Contains(today, line) {
				t.Errorf("%s has %q, which is gone", path, line)
			}
		}
	}
}
