package main

import "testing"

// BenchmarkScenarios is for profiling.
func BenchmarkScenarios(b *testing.B) {
	list, dir := unpacked(b, "")
	for _, r := range list {
		if speedTargets[r.scenario] == 0 {
			continue
		}
		b.Run(r.scenario, func(b *testing.B) {
			for b.Loop() {
				if _, err := simulate(r, dir, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func unpacked(t testing.TB, prefix string) ([]*reference, string) {
	list, err := references(prefix)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := unpack(dir); err != nil {
		t.Fatal(err)
	}
	return list, dir
}
