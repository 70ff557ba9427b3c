package levels

import (
	"errors"
	"strings"

	"manetsim/levels/document"
	"manetsim/netstack"
	"manetsim/world"
)

const defaultProtocol = "aodv"

// routingTable is a [routing] table, the level's or a group's, with its dotted path.
type routingTable struct {
	*document.Value
	path string
}

// resolveRouting reads the table of the chosen protocol, and those of the groups.
func (f *file) resolveRouting(root *document.Value, protocols netstack.Protocols) (err error) {
	table := routingTable{f.Routing, "routing"}
	if table.Value == nil {
		table.Value = &document.Value{Origin: root.Origin}
	}
	if table.Kind != document.Table {
		return table.Errorf("routing", `must be a table, not %v; to choose the protocol, write routing.protocol = "aodv"`, table.Kind)
	}
	if f.Protocol, err = table.protocol(protocols, defaultProtocol); err != nil {
		return err
	}
	if f.Parameters, err = readRouting(f.Protocol, f.Preset, protocols, table); err != nil {
		return err
	}
	f.groups = &groupRouting{level: table, protocol: f.Protocol, preset: f.Preset, protocols: protocols}
	return f.readGroups(root)
}

// protocol returns the protocol that the table names, or else the usual one.
func (t routingTable) protocol(protocols netstack.Protocols, usual string) (netstack.Protocol, error) {
	name := t.Child("protocol")
	if name == nil {
		name = &document.Value{Kind: document.Text, Text: usual, Origin: t.Origin}
	}
	protocol, known := protocols.Find(strings.ToLower(strings.TrimSpace(name.Text)))
	if !known {
		return protocol, name.Errorf(t.path+".protocol", "%v %s", name, ExplainUnknownProtocol(name.Text, protocols))
	}
	return protocol, nil
}

// readRouting reads a protocol's parameters from some tables. A later table wins over an earlier one.
// It also checks what the last table says about other protocols, which is used when the protocol is changed.
func readRouting(protocol netstack.Protocol, preset netstack.Preset, protocols netstack.Protocols, tables ...routingTable) (netstack.Parameters, error) {
	last := tables[len(tables)-1]
	for _, key := range last.Without("protocol").Keys {
		other, known := protocols.Find(strings.ToLower(key))
		if !known {
			return nil, last.unknownKey(key, protocol, preset, protocols)
		}
		if _, err := readParameters(other, preset, tables); err != nil {
			return nil, err
		}
	}
	return readParameters(protocol, preset, tables)
}

func (t routingTable) unknownKey(key string, protocol netstack.Protocol, preset netstack.Preset, protocols netstack.Protocols) error {
	if _, wellKnown := mostSimilarProtocol(key); wellKnown {
		return t.Child(key).Errorf(t.path+"."+key, "%q %s", key, ExplainUnknownProtocol(key, protocols))
	}
	choices := append([]string{"protocol"}, protocols.Names()...)
	if t.Child(key).Kind != document.Table {
		for _, parameter := range document.Keys(protocol.Name, protocol.Defaults(preset)) {
			choices = append(choices, parameter.Path)
		}
	}
	return t.Child(key).Errorf(t.path+"."+key, "unknown key%s", document.Suggest(key, choices))
}

func readParameters(protocol netstack.Protocol, preset netstack.Preset, tables []routingTable) (netstack.Parameters, error) {
	parameters := protocol.Defaults(preset)
	for _, routing := range tables {
		for _, name := range []string{protocol.Base, protocol.Name} {
			table := routing.Child(name)
			if table == nil {
				continue
			}
			if name == protocol.Base && table.Kind == document.Table {
				table = table.Without(protocol.Keeps...)
			}
			if err := document.Decode(table, routing.path+"."+name, parameters); err != nil {
				return nil, err
			}
		}
	}
	return parameters, nil
}

// validateLayout checks that a protocol's parameters suit the level's nodes. The path is that of their table.
func validateLayout(parameters netstack.Parameters, path string, layout netstack.Layout) error {
	if validator, ok := parameters.(netstack.LayoutValidator); ok {
		return prefixKey(path, validator.ValidateLayout(layout))
	}
	return nil
}

// prefixKey puts a table's path before the key in an error about its settings. Nil stays nil.
func prefixKey(path string, err error) error {
	setting, isSetting := errors.AsType[*world.SettingError](err)
	switch {
	case err == nil:
		return nil
	case !isSetting:
		return world.BadSetting(path, "%v", err)
	}
	moved := *setting
	moved.Key = path + "." + setting.Key
	return &moved
}
