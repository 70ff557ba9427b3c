package levels_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"manetsim/entities"
	"manetsim/entities/mobility"
	"manetsim/world"
)

func batteries(groups []entities.NodeGroup) string {
	var list []string
	for _, g := range groups {
		list = append(list, fmt.Sprint(g.Battery))
	}
	return strings.Join(list, " ")
}

func TestEveryNodeGivesWayToAGroupButNotWhenItIsSet(t *testing.T) {
	const level = `format = 1
every_node = { battery = 5, mobility = { model = "random-walk", leg = 3 } }
nodes = [{ count = 2 }, { battery = 9, mobility = { model = "random-waypoint" } }]
commands = [{ at = 1, do = "add-node", nodes = {} }]`
	for settings, want := range map[string]string{
		"":                                       "5 9 5",
		"every_node.battery=7":                   "7 7 7",
		"every_node={battery=7}":                 "7 7 7",
		"every_node.battery=7 nodes.1.battery=1": "7 1 7",
	} {
		l := mustResolve(t, level, strings.Fields(settings)...)
		if got := batteries(append(l.Nodes, *l.Commands[0].Nodes)); got != want {
			t.Errorf("%q gives the batteries %s, want %s", settings, got, want)
		}
	}
	l := mustResolve(t, level, "every_node.mobility.speed=4")
	if a, b := l.Nodes[0].Mobility, l.Nodes[1].Mobility; a.Model != mobility.RandomWalk || b.Model != mobility.RandomWaypoint || a.Speed.Mean() != 4 || b.Speed.Mean() != 4 {
		t.Errorf("the groups move by %+v and %+v", a, b)
	}
	if written(mustResolve(t, written(l))) != written(l) {
		t.Error("the level does not read back the same")
	}
}

func TestEveryNodeReachesTheNodesOfAMovementFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "m.csv")
	if err := os.WriteFile(path, []byte("time,node,x,y\n0,a,0,0\n0,b,1,1\n0,Zo\u00eb,2,2\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for settings, want := range map[string]string{
		"nodes.0.battery=20":                      "20 <nil> <nil>, warned",
		"nodes.0.battery=20 nodes.0.count=3":      "20 20 20",
		"every_node.battery=5":                    "5 5 5",
		"every_node.battery=5 nodes.0.battery=20": "20 5 5",
	} {
		l := mustResolve(t, "format = 1\nflows = [{ from = 'a', to = 'Zoe\u0308' }]", append(strings.Fields(settings), "movement="+path)...)
		got := batteries(l.Nodes)
		if strings.Contains(strings.Join(l.Warnings, "\n"), "to give it to all of them, set every_node.battery") {
			got += ", warned"
		}
		if got != want {
			t.Errorf("%q gives %s, want %s", settings, got, want)
		}
	}
	if g := mustResolve(t, "format = 1", "movement="+path, "every_node.leaves=9").Nodes[2]; g.Leaves != 9*world.Second || g.At.X != 2 {
		t.Errorf("the last node is %+v", g)
	}
	for setting, want := range map[string]string{"every_node.count=2": "places the nodes", "every_node.batery=1": `did you mean "battery"`, "every_node=1": "must be a table"} {
		if _, err := resolve("format = 1", "movement="+path, setting); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", setting, err, want)
		}
	}
	if _, err := resolve(twoNodes, "presence=rows"); err == nil || !strings.Contains(err.Error(), "needs the movement file") {
		t.Errorf("presence without a movement file gives %v", err)
	}
}
