package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"manetsim/levels"
	"manetsim/levels/document"
	"manetsim/netstack"
)

func (p *program) listCommand() *cobra.Command {
	topics := []string{"protocols", "levels", "studies", "presets", "keys"}
	return &cobra.Command{
		Use:   "list " + strings.Join(topics, "|") + " [PROTOCOL]",
		Short: "List the protocols, levels, studies, presets or keys",
		Long:  "List the protocols, levels, studies, presets or keys. Each has one line, which begins with its name.",
		Example: `  manetsim list protocols
  manetsim list keys         list every key of a level, with its default
  manetsim list keys aodv    list the keys of one protocol`,
		Args:      argumentCount(1, 2),
		ValidArgs: topics,
		RunE: func(_ *cobra.Command, args []string) error {
			var rows [][]string
			switch topic := strings.ToLower(args[0]); {
			case topic == "keys":
				return p.listKeys(args[1:])
			case len(args) > 1:
				return fmt.Errorf("only 'list keys' takes the name of a protocol")
			case topic == "protocols":
				for _, protocol := range p.protocols {
					rows = append(rows, []string{protocol.Name, protocol.About})
				}
			case topic == "levels":
				for _, level := range levels.Builtins() {
					rows = append(rows, []string{level.Name, level.About})
				}
			case topic == "studies":
				rows = studyRows()
			case topic == "presets":
				for _, preset := range levels.Presets() {
					rows = append(rows, []string{string(preset.Name), preset.About})
				}
			default:
				return fmt.Errorf("%q cannot be listed%s", args[0], document.Suggest(topic, topics))
			}
			return p.printTable(rows)
		},
	}
}

func (p *program) listKeys(protocolName []string) error {
	keys := levels.Keys
	if len(protocolName) > 0 {
		protocol, known := p.protocols.Find(strings.ToLower(protocolName[0]))
		if !known {
			return fmt.Errorf("%q %s", protocolName[0], levels.ExplainUnknownProtocol(protocolName[0], p.protocols))
		}
		keys = func(preset netstack.Preset) []document.Key {
			return document.Keys("routing."+protocol.Name, protocol.Defaults(preset))
		}
	}
	return p.printTable(keyRows(keys))
}

// keyRows has a heading and a row for each key. The ns2 default is shown only where it differs.
func keyRows(keys func(netstack.Preset) []document.Key) [][]string {
	rows, ns2 := [][]string{{"Key", "Default", "Under ns2", "Unit", "Meaning"}}, keys(netstack.NS2)
	for i, key := range keys(netstack.Standard) {
		if ns2[i].Default == key.Default || key.Path == "preset" {
			ns2[i].Default = ""
		}
		rows = append(rows, []string{key.Path, key.Default, ns2[i].Default, key.Unit, key.Doc})
	}
	return rows
}
