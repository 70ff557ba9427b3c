package main

import (
	"math"
	"testing"
)

// TestTrafficAgreesWithNS2 is "crosscheck traffic" with fewer seeds, and so with twice the tolerance.
func TestTrafficAgreesWithNS2(t *testing.T) {
	for _, c := range trafficCases() {
		ours, theirs, err := c.compare(3)
		off := max(math.Abs(percentOff(ours.sent, theirs.sent)), math.Abs(percentOff(ours.arrived, theirs.arrived)))
		if err != nil || off > 2*trafficTolerancePercent {
			t.Errorf("%s: %.0f against ns-2's %.0f; %v", c.name, ours, theirs, err)
		}
	}
}
