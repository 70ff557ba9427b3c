package segments_test

import (
	"math"
	"slices"
	"testing"

	"manetsim/internal/segments"
	"manetsim/world"
)

func TestTheIndexAgreesWithTestingEverySegment(t *testing.T) {
	random, crossings := world.NewStream(1, "test", 0), 0
	for round := range 40 {
		point := func(side float64) world.Vec {
			p := random.Point(world.Rect{Min: world.Vec{X: -side, Y: -side}, Max: world.Vec{X: side, Y: side}})
			if round%2 == 0 { // on a grid, where ends and borders coincide
				p = world.Vec{X: 50 * math.Round(p.X/50), Y: 50 * math.Round(p.Y/50)}
			}
			return p
		}
		walls := make([]segments.Segment, 1+random.Int(200))
		for i := range walls {
			from := point(500)
			walls[i] = segments.Segment{From: from, To: from.Add(point(100))}
		}
		index := segments.NewIndex(walls)
		for range 200 {
			way := segments.Segment{From: point(700), To: point(700)}
			var got, want []int
			index.Crossed(way, func(i int) bool { got = append(got, i); return true })
			for i, wall := range walls {
				if way.Crosses(wall) {
					want = append(want, i)
				}
			}
			slices.Sort(got)
			if !slices.Equal(got, want) {
				t.Fatalf("%v crosses %v, want %v", way, got, want)
			}
			crossings += len(want)
		}
	}
	if crossings < 10_000 {
		t.Errorf("%d crossings test little", crossings)
	}
}

func TestAWayOutOfARoomCrossesOneWallEvenAtACorner(t *testing.T) {
	corners := []world.Vec{{X: -1, Y: -1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}}
	for _, out := range append([]world.Vec{{X: 1}, {Y: -1}}, corners...) {
		crossed := 0
		for i, from := range corners {
			if (segments.Segment{To: out.Scale(3)}).Crosses(segments.Segment{From: from, To: corners[(i+1)%4]}) {
				crossed++
			}
		}
		if crossed != 1 {
			t.Errorf("towards %v it crosses %d", out, crossed)
		}
	}
}
