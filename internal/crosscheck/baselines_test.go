package main

import "testing"

func TestOLSRAgreesWithNS3(t *testing.T) {
	_, dir := unpacked(t, "rwp50-p0-f10")
	list, err := compareOLSR(dir, "rwp50-p0-f10")
	if err != nil || len(list) != 1 {
		t.Fatal(list, err)
	}
	if c := list[0]; !c.deliveryHolds() || !c.bytesHold() {
		t.Errorf("ns-3's figures and ours: %+v", c)
	}
}

// BenchmarkBaselines is for profiling.
func BenchmarkBaselines(b *testing.B) {
	list, dir := unpacked(b, "bench-50")
	for _, protocol := range []string{"dsr", "olsr", "aomdv", "gpsr"} {
		r := *list[0]
		r.protocol = protocol
		b.Run(protocol, func(b *testing.B) {
			for b.Loop() {
				if _, err := simulate(&r, dir, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
