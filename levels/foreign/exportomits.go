package foreign

import (
	"slices"
	"strings"

	"manetsim/entities"
	"manetsim/netstack/radio"
)

// omissions names what a scenario has besides movement and traffic that ns-2's driver lacks, or returns "".
func omissions(s *entities.Scenario) string {
	var omitted []string
	note := func(has bool, what string) {
		if has && !slices.Contains(omitted, what) {
			omitted = append(omitted, what)
		}
	}
	noteGroup := func(g *entities.NodeGroup) {
		note(g.Radio != nil, "nodes' own radios")
		note(g.MAC != nil, "nodes' own MACs")
		note(g.Link != nil, "nodes' own link layers")
		note(g.Routing != "" || g.Router != nil, "nodes' own routing")
		note(g.Misbehave != nil, "misbehaviour")
		note(g.Mobility.Buildings, "the walls of buildings")
	}
	for i := range s.Nodes {
		noteGroup(&s.Nodes[i])
	}
	for _, c := range s.Commands {
		note(c.Do == entities.SetRadio, "nodes' own radios")
		note(c.Do == entities.Sleep, "sleep")
		note(c.Do == entities.AddWall, "walls")
		if c.Do == entities.AddNode {
			noteGroup(c.Nodes)
		}
	}
	note(len(s.Walls) > 0, "walls")
	note(len(s.Buildings) > 0, "the walls of buildings")
	note(s.Radio.Model == radio.LogDistance, "log-distance path loss")
	note(s.Radio.Shadowing > 0, "shadowing")
	note(s.Radio.Fading != "" && s.Radio.Fading != radio.NoFading, "fading")
	note(s.Radio.NoiseFloor != nil, "the noise floor")
	note(s.Radio.FrameErrorRate > 0, "the frame error rate")
	note(s.Radio.RateThresholds != nil && len(*s.Radio.RateThresholds) > 0, "thresholds for each bit rate")
	note(s.MAC.Symbol > 0, "OFDM")
	return strings.Join(omitted, ", ")
}
