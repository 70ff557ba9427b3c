package foreign_test

import (
	"strings"
	"testing"

	"manetsim/levels/leveltest"
	"manetsim/netstack/routing"
)

func TestAnExportNamesWhatNS2WillNotHave(t *testing.T) {
	for setting, want := range map[string]string{
		"nodes.0.radio.range=400":             "nodes' own radios",
		"nodes.0.mac.data_rate=2":             "nodes' own MACs",
		"nodes.0.routing.protocol=dsdv":       "nodes' own routing",
		"nodes.0.misbehave.kind=dropper":      "misbehaviour",
		"walls=[{from=[0,0],to=[9,9]}]":       "walls",
		"radio.shadowing_db=4":                "shadowing",
		"radio.frame_error_rate=0.1":          "frame error rate",
		"radio.fading=rayleigh":               "fading",
		"preset=802.11g":                      "OFDM",
		"commands=[{at=0,do='sleep',node=0}]": "sleep",
	} {
		_, exported := export(t, leveltest.Start(t, routing.Builtin(), "duration = 1\nnodes = [{ count = 2 }]", setting))
		if len(exported.Warnings) != 1 || !strings.Contains(exported.Warnings[0], want) {
			t.Errorf("%s gives the warnings %q, want one of %s", setting, exported.Warnings, want)
		}
	}
}
