package levels

import (
	"bytes"
	"context"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"manetsim/entities/metrics"
	"manetsim/levels/internal/nsscript"
	"manetsim/levels/internal/sandbox"
	"manetsim/netstack/routing"
	"manetsim/world"
)

// runScript runs one of testdata/scripts as the command run does, in an empty working folder.
func runScript(t *testing.T, name string, assignments ...string) (result *metrics.Result, printed string) {
	t.Helper()
	t.Chdir(t.TempDir())
	source, err := Open(filepath.Join(scriptFolder, name))
	var out bytes.Buffer
	if err == nil {
		source, err = source.WithTerminal(&Terminal{Out: &out}).Set(assignments...)
	}
	if err != nil {
		t.Fatal(err)
	}
	run := NewRun(resolved(t, source))
	script, err := run.FollowScript()
	if err != nil {
		t.Fatal(err)
	}
	defer script.Discard()
	for _, err := range []error{run.Finish(context.Background()), script.Commit(), script.Err()} {
		if err != nil {
			t.Fatal(err)
		}
	}
	return run.Result(), out.String()
}

var scriptFolder, _ = filepath.Abs("testdata/scripts")

func resolved(t *testing.T, source Source) *Level {
	t.Helper()
	level, err := source.Resolve(routing.Builtin())
	if err != nil {
		t.Fatal(err)
	}
	return level
}

func fingerprint(t *testing.T, level *Level) string {
	t.Helper()
	run := NewRun(level)
	if err := run.Finish(context.Background()); err != nil {
		t.Fatal(err)
	}
	return run.Result().Fingerprint
}

// In ns-2.35 this sends 750 packets and delivers 499, with a mean delay of 0.87 s. At 2 Mb/s all would arrive.
func TestAScriptSendsAtStockNS2sRate(t *testing.T) {
	result, _ := runScript(t, "row.tcl")
	if result.Sent != 750 || math.Abs(float64(result.Delivered)-499) > 5 || math.Abs(*result.MeanDelayS-0.87) > 0.02 {
		t.Errorf("%d sent, %d delivered, after %.3f s", result.Sent, result.Delivered, *result.MeanDelayS)
	}
	trace, err := os.ReadFile("row.tr")
	if lines := bytes.Count(trace, []byte("_0_ AGT")); lines != 750 || bytes.Contains(trace, []byte(" MAC ")) {
		t.Errorf("the trace has %d lines of the source's agent, and should have none of the MAC: %v", lines, err)
	}
}

func TestSeededNumbersAreNS2sUnderAnySeed(t *testing.T) {
	const fromNS2 = `node 3 is at 307 318
flow 0 goes to 7 from 2.782298
flow 1 goes to 17 from 2.233665
flow 2 goes to 8 from 2.188134
flow 3 goes to 16 from 2.430623
`
	if _, printed := runScript(t, "random.tcl", "seed=9", "duration=3s"); printed != fromNS2 {
		t.Errorf("got\n%s", printed)
	}
}

func TestTheRecordProcedureWritesWhatNS2Does(t *testing.T) {
	fromNS2 := [][4]float64{ // time, bytes_, cwnd_, energy
		{0, 0, 1, 50}, {1, 0, 1, 50}, {2, 5000, 1, 49.974}, {3, 5000, 1, 49.951}, {4, 9500, 1, 49.908}, {5, 10000, 1, 49.861}, {6, 500, 1, 49.859},
		{7, 0, 21.26, 49.253}, {8, 0, 23.28, 48.649}, {9, 0, 1, 48.527}, {10, 0, 21.07, 47.978}, {11, 0, 23.07, 47.381}, {12, 0, 24.90, 46.773},
	}
	if _, printed := runScript(t, "record.tcl"); printed != "60 packets, 0% lost\n" {
		t.Errorf("after the run it prints %q", printed)
	}
	plot, _ := os.ReadFile("record.xg") // a missing file has too few fields
	fields := strings.Fields(string(plot))
	if len(fields) != 4*len(fromNS2) {
		t.Fatalf("the plot is\n%s", plot)
	}
	for i, text := range fields {
		if got, _ := strconv.ParseFloat(text, 64); math.Abs(got-fromNS2[i/4][i%4]) > []float64{0, 0, 0.3, 0.02}[i%4] {
			t.Errorf("line %d has %s where ns-2 has %g", i/4+1, text, fromNS2[i/4][i%4])
		}
	}
	if windows, _ := os.ReadFile("record.cwnd"); !bytes.Contains(windows, []byte(" 1  1  2  0  cwnd_ 3.000 \n")) {
		t.Errorf("the trace of cwnd_ is\n%.300s", windows)
	}
}

// ns-2.35 sends and delivers 101 packets. If the script did not act there would be 390 and none.
func TestAScriptActsOnWhatItReadsAndItsLevelKeepsTheRun(t *testing.T) {
	result, printed := runScript(t, "react.tcl")
	if result.Sent < 100 || result.Sent > 103 || result.Delivered != result.Sent || printed != "enough has come\n" {
		t.Errorf("%d sent, %d delivered, and it printed %q", result.Sent, result.Delivered, printed)
	}
	source, _ := Open(filepath.Join(scriptFolder, "react.tcl")) // it has just run
	stored, err := Parse("stored.toml", resolved(t, source).Document().Format())
	if err != nil || fingerprint(t, resolved(t, stored)) != result.Fingerprint {
		t.Errorf("the level of the run gives another run: %v", err)
	}
	if _, _, err := source.Convert(routing.Builtin()); err == nil || !strings.Contains(err.Error(), "react.tcl:16: at 2.0005s the script reads") {
		t.Errorf("convert says %v", err)
	}
}

func TestOnlyAScriptThatDecidesByLiveValuesNeedsATrialRun(t *testing.T) {
	for after, want := range map[string]struct{ mayReact, reacts bool }{
		`$ns at 2 {puts [expr [$sink set bytes_] * 8]; $sink set bytes_ 0; $ns after 1 {$cbr stop}}`: {false, false},
		`$ns at 2 {if {[$sink set npkts_] > 1} {puts many; $n(1) color red}}`:                        {true, false},
		`$ns at 2 {if {[$sink set npkts_] > 1} {$cbr stop}}`:                                         {true, true},
		`$ns at 2 {puts [open x w] [$sink set npkts_]; $n(1) setdest 9 9 [gets [open x]]}`:           {true, true},
	} {
		level, err := resolveSmall("", after)
		if err != nil {
			t.Fatal(err)
		}
		session := level.script.newSession(nsscript.Console{})
		_, err = session.Plan(world.Never)
		if session.MayReact() != want.mayReact || (level.script.reaction != nil) != want.reacts || err != nil {
			t.Errorf("%s: want %+v; %v", after, want, err)
		}
		session.Close()
	}
}

func TestAConvertedScriptGivesTheSameRun(t *testing.T) {
	for _, name := range []string{"random.tcl", "record.tcl"} {
		result, _ := runScript(t, name, "duration=10s")
		source, _ := Open(filepath.Join(scriptFolder, name)) // it has just run
		source, _ = source.Set("duration=10s")
		text, _, err := source.Convert(routing.Builtin())
		if err == nil {
			source, err = Parse("converted.toml", text)
		}
		if err != nil || fingerprint(t, resolved(t, source)) != result.Fingerprint {
			t.Errorf("%s: another run, or %v, from\n%.600s", name, err, text)
		}
	}
}

// smallScript has two nodes and a flow, with a test's lines on line 2, before the nodes, and on line 4, after them.
func smallScript(before, after string) fstest.MapFS {
	common, _ := os.ReadFile(filepath.Join(scriptFolder, "common.tcl")) // the script fails without it
	return fstest.MapFS{
		"lab/common.tcl": {Data: common},
		"lab/.secret":    {Data: []byte("set key 1")},
		"lab/s.tcl": {Data: []byte("source common.tcl; begin s AODV\n" + before + "\n" +
			"row 100 200; set udp [new Agent/UDP]; set sink [new Agent/LossMonitor]; join-agents $udp 0 $sink 1; " +
			"set cbr [$udp attach-app Traffic/CBR]; $cbr set interval_ 0.5; $ns at 1 {$cbr start}\n" + after + "\nstop-at 5; $ns run\n")},
	}
}

func resolveSmall(before, after string, assignments ...string) (*Level, error) {
	all := smallScript(before, after)
	source, err := scriptSource("lab/s.tcl", all["lab/s.tcl"].Data, sandbox.Within(all, "lab/s.tcl")).Set(assignments...)
	if err != nil {
		return nil, err
	}
	return source.Resolve(routing.Builtin())
}

func TestSettingsReachTheLevel(t *testing.T) {
	for _, c := range []struct{ before, after, key, want string }{
		{"", "", "mac.data_rate", "1"},
		{"Mac/802_11 set dataRate_ 5.5Mb", "", "mac.data_rate", "5.5"},
		{"", "Mac/802_11 set dataRate_ 11Mb", "mac.data_rate", "1"},
		{"Mac/802_11 set PreambleLength_ 72", "", "mac.preamble", `"120us"`},
		{"Antenna/OmniAntenna set Gt_ 2; Phy/WirelessPhy set Pt_ 0.1", "", "radio.tx_power", "0.2"},
		{"Phy/WirelessPhy set RXThresh_ 1e-13", "", "radio.receive_threshold", `1.559e-11`},
		{"", "$n(0) set Z_ 2; $n(1) set Z_ 2", "radio.antenna_height", "3.5"},
		{"", "[$n(1) set netif_(0)] set Pt_ 0.5", "nodes.1.radio.tx_power", "0.5"},
		{"", "[$n(1) set mac_(0)] set dataRate_ 2e6", "nodes.1.mac.data_rate", "2"},
		{"", "$ns at 2 {[$n(0) set netif_(0)] set Pt_ 0.01}", "commands.0.radio.tx_power", "0.01"},
		{"set p [new Propagation/Shadowing]; $p set std_db_ 6; $ns node-config -propInstance $p", "", "radio.shadowing_db", "6"},
		{"$ns node-config -ifqType Queue/DropTail -ifqLen 7", "", "link.fifo", "true"},
		{"$ns node-config -adhocRouting DSR -ifqType CMUPriQueue -ifqLen 7", "", "link.queue_limit", "50"},
		{"Agent/DSDV set perup_ 3; $ns node-config -adhocRouting DSDV", "", "routing.dsdv.period", `"3s"`},
		{"Agent/AOMDV set aomdv_max_paths_ 2; $ns node-config -adhocRouting AOMDV", "", "routing.aomdv.max_paths", "2"},
		{"Agent/OLSR set use_mac_ true; $ns node-config -adhocRouting OLSR", "", "routing.olsr.link_feedback", "true"},
		{"$ns node-config -adhocRouting DumbAgent", "", "routing.protocol", `"none"`},
		{"$ns node-config -energyModel EnergyModel -initialEnergy 3", "$ns at 2.0005 {$n(1) off}", "tick", `"1ms"`},
		{"", "$ns at 2 {$n(1) color Red}", "labels.0", `{ at = "2s", node = 1, colour = "red" }`},
		{"", "$n(1) random-motion 1; $n(1) start", "nodes.1.mobility.model", `"waypoints"`},
		{"", "set t [$ns create-connection TCP $n(0) TCPSink $n(1) 0]; [$t attach-app Traffic/CBR] start; $ns at 2 \"[$t attach-app FTP] stop\"", "flows.1.schedule.0.do", `"produce"`},
		{"", "$cbr set packetSize_ 1kb", "flows.0.size", "1"},
		{"Class Big -superclass Agent/UDP; Big set packetSize_ 77", "set u [new Big]; join-agents $u 0 $sink 1; $cbr attach-agent $u", "flows.0.split", "77"},
		{"Queue/RED set thresh_ 5; Agent/Patched set x_ 1; source /home/ann/ns/common.tcl", "", "duration", `"5s"`},
		{"", "$ns cancel [$ns at 2 exit]; $ns at 3 {$ns after 0.5 {$ns halt}}", "duration", `"3.5s"`},
	} {
		level, err := resolveSmall(c.before, c.after)
		if err != nil {
			t.Errorf("%s %s: %v", c.before, c.after, err)
			continue
		}
		value := level.Document()
		for key := range strings.SplitSeq(c.key, ".") {
			value = value.Child(key)
		}
		if value == nil || value.String() != c.want {
			t.Errorf("%s %s: %s is %v, want %s", c.before, c.after, c.key, value, c.want)
		}
	}
}

func TestWhatAScriptLeavesUnseededFollowsTheSeed(t *testing.T) {
	for _, draw := range []string{"[expr rand()]", "[expr srand([clock seconds])]", "[[new RNG] uniform 0 1]", "[set r [new RNG]; $r seed 0; $r uniform 0 1]"} {
		place := func(seed string) float64 {
			level, err := resolveSmall("", "$n(0) set X_ "+draw, "seed="+seed)
			if err != nil {
				t.Fatal(err)
			}
			return level.Nodes[0].At.X
		}
		if first := place("1"); first != place("1") || first == place("2") {
			t.Errorf("%s does not follow the seed", draw)
		}
	}
}

func TestAScriptIsRefusedWithEveryReason(t *testing.T) {
	for _, c := range []struct{ before, after, want string }{
		{"$ns node-config -macType Mac/Tdma -adhocRouting TORA\nset v [new Agent/TCP/Vegas]", "$ns attach-agent $n(0) $v; $ns duplex-link $n(0) $n(1) 1Mb 1ms DropTail",
			"s.tcl:3: Agent/TCP/Vegas is not supported|s.tcl:2: -adhocRouting TORA is not|s.tcl:2: -macType Mac/Tdma is not|s.tcl:5: wired links"},
		{"", "catch {new Agent/Ping}; $ns at 4 {[$n(0) set ragent_] hacker}", "s.tcl:4: Agent/Ping is not|s.tcl:4: the method hacker of Agent/AODV"},
		{"catch {delete LL}", "", "s.tcl:2: deleting the built-in class LL"},
		{"catch {Object Simulator}", "", "s.tcl:2: replacing the built-in class Simulator"},
		{"Class Both -superclass {Agent/UDP LL}; $ns node-config -llType Both", "", "s.tcl:2: -llType Both is not supported"},
		{"", "[new Application] agent", "s.tcl:4: Application is not supported"},
		{"Agent/UDP instproc process_data {a b} {}", "", "s.tcl:2: a script's own process_data"},
		{"Agent/TCP set maxburst_ 2", "[[$ns create-connection TCP $n(0) TCPSink $n(1) 0] attach-app FTP] start", "s.tcl:2: maxburst_ of Agent/TCP is 2"},
		{"$ns node-config -FECProc lossy", "", "s.tcl:2: -FECProc lossy"},
		{"", "$ns node-config -channel [new Channel/WirelessChannel]; $ns node", "s.tcl:4: nodes on more than one channel"},
		{"", "$n(0) set Z_ 50", "s.tcl:4: the nodes' Z_ differ by 50 m"},
		{"", "$ns at 2 {[$n(0) set mac_(0)] set CWMin_ 7}", "s.tcl:4: changing CWMin_ of Mac/802_11 during the run"},
		{"Mac/802_11 set CWMin_ 5000", "", "s.tcl:2: mac.cw_min: 5000 is above"},
		{"", "proc go {} {$::n(0) setdest 2000 5 1}; $ns at 2 go", "s.tcl:4: as in ns-2, a destination must be inside|at 2s of simulated time"},
		{"", "puts {usage: s.tcl N}; exit 1", `without starting the simulation|"usage: s.tcl N"`},
		{"gets stdin", "", "s.tcl:2: the script asks for input"},
		{"exec setdest > scen; source scen", "", `couldn't read file "scen"|exec setdest > scen was skipped`},
		{"catch {source .secret}", "", "a script may not read hidden files"},
		{"catch {open .bashrc w}", "", "may not write hidden files"},
		{"open ../x w", "", "writes only under the working folder"},
		{"open lab/s.tcl w", "", "may not replace itself"},
	} {
		_, err := resolveSmall(c.before, c.after)
		for want := range strings.SplitSeq(c.want, "|") {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s %s:\n got %v\nwant %s", c.before, c.after, err, want)
			}
		}
	}
}

func TestOnlyAWholeScriptIsOne(t *testing.T) {
	for text, want := range map[string]bool{
		"set ns [new Simulator]": true, "source setup.tcl\n$ns_ run\n": true, "$node_(0) set X_ 1\n# $ns run": false, "format = 1\nabout = '[new Simulator]'": false,
	} {
		if IsScript([]byte(text)) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func FuzzScript(f *testing.F) {
	f.Add("Mac/802_11 set dataRate_ 2Mb; $ns node-config -energyModel EnergyModel -initialEnergy 1 -ifqLen 5", "$ns at 2 {$n(0) setdest 5 5 [$n(1) energy]; $n(1) off}")
	f.Add("set r [new RNG]; $r seed 3; $r integer 4", "$ns at 2 {if {[$sink set bytes_] > 1} {$cbr stop; $udp send 5; [$n(0) set netif_(0)] set Pt_ 1}}")
	f.Add("Class A -superclass Agent/TCP", "set t [new A]; join-agents $t 1 [new Agent/TCPSink] 0; $t attach stdout; $t trace cwnd_; $t advance 3; $cbr agent; delete $udp")
	f.Fuzz(func(t *testing.T, before, after string) {
		if level, err := resolveSmall(before, after, "duration=3s"); (level == nil) == (err == nil) {
			t.Errorf("got %v and %v", level, err)
		}
	})
}
