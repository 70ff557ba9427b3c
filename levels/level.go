// Package levels loads and runs levels. A level is a TOML file, or an ns-2 script, that describes one run.
//
// Load reads a built-in level or a file, NewRun builds its network, and Run.Finish simulates it.
// To change a level before it is checked, use Open, Source.Set and Source.Resolve.
// docs/levels.md describes the format.
package levels

import (
	"manetsim/entities"
	"manetsim/entities/metrics"
	"manetsim/levels/document"
	"manetsim/netstack"
	"manetsim/predictors"
)

// Format is the version of the level format that this program writes, and the newest that it reads.
const Format = 1

// Level is a fully resolved level: its preset, its imported files and any changes have been applied.
// A run only reads its level, so many runs can share one.
type Level struct {
	Name   string          `toml:"name" doc:"A title"`
	About  string          `toml:"about" doc:"A short description of what the level shows"`
	Preset netstack.Preset `toml:"preset" oneof:"standard,ns2,802.11g,802.11p" doc:"Sets the defaults of radio, mac, link, ip, energy and routing"`
	entities.Scenario
	Metrics metrics.Config     `toml:"metrics"`
	Predict predictors.Scoring `toml:"predict"`
	Notes   []Note             `toml:"notes" doc:"The steps of a lesson, which the app shows in this order"`
	Labels  []Label            `toml:"labels" doc:"Texts and colours that the app gives nodes, in order of time"`

	// Protocol and Parameters are the [routing] table.
	Protocol   netstack.Protocol
	Parameters netstack.Parameters

	// Warnings name settings that are likely to give misleading results, and places where an imported
	// file was read in a way that its author may not expect.
	Warnings []string

	script *scriptedRun // nil unless the level came from an ns-2 script

	groups *groupRouting
}

// file is a level as it is written.
type file struct {
	Format int `toml:"format" required:"true" doc:"Version of the level format: 1"`
	Level
	imports
	Routing *document.Value `toml:"routing"`
}

// WhyNot tells package document what to say about a key that is often written outside its table.
func (*file) WhyNot(key string) string {
	if key == "protocol" {
		return `unknown key; did you mean "routing.protocol"?`
	}
	return ""
}

func defaults(preset netstack.Preset) *file {
	return &file{Format: Format, Level: Level{Preset: preset, Scenario: entities.Defaults(preset), Predict: predictors.DefaultScoring()}}
}

// Document returns the level with every default written out, so that it needs no other file.
// Document().Format() is the text of that level file. The result's other methods are not for new code.
func (l *Level) Document() *document.Value {
	routing := &document.Value{
		Kind:  document.Table,
		Keys:  []string{"protocol", l.Protocol.Name},
		Items: []*document.Value{{Kind: document.Text, Text: l.Protocol.Name}, document.Encode(l.Parameters)},
	}
	return document.Encode(file{Format: Format, Level: *l, Routing: routing})
}

// Keys lists every key of a level outside the protocols' own tables, with a preset's defaults.
// It is not for new code: it serves `manetsim list keys`, which prints the same.
func Keys(preset netstack.Preset) []document.Key {
	return append(document.Keys("", defaults(preset)),
		document.Key{Path: "routing.protocol", Default: defaultProtocol, Doc: "The table routing.NAME holds a protocol's parameters"})
}

// Preset describes one set of defaults.
type Preset struct {
	Name  netstack.Preset
	About string
}

// Presets lists the presets, the default first.
func Presets() []Preset {
	return []Preset{
		{netstack.Standard, "802.11b at 11 Mb/s. Protocols follow their RFCs, and the interference of all frames adds up"},
		{netstack.NS2, "The radio, MAC, ARP, queue and protocol constants of ns-2.35, at 2 Mb/s"},
		{netstack.Dot11g, "Like standard, but with the OFDM radio of 802.11g at 54 Mb/s"},
		{netstack.Dot11p, "Like standard, but with the OFDM radio of 802.11p for vehicles, at 6 Mb/s and 5.9 GHz"},
	}
}
