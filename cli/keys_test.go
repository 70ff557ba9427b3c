package cli

import (
	"flag"
	"os"
	"strings"
	"testing"

	"manetsim/levels"
	"manetsim/levels/document"
	"manetsim/netstack"
	"manetsim/netstack/routing"
)

var updateKeys = flag.Bool("update", false, "write docs/keys.md")

func markdownTable(rows [][]string) string {
	var out strings.Builder
	for i, row := range rows {
		for column, cell := range row {
			if i > 0 && column < 3 && cell != "" && cell != "required" {
				cell = "`" + cell + "`"
			}
			out.WriteString("| " + cell + " ")
		}
		out.WriteString("|\n")
		if i == 0 {
			out.WriteString(strings.Repeat("|---", len(row)) + "|\n")
		}
	}
	return out.String()
}

// ownKeys leaves out what a variant has just as its base does.
func ownKeys(protocol netstack.Protocol) [][]string {
	rowsOf := func(p netstack.Protocol) [][]string {
		return keyRows(func(preset netstack.Preset) []document.Key { return document.Keys("", p.Defaults(preset)) })
	}
	inherited := map[string]bool{}
	if base, found := routing.Builtin().Find(protocol.Base); found {
		for _, row := range rowsOf(base)[1:] {
			inherited[strings.Join(row, "|")] = true
		}
	}
	var rows [][]string
	for _, row := range rowsOf(protocol) {
		if !inherited[strings.Join(row, "|")] {
			rows = append(rows, row)
		}
	}
	return rows
}

func TestTheReferenceOfKeysIsCurrent(t *testing.T) {
	page := "# Every key of a level\n\n" +
		"`manetsim list keys [PROTOCOL]` prints the same. [Levels](levels.md) explains the format. `N` is an index in a list.\n" +
		"This page is made from the code by `go test ./cli -run Keys -update`.\n\n" + markdownTable(keyRows(levels.Keys))
	for _, protocol := range routing.Builtin() {
		page += "\n## routing." + protocol.Name + "\n\n" + protocol.About + "."
		if protocol.Base != "" {
			page += " It also has the keys of `routing." + protocol.Base + "`, which are listed here only where its default differs."
		}
		page += "\n\n" + markdownTable(ownKeys(protocol))
	}
	const path = "../docs/keys.md"
	if *updateKeys {
		if err := os.WriteFile(path, []byte(page), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if current, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(current), "\r", "") != page {
		t.Errorf("docs/keys.md is out of date (%v); run: go test ./cli -run Keys -update", err)
	}
}
