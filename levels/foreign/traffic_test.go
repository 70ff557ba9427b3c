package foreign

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"manetsim/entities"
)

// udpFlow is a flow as cbrgen lays it out, without its settings and its start.
const udpFlow = `set udp_(0) [new Agent/UDP]
$ns_ attach-agent $node_(1) $udp_(0)
set null_(0) [new Agent/Null]
$ns_ attach-agent $node_(2) $null_(0)
set cbr_(0) [new Application/Traffic/CBR]
$cbr_(0) attach-agent $udp_(0)
$ns_ connect $udp_(0) $null_(0)
`

// cbr returns a script whose CBR application is given some commands, and is started at 5 s.
func cbr(commands ...string) string {
	text := udpFlow
	for _, command := range commands {
		text += "$cbr_(0) " + command + "\n"
	}
	return text + `$ns_ at 5 "$cbr_(0) start"` + "\n"
}

const tcpFlow = `set tcp_(0) [$ns_ create-connection  TCP $node_(3) TCPSink $node_(4) 0]
$tcp_(0) set window_ 32
$tcp_(0) set packetSize_ 512
set ftp_(0) [$tcp_(0) attach-source FTP]
$ns_ at 2.5 "$ftp_(0) start"
`

func describe(flows []entities.FlowGroup) string {
	var lines []string
	for _, g := range flows {
		line := fmt.Sprintf("%v>%v %v B from %v", g.From, g.To, g.Size, g.Start)
		if g.Stop != nil {
			line += fmt.Sprint(" to ", g.Stop)
		}
		if g.TCP != nil {
			line += fmt.Sprintf(" %s %d/%d", *g.TCP, g.InitialWindow, g.Window)
		} else {
			line += fmt.Sprintf(" every %v split %d", g.Interval, *g.Split)
		}
		if g.Packets > 0 {
			line += fmt.Sprint(" x", g.Packets)
		}
		for _, o := range g.Orders() {
			line += fmt.Sprintf(" %s@%v", o.Do, o.At)
		}
		if *g.TraceID != 0 {
			line += fmt.Sprint(" id ", *g.TraceID)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// The rules for rate_, interval_ and random_ are those that ns-2.35 shows when it is asked for its variables.
var goodTraffic = []struct{ text, want, warning string }{
	{"# nodes: 2, max conn: 0\n", "", ""},
	{cbr(), "1>2 210 B from 5s every 3.75ms split 1000", ""},
	{cbr("set packetSize_ 512", "set interval_ 4.0", "set random_ 1", "set maxpkts_ 10000"), "1>2 512 B from 5s every uniform(2s, 6s) split 1000 x10000", ""},
	{cbr("set packetSize_ 420"), "1>2 420 B from 5s every 7.5ms split 1000", ""},
	{cbr("set rate_ 256.0kb", "set packet_size_ 500", "set random_ false", "set type_ CBR"), "1>2 500 B from 5s every 15.625ms split 1000", ""},
	{cbr("set packetSize_ 500B", "set rate_ 1mbps"), "1>2 500 B from 5s every 4ms split 1000", ""},
	{cbr("set packetSize_ 500", "set rate_ 50KB"), "1>2 500 B from 5s every 10ms split 1000", "f:9: as in ns-2, the capital B of 50KB means bytes"},
	{cbr("set interval_ 250ms", "set packetSize_ 420"), "1>2 420 B from 5s every 500ms split 1000", "f:9: packetSize_ is set after interval_"},
	{cbr("set interval_ 1", "set random_ true"), "1>2 210 B from 5s every 1s split 1000", "f:9: as in ns-2, random_ true counts as 0"},
	{"Agent/UDP set packetSize_ 1500\nset gap 2\n" + cbr("set interval_ $gap") + `$ns at 1e99 "$CBR_(0) stop"`, "1>2 210 B from 5s every 2s split 1500", ""},
	{
		cbr("set interval_ 1", "set maxpkts_ 8") + `$ns at 20 "$cbr_(0) start"; $ns at 10 "$cbr_(0) stop"`,
		"1>2 210 B from 5s to 10s every 1s split 1000 x8; 1>2 210 B from 20s every 1s split 1000 x3", "",
	},
	{udpFlow + `$ns_ at 7 "$cbr_(0) send 99"`, "1>2 99 B from 7s every 3.75ms split 1000 x1", "f:8: each send command counts as a flow"},
	{udpFlow, "", "f:5: cbr_(0) is never started"},
	{
		"set c [$ns_ create-connection CBR $node_(1) Null $node_(2) 0]\n$c set interval_ 2\n$c set packetSize_ 64\n$c start",
		"1>2 64 B from 0s every 2s split 64", "",
	},
	{tcpFlow, "3>4 512 B from 2.5s tahoe 2/32", ""},
	{tcpFlow + `$ftp_(0) set interval_ 0.5; $tcp_(0) set interval_ 0.5; $ns at 5 "$n(0) reset"`, "3>4 512 B from 2.5s tahoe 2/32", "f:6: as in ns-2, interval_ of Application/FTP has no effect"},
	{tcpFlow + `$ns at 4 "$ftp_(0) stop"; $ns at 6 "$ftp_(0) start"`, "3>4 512 B from never tahoe 2/32 start@2.5s pause@4s start@6s", ""},
	{strings.Replace(tcpFlow, "TCP ", "TCP/Sack1 ", 1), "3>4 512 B from 2.5s sack 2/32", ""},
	{strings.Replace(tcpFlow, "TCPSink", "Null", 1), "3>4 512 B from 2.5s tahoe 2/32", "f:1: as in ns-2, this TCP agent sends no data"},
	{strings.Replace(tcpFlow, "(4) 0", "(4) 9", 1) + cbr() + "$udp_(0) set class_ 7", "3>4 512 B from 2.5s tahoe 2/32 id 9; 1>2 210 B from 5s every 3.75ms split 1000 id 7", ""},
	{`set t [new Agent/TCP/Newreno]; set s [new Agent/TCPSink]; $t set class_ 2; $t set maxcwnd_ 8; $t set windowInit_ 1
	$ns attach-agent $n0 $t; $n1 attach $s; $ns connect $t $s
	set f [new Application/FTP]; $f attach-agent $t; $ns at 1 "$f produce 40"`, "0>1 1000 B from 1s newreno 1/8 x40 id 2", ""},
}

func TestTrafficIsReadAsNS2ReadsIt(t *testing.T) {
	for _, c := range goodTraffic {
		got, err := ReadTraffic("f", []byte(c.text))
		if err != nil {
			t.Errorf("%s\n%v", c.text, err)
			continue
		}
		if warned := strings.Join(got.Warnings, "\n"); describe(got.Flows) != c.want || !strings.HasPrefix(warned, c.warning) || c.warning == "" && warned != "" {
			t.Errorf("%s\n got %s, %q\nwant %s, %q", c.text, describe(got.Flows), warned, c.want, c.warning)
		}
	}
}

func TestTrafficLinesMayBeInAnyOrder(t *testing.T) {
	lines := strings.Split(cbr("set packetSize_ 500", "set rate_ 8kb")+strings.ReplaceAll(tcpFlow, "(0)", "(1)"), "\n")
	slices.Reverse(lines)
	got, err := ReadTraffic("f", []byte(strings.Join(lines, "\n")))
	if err != nil {
		t.Fatal(err)
	}
	if want := "1>2 500 B from 5s every 500ms split 1000; 3>4 512 B from 2.5s tahoe 2/32"; describe(got.Flows) != want {
		t.Errorf("got %s, want %s", describe(got.Flows), want)
	}
}

var badTraffic = map[string]string{
	"\n":                                           "f: it is empty",
	"$node_(0) set X_ 1":                           "f: it has no flow; it looks like a movement",
	"time,node,x,y":                                "f:1: this command is not understood",
	"set a [new Agent/TCP/Vegas]":                  "f:1: Agent/TCP/Vegas is not supported",
	"set a [expr 2*3]":                             "f:1: [expr 2*3] is Tcl code",
	`$ns_ at 1 "$cbr_(3) start"`:                   "f:1: $cbr_(3) is not set in this file",
	cbr("set interval_ 0"):                         `f:8: "0" is not an interval`,
	cbr("set rate_ 0"):                             `f:8: "0" is not a bit rate`,
	cbr("set rate_ 5furlongs"):                     `f:8: "5furlongs" is not a bit rate`,
	cbr("set rate_ 100Gb"):                         `f:5: cbr_(0): its packets would be 1.68e-08 s apart`,
	cbr("set packetSize_ 1kb"):                     `f:8: "1kb" is not a packet size`,
	cbr("set packetSize_ 1.5"):                     "f:8: a packet size in bytes must be a whole number",
	tcpFlow + "$tcp_(0) set syn_ false":            "f:4: ftp_(0): syn_ of Agent/TCP is 0, and only its default",
	cbr() + `$ns_ at 9 "$cbr_(0) set interval_ 1"`: "f:9: this command is not understood",
	cbr() + `$ns_ at 9 "$udp_(0) stop"`:            "f:9: $udp_(0) is an agent",
	strings.Replace(cbr(), "$ns_ connect", "#", 1): "f:5: cbr_(0): its agent is not connected",
	strings.Replace(cbr(), "Null", "TCP", 1):       "f:5: cbr_(0): sending from an Agent/UDP to an Agent/TCP",
	strings.Replace(tcpFlow, "  TCP", " UDP", 1):   "f:4: ftp_(0): FTP needs a TCP agent",
}

func TestBadTrafficNamesItsLineAndCause(t *testing.T) {
	for text, want := range badTraffic {
		if _, err := ReadTraffic("f", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
