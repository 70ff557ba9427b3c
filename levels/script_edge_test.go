package levels

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"
)

// Each message goes to each kind of object, before the run or in it. A level that comes of that must run.
func TestNoMessageToAnObjectPanics(t *testing.T) {
	objects := strings.Fields(`$ns $n(0) $n(1) $udp $sink $cbr $tcp $ack $ftp $old $exp $rng $rv $phy $mac $queue $router $law Simulator Node Agent Application Agent/TCP RNG`)
	methods := strings.Fields(`set set set set attach attach-agent attach-app connect simplex-connect create-connection start stop send produce producemore advance
		agent clear trace setdest energy setenergy on off setPt label random-motion node node-config at after cancel halt run now seed integer uniform
		value use-rng destroy trace-all trace-annotate instproc superclass create get-node-by-id propInstance ifqType macType adhocRouting reset`)
	values := append(strings.Fields(`0 1 -1 2.5 1e400 1e18 x stdout FTP TCP UDP Agent X_ Z_ Pt_ CSThresh_ dataRate_ PLCPDataRate_ rate_ interval_ packetSize_ window_
		tcpTick_ cwnd_ bytes_ ssthresh_ dst_port_ maxpkts_ limit_ burst_time_ rtt_`), objects[:8]...)
	const made = `set tcp [new Agent/TCP]; set ack [new Agent/TCPSink]; join-agents $tcp 1 $ack 0; set ftp [$tcp attach-app FTP]; $ns at 1.9 {$ftp start}
		set old [new Agent/CBR]; set exp [$udp attach-app Traffic/Exponential]; set rng [new RNG]; set rv [new RandomVariable/Uniform]; set law [new Propagation/Shadowing]
		foreach {name part} {phy netif_(0) mac mac_(0) queue ifq_(0) router ragent_} {set $name [$n(0) set $part]}
		`
	r := rand.New(rand.NewPCG(19, 3))
	const rounds = 400
	ran := 0
	for range rounds {
		text := made
		for range 4 {
			message := objects[r.IntN(len(objects))] + " " + methods[r.IntN(len(methods))]
			for range r.IntN(4) {
				message += " " + values[r.IntN(len(values))]
			}
			text += []string{"catch {" + message + "}\n", "$ns at 2 {catch {" + message + "}}\n"}[r.IntN(2)]
		}
		if level, err := resolveSmall("Node instproc unknown args {}; Agent instproc unknown args {}; Simulator instproc unknown args {}; Application instproc unknown args {}", text, "duration=2.1s"); err == nil {
			if err := NewRun(level).Finish(context.Background()); err != nil {
				t.Fatal(err)
			}
			ran++
		}
	}
	if ran < rounds/20 {
		t.Errorf("only %d of the scripts ran", ran)
	}
}
