package foreign

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"manetsim/entities"
	"manetsim/netstack"
	"manetsim/netstack/routing/none"
	"manetsim/world"
)

// walk is one journey in each format. Node 0 waits at [100, 200] until 2 s, and covers the 50 m to
// [130, 240] by 12 s. Node 1 stands at [1500.5, -20].
var walk = map[string]string{
	"setdest 1": `set god_ [God instance]
$node_(0) set X_ 100.000000000000
$node_(0) set Y_ 200.000000000000
$node_(0) set Z_ 0.000000000000
$node_(1) set X_ 1500.5
$node_(1) set Y_ -20
$god_ set-dist 0 1 16777215
$ns_ at 2.000000000000 "$node_(0) setdest 130.0 240.0 5.0"
$ns_ at 3.5 "$god_ set-dist 0 1 1"
$ns_ at 12.0 "$node_(0) setdest 130.0 240.0 0.000000000000"
# Link Changes: 0
`,
	"setdest in any order": `$ns_ at 12.0 "$node_(0) setdest 0 0 0"
$node_(1) set Y_ -20
# $ns_ at 1.0 "$node_(0) setdest 1 1 1"
$ns_ at 2.0 "$node_(0) setdest 130 240 5"
$node_(0) set Y_ 200
$node_(1) set X_ 1500.5
$node_(0) set X_ 100`,
	"setdest by hand": `set ns [new Simulator]
set go 2000ms
set n0 [$ns node]; $n0 random-motion 0
$n0 set X_ 100m ; $n0 set Y_ 0.2km ;# home
$ns initial_node_pos $n0 20
set i 1
$Node($i) SET x_ 1500.5 # far away
$node_($i) set Y_ \
   −20
$ns at $go {$n(0) setdest 130 240 18km/h}
$ns at 3s “$n0 color red; puts \"off\"”`,
	"bonnmotion":             "2.0 100 200 12.0 130 240\n0.0 1500.5 -20\n",
	"bonnmotion in 3D":       "0 100 200 0 2 100 200 0 12 130 240 0\n0 1500.5 -20 0\n",
	"bonnmotion marked 3D":   "#3D\n2 100 200 0 12 130 240 0\n\n0 1500.5 -20 0\n",
	"csv":                    "time,node,x,y\n12,0,130,240\n0,1,1500.5,-20\n2,0,100,200\n2,0,100,200\n",
	"csv with title":         "Walk, \"second\" try,,,\n,,,\nY [m],Note,Node ID,X (km),time_ms\n200,\"a,b\",0,0.1,2000\n,,,\n240,,0.0,0.13,12000\n-20,,1,1.5005,0\n",
	"csv with thousands":     "t, id, x, y\n00:00:02, 0, 100 m, 200\n0:00:12.0, 0, 130, 240\nt, id, x, y\n0, 1, \"1,500.5\", -20\n",
	"csv from Germany":       "sep=;\nTime;Node;X;Y;Z\n2,000;0;100;200;0\n12;0;130,00;240;0\n0;1;1.500,5;-20;\n",
	"csv with quoted commas": "time,node,x,y\n2,0,100,200\n12,0,130,240\n0,1,\"1 500,5\",-20\n",
	"table with tabs":        "# time\tnode\tx\ty\n2\t0\t100\t200\n12\t0\t130\t240\n0\t1\t1.5005E+03\t-20\n",
	"table with spaces":      "time  node  x  y\n  2  0  100  200\n 12  0  130  240\n  0  1  1500.5  -20\n",
}

func mustMove(t *testing.T, text string) *Movement {
	t.Helper()
	m, err := ReadMovement("f", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// play returns a function that runs a movement up to a time and gives its space.
func play(t *testing.T, m *Movement) func(seconds float64) *world.Space {
	t.Helper()
	scenario := entities.Defaults(netstack.NS2)
	scenario.Nodes, scenario.Field, scenario.Duration, scenario.Tick = m.Nodes, m.Field, 1000*world.Second, world.Second/2
	if err := scenario.Check(); err != nil {
		t.Fatal(err)
	}
	sim := entities.New(&scenario, &none.Parameters{})
	return func(seconds float64) *world.Space {
		for sim.Now() < world.Seconds(seconds) {
			sim.Step()
		}
		return sim.Network().Space()
	}
}

func wantAt(t *testing.T, space *world.Space, node world.Entity, x, y float64) {
	t.Helper()
	if got := space.Position(node); got.Distance(world.Vec{X: x, Y: y}) > 1e-6 {
		t.Errorf("at %v node %d is at %v, want [%g, %g]", space.Now(), node, got, x, y)
	}
}

func TestEveryFormatGivesTheSameWalk(t *testing.T) {
	for name, text := range walk {
		t.Run(name, func(t *testing.T) {
			m := mustMove(t, text)
			if len(m.Nodes) != 2 || len(m.Warnings) > 0 {
				t.Fatalf("%d nodes, warnings %q", len(m.Nodes), m.Warnings)
			}
			until := play(t, m)
			wantAt(t, until(1.5), 0, 100, 200)
			wantAt(t, until(7), 0, 115, 220)
			wantAt(t, until(20), 0, 130, 240)
			wantAt(t, until(20), 1, 1500.5, -20)
		})
	}
}

func TestATimedCoordinateIsAJumpThatEndsTheTravel(t *testing.T) {
	until := play(t, mustMove(t, `$ns_ at 0 "$node_(0) set X_ 10"; $node_(0) set Y_ 10
		$ns_ at 0 "$node_(0) setdest 10 110 10"
		$ns_ at 4 "$node_(0) set X_ 500"`))
	wantAt(t, until(3), 0, 10, 40)
	wantAt(t, until(9), 0, 500, 50)
}

func TestTwoWaypointsAtOneTimeAreAJump(t *testing.T) {
	until := play(t, mustMove(t, "0 0 0 10 10 0 10 500 0 20 500 100 30 500 100"))
	wantAt(t, until(9), 0, 9, 0)
	wantAt(t, until(15), 0, 500, 50)
}

func TestSkippedIDsNeverJoin(t *testing.T) {
	for _, text := range []string{"$node_(3) set X_ 1\n$node_(1) set X_ 1", "time,node,x,y\n0,3,1,1\n0,1,2,2"} {
		var joins []world.Time
		for _, g := range mustMove(t, text).Nodes {
			joins = append(joins, g.Joins)
		}
		if want := []world.Time{world.Never, 0, world.Never, 0}; !slices.Equal(joins, want) {
			t.Errorf("%q: the nodes join at %v, want %v", text, joins, want)
		}
	}
}

func TestNamedNodesAreNumberedInNaturalOrder(t *testing.T) {
	m := mustMove(t, "time,node,x,y\n0,car10,1,1\n0,car2,2,2\n0,Bus,3,3")
	if got := fmt.Sprint(m.Nodes[0].Name, m.Nodes[1].Name, m.Nodes[2].Name, *m.Nodes[1].At); got != "Buscar2car10{2 2}" {
		t.Error(got)
	}
}

func TestTheFieldHoldsTheNodes(t *testing.T) {
	for text, want := range map[string]entities.Field{
		"# nodes: 1, max x: 670.00, max y: 300.00\n$node_(0) set X_ 5": {Width: 670, Height: 300},
		"0 50 60 9 80.5 -3":                 {Width: 81, Height: 63, Origin: world.Vec{Y: -3}},
		"0 500000 5400000 9 500200 5400100": {Width: 200, Height: 100, Origin: world.Vec{X: 500000, Y: 5400000}},
	} {
		if got := mustMove(t, text).Field; got != want {
			t.Errorf("%q: the field is %v, want %v", text, got, want)
		}
	}
}

func TestWhatCouldSurpriseIsAWarning(t *testing.T) {
	for text, want := range map[string]string{
		"$ns_ at 1 \"$node_(0) setdest 1 1 1\"\n$node_(1) set X_ 4": "f:1: node 0 lacks X_ or Y_, so as in ns-2 it starts at [0, 0] (and 1 more like it)",
		"$n0 set X_ 1\n$n0 set Y_ 1\n$n0 set X_ 2":                  "f:3: $n0 is placed twice",
		"time,node,x,y,z\n0,0,1,1,1.5\n0,1,2,2,1.5":                 "f:2: the height of 1.5 m is ignored",
		"0,0,1,1\n": "f:1: there is no header",
		"0 0 1 1\n": "f:1: there is no header",
	} {
		if got := mustMove(t, text).Warnings; len(got) != 1 || !strings.HasPrefix(got[0], want) {
			t.Errorf("%q: warnings %q, want %q", text, got, want)
		}
	}
}

var badMovement = map[string]string{
	"":                                       "f: it places no node",
	"#3D\n":                                  "f: it places no node",
	"time,node,x,y\n":                        "f: it places no node",
	"<fcd-export>":                           "f:1: the file ends inside <fcd-export>",
	"time,node,east,north\n0,0,51.5,0.1":     "f:1: this header has no column named x or y",
	"Knoten,Zeit,Ost,Nord\n0,0,1,1":          "f: it is not an ns-2 script",
	"0,0,1,1,1\n0,1,1,1":                     "f: it is not an ns-2 script",
	"set c [new Application/FTP]":            "f: it places no node; it looks like a traffic",
	"$n0 set X_ 1\n$n0 fly":                  "f:2: this command is not understood: $n0 fly",
	"$n0 set X_ NaN":                         `f:1: "NaN" is not a coordinate`,
	"$n0 set X_ 1,5":                         `f:1: "1,5" is not a coordinate`,
	"$n0 set X_ 1e999":                       `f:1: "1e999" is not a coordinate`,
	"$n0 set X_ [expr 1+1]":                  "f:1: [expr 1+1] is Tcl code",
	"$n0 set X_ $val(x)":                     "f:1: $val(x) is not set in this file",
	"$n0 set Z_ 0\n$n1 set Z_ 30":            "f:2: the height is 30 m here and 0 m on line 1",
	"$car set X_ 1":                          "f:1: $car is not a node",
	"$node_(-1) set X_ 1":                    `f:1: "-1" is not a node's id`,
	"$node_(1999999) set X_ 1":               "f: its ids go up to 1999999",
	`$ns_ at -1 "$n0 setdest 1 1 1"`:         `f:1: "-1" is not a time`,
	`$ns_ at 1 "$n0 setdest 1 1 -1"`:         `f:1: "-1" is not a speed`,
	`$ns_ at 1 "$n0 setdest 1 1`:             `f:1: a " is not closed`,
	"$n0 set X_ 1 \\":                        `f:1: the last line ends in \`,
	"for {set i 0} {1} {} {\n$n0 set X_ 1}":  `f:1: "for" is Tcl code`,
	"0 1 1 5 2 2\n0 1 1 5 2":                 "f:2: the last waypoint is incomplete; each is t x y",
	"9 1 1 5 2 2":                            "f:1: waypoint 2: its time, 5s, is before",
	"0 1 1 0 5 2 2 7":                        "f:1: the height is 7 m here and 0 m",
	"0 1 2 3 4 5 6 3 8 9 10 3":               "f: its waypoints could be t x y or t x y z",
	"```csv\ntime,node,x,y\n0,0,1,5\n```":    "f:1: delete the lines of backticks",
	"time,node,x,y\n0,0,1,5,2,5":             "f:2: this row has 6 cells, but the table has 4 columns",
	"time,node,x,y\n0,0,1":                   "f:2: this row has no y",
	"time,node,x,y\n0,0,\"1,500\",2":         `f:2: the mark in "1,500" could be a decimal mark or separate thousands`,
	"time;node;x;y\n0;0;1.500;2":             `f:2: the mark in "1.500" could be`,
	"time;node;x;y\n0;0;1,5;2\n1;0;1.5;2":    `f:3: "1.5" does not fit the decimal mark ',' of line 2`,
	"time,node,x,y\n0,0.5,1,2":               "f:2: a node's id must be a whole number",
	"time,node,x,y\n0,0,1,2\n0,0,3,4":        "f:3: line 2 puts this node somewhere else",
	"time,node,x,y\n0,0,1,2\n0,Total,3,4":    `f:3: node "Total": the nodes must all have numbers`,
	"time,node,x,y\n1:30,0,1,2":              `f:2: "1:30" is not a time`,
	"time,node,x,y\n0,0,#DIV/0!,2":           `f:2: "#DIV/0!" is not a coordinate`,
	"time,node,x (miles),y\n0,0,1,2":         `f:1: the unit of the column "x (miles)" is not known`,
	"time,node,x,y,x\n0,0,1,2,3":             "f:1: two columns are named x",
	"time,x (miles),y\n0,1,2":                "f:1: this header has no column named node",
	"time,node,x,y\n0,0,1,2\n\"0,0,1,2\n0,0": "f:3: extraneous or missing \" in quoted-field",
}

func TestBadMovementNamesItsLineAndCause(t *testing.T) {
	for text, want := range badMovement {
		if _, err := ReadMovement("f", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestAFileOfOneEndlessLineIsRefused(t *testing.T) {
	for _, text := range []string{"time,node,x,y\n" + strings.Repeat(",", 70_000), "$n0 set X_ 1\n" + strings.Repeat("a\\\n", 70_000)} {
		if _, err := ReadMovement("f", []byte(text)); err == nil || !strings.Contains(err.Error(), "longer than the limit") {
			t.Errorf("%.20q: got %v", text, err)
		}
	}
}

const fourVehicles = "0 1 1\n0 2 2\n0 3 3\n0 4 4"

func TestActivitySwitchesNodesOnAndOff(t *testing.T) {
	m := mustMove(t, fourVehicles)
	err := m.ReadActivity("a", []byte(`$ns_ at 80.0 "$g(0) stop"; # SUMO-ID: first
		$ns_ at 3.0 "$g(0) start"; # SUMO-ID: first
		$ns_ at 7.0 "$g(1) start"; # SUMO-ID: still driving at the end
		$ns_ at 0 "$g(1) stop"
		$ns_ at 9.0 "$g(2) start"
		$ns_ at 9.0 "$g(2) stop"`))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, g := range m.Nodes {
		got = append(got, fmt.Sprint(g.Joins, " to ", g.Leaves))
	}
	if want := []string{"3s to 80s", "7s to never", "9s to 9.000000001s", "0s to never"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], "node 3") {
		t.Errorf("warnings %q, want one about node 3", m.Warnings)
	}
}

func TestBadActivityNamesItsLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"$n0 set X_ 1":            "a: it is not an activity file",
		`$ns_ at 1 "$g(4) start"`: "a:1: there is no node 4 in the movement file",
		"$ns_ at 5 \"$g(0) start\"\n$ns_ at 2 \"$g(0) stop\"":  "a:2: node 0 stops at 2s, before it starts at 5s",
		"$ns_ at 5 \"$g(0) start\"\n$ns_ at 9 \"$g(0) start\"": "a:2: node 0 was given another time on line 1",
	} {
		if err := mustMove(t, fourVehicles).ReadActivity("a", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
