package main

import "testing"

// TestAgreesWithNS2 is the quick part of "crosscheck agreement".
func TestAgreesWithNS2(t *testing.T) {
	for _, prefix := range []string{"link", "hidden", "exposed", "cell", "chain-4", "chain-7", "rwp50-p0-f10", "rwp50-p300-f30", "tcp", "strip-80"} {
		list, dir := unpacked(t, prefix)
		compared := 0
		for _, r := range list {
			if !r.compared() {
				continue
			}
			comparisons, err := compare(r, dir)
			if err != nil {
				t.Fatal(err)
			}
			for _, c := range comparisons {
				compared++
				if !c.holds() {
					t.Errorf("%s, %s: %s is %.2f against ns-2's %.2f, which is more than %g%s off",
						r.scenario, r.protocol, c.name, c.ours, c.theirs, c.tolerance, c.unit)
				}
			}
		}
		if compared == 0 {
			t.Errorf("nothing was compared for %s", prefix)
		}
	}
}
