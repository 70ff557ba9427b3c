package foreign

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"manetsim/levels/files"
	"manetsim/world"
)

// setdest notes each change in the length of a shortest path at a range of 250 m. That is its own
// account of where the nodes are, so it tests the reader, the movement and the search for neighbours.
// SETDEST_FILES lists more files to check.
func TestPositionsGiveSetdestsHopCounts(t *testing.T) {
	for _, path := range append(filepath.SplitList(os.Getenv("SETDEST_FILES")), "../../internal/crosscheck/reference/scenarios/tcp-30/movement.tcl") {
		text, err := files.ReadText(path)
		if err != nil {
			t.Fatal(err)
		}
		notes, m := hopNotes(string(text)), mustMove(t, string(text))
		until, want, pairs := play(t, m), map[[2]world.Entity]int{}, 0
		for seconds := 0.5; len(notes) > 0 && seconds < notes[len(notes)-1].seconds; seconds += 2 {
			for ; len(notes) > 0 && notes[0].seconds <= seconds; notes = notes[1:] {
				want[notes[0].pair] = notes[0].hops
			}
			hops := hopCounts(until(seconds))
			for pair, count := range want {
				if got := cmp.Or(hops[pair[0]][pair[1]], unreachable); got != count {
					t.Fatalf("%s: at %g s nodes %v are %d hops apart, and setdest says %d", path, seconds, pair, got, count)
				}
				pairs++
			}
		}
		t.Logf("%s: %d pairs agree", path, pairs)
		if pairs == 0 {
			t.Errorf("%s has no hop counts", path)
		}
	}
}

const unreachable = 1<<24 - 1

type hopNote struct {
	seconds float64
	pair    [2]world.Entity
	hops    int
}

func hopNotes(text string) (notes []hopNote) {
	for _, match := range regexp.MustCompile(`(?:at (\S+) ")?\$god_ set-dist (\d+) (\d+) (\d+)`).FindAllStringSubmatch(text, -1) {
		var n [4]float64
		for i := range n {
			n[i], _ = strconv.ParseFloat(match[i+1], 64) // no time means 0
		}
		notes = append(notes, hopNote{n[0], [2]world.Entity{world.Entity(n[1]), world.Entity(n[2])}, int(n[3])})
	}
	slices.SortStableFunc(notes, func(a, b hopNote) int { return cmp.Compare(a.seconds, b.seconds) })
	return notes
}

// hopCounts searches breadth first from every node. It leaves 0 where there is no path.
func hopCounts(space *world.Space) [][]int {
	neighbours, hops := make([][]world.Entity, space.Entities()), make([][]int, space.Entities())
	for node := range neighbours {
		at := space.Position(world.Entity(node))
		neighbours[node] = space.Near(at, 250, nil)
	}
	for from := range hops {
		hops[from] = make([]int, len(hops))
		for queue := []world.Entity{world.Entity(from)}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if int(next) != from && hops[from][next] == 0 {
					hops[from][next], queue = hops[from][queue[0]]+1, append(queue, next)
				}
			}
		}
	}
	return hops
}
