package netstack_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"manetsim/entities"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// pair is two nodes some metres apart, each with more keys of its own, that send each other 8 packets.
func pair(metres float64, first, second string) string {
	return fmt.Sprintf(`duration = 4
link.arp = false
flows = [{ from = 0, to = 1, packets = 8 }, { from = 1, to = 0, packets = 8, start = 1.1 }]
[[nodes]]
at = [0, 0]
%s
[[nodes]]
at = [%g, 0]
%s
`, first, metres, second)
}

func delivered(r *leveltest.Run) (counts []int64) {
	for _, flow := range r.Until(1000).Result().Flows {
		counts = append(counts, flow.Delivered)
	}
	return counts
}

// Under ns2 the two-ray power is 0.28183815 W * ht^2 * hr^2 / d^4, and 3.652e-10 W is needed.
func TestOwnRadiosGiveOneWayLinks(t *testing.T) {
	for name, c := range map[string]struct {
		metres        float64
		first, second string
		there, back   bool
	}{
		"own ranges":                    {200, "radio.range = 300", "radio.range = 120", true, false},
		"exactly at its own range":      {400, "radio.range = 400", "", true, false},
		"just past it":                  {400.01, "radio.range = 400", "", false, false},
		"16 times the power":            {499, "radio.tx_power = 4.5094", "", true, false},
		"only doubles the range":        {501, "radio.tx_power = 4.5094", "", false, false},
		"a keener receiver":             {499, "radio.receive_threshold = 2.2825e-11", "", false, true},
		"a deaf one":                    {200, "radio.receive_threshold = 1e-9", "", true, false},
		"a high antenna helps each way": {499, "radio.antenna_height = 6", "", true, true},
		"by the root of its height":     {501, "radio.antenna_height = 6", "", false, false},
	} {
		r := start(t, pair(c.metres, c.first, c.second), "preset=ns2", "mac.rts_threshold=3000")
		n, want := r.Network(), map[bool]int64{true: 8}
		if got := delivered(r); got[0] != want[c.there] || got[1] != want[c.back] {
			t.Errorf("%s: %v delivered", name, got)
		}
		if n.InRange(0, 1) != c.there || n.InRange(1, 0) != c.back || (len(n.AppendInRange(nil, 0)) == 1) != c.there ||
			(float64(n.Range(1, 0)) >= c.metres) != c.back || (float64(n.TwoWayRange(0, 1)) >= c.metres) != (c.there && c.back) {
			t.Errorf("%s: in range %v and %v, with ranges of %v and %v", name, n.InRange(0, 1), n.InRange(1, 0), n.Range(0, 1), n.Range(1, 0))
		}
	}
}

func TestCarrierSenseFollowsOwnPowerAndOwnThreshold(t *testing.T) {
	for own, want := range map[string][2]bool{"": {}, "radio.range = 400": {false, true}, "radio.sense_range = 800": {true, false}} {
		nodes := start(t, pair(700, own, "")).Until(4).Network().Nodes()
		if got := [2]bool{nodes[0].Activity().Overhearing > 0, nodes[1].Activity().Overhearing > 0}; got != want {
			t.Errorf("%q: they sense each other: %v", own, got)
		}
	}
}

// Nodes 0 and 2 are equally far from node 1, and broadcast in the same instant.
func TestTheStrongerRadioCaptures(t *testing.T) {
	for _, interference := range []string{"summed", "pairwise"} {
		for own, want := range map[[2]string]int{{"radio.tx_power = 0.32", ""}: 1, {"radio.tx_power = 0.31", ""}: 0, {"radio.tx_power = 0.1", "radio.capture_ratio = 3"}: 1} {
			heard := 0
			r := sketch{receive: func(n *netstack.Node, p *netstack.Packet) { heard += int(n.ID() * (1 - p.From)) }}.
				start(t, pair(100, own[0], own[1])+"[[nodes]]\nat = [200, 0]", "flows=[]", "radio.interference="+interference)
			for _, node := range []int{2, 0} {
				r.Network().Nodes()[node].Send(note("a"), netstack.Broadcast, 1, world.Second)
			}
			r.Until(2)
			if heard != want {
				t.Errorf("%s, %q: got %d, want %d frames of node 0", interference, own, heard, want)
			}
		}
	}
}

// The frame from 200 m has 7.729e-11 W, and the interferer at 400 m 6.25e-12 W.
func TestNoiseAddsToTheInterference(t *testing.T) {
	for _, interference := range []string{"summed", "pairwise"} {
		for noise, want := range map[string]int{"1.4e-12": 1, "1.6e-12": 0} {
			heard := 0
			r := sketch{receive: func(*netstack.Node, *netstack.Packet) { heard++ }}.
				start(t, pair(200, "", "")+"[[nodes]]\nat = [600, 0]", "flows=[]", "radio.interference="+interference, "radio.noise_floor="+noise)
			r.Network().Nodes()[0].Send(note("a"), netstack.Broadcast, 1, world.Second)
			r.Network().Nodes()[2].Send(note("b"), netstack.Broadcast, 1, world.Second+100*world.Microsecond)
			r.Until(2)
			if heard != want {
				t.Errorf("%s, noise of %s W: %d decoded, want %d", interference, noise, heard, want)
			}
		}
	}
	if reach, _ := start(t, pair(200, "", ""), "radio.noise_floor=7.729e-12").Network().Ranges(); math.Abs(float64(reach)-200) > 0.1 {
		t.Errorf("the noise leaves a range of %v m", reach)
	}
}

func TestABroadcastReachesFurtherThanFastData(t *testing.T) {
	for _, c := range []struct {
		metres  float64
		setting string
		want    int64
	}{{150, "seed=1", 8}, {151, "seed=1", 0}, {151, "mac.data_rate=5.5", 8}, {151, "mac.model=ideal", 0}} {
		r := start(t, pair(c.metres, "", ""), "radio.rate_thresholds=[{rate=11,range=150}]", c.setting)
		if got, n := delivered(r)[0], r.Network(); got != c.want || n.Chance(0, 1, 1) != 1 || n.Chance(0, 1, n.Config().MAC.DataRate) != float64(c.want/8) {
			t.Errorf("%g m, %s: %d delivered, want %d", c.metres, c.setting, got, c.want)
		}
	}
}

func TestOneTryOverAFadingLinkArrivesAsRayleighSays(t *testing.T) {
	r := start(t, pair(200, "", ""), "radio={model='log-distance',range=250,fading='rayleigh'}", "mac.short_retry_limit=1", "flows=[{from=0,to=1,rate=400}]", "duration=51")
	if got, want := *r.Until(51).Result().PDR, math.Exp(-0.8*0.8*0.8); math.Abs(got-want) > 0.01 {
		t.Errorf("%.4f arrive, want %.4f", got, want)
	}
}

func TestCommandsChangeARadioAndTheWalls(t *testing.T) {
	r := start(t, pair(200, "", ""), "duration=10", "flows=[{from=0,to=1,rate=10,start=0.05}]")
	commands := []entities.Command{
		{Do: entities.SetRadio, Radio: &radio.Own{Range: new(world.Metres(150))}},
		{Do: entities.SetRadio, Radio: &radio.Own{Range: new(world.Metres(201))}},
		{Do: entities.AddWall, NewWall: &radio.Wall{From: world.Vec{X: 100, Y: -5}, To: world.Vec{X: 100, Y: 5}, Loss: new(radio.Decibels(1))}},
		{Do: entities.RemoveWall},
	}
	var got []int64
	for i, c := range commands {
		r.Until(float64(i + 1)).Do(c)
		got = append(got, r.Until(float64(i+2)).Result().Delivered)
	}
	if want := []int64{10, 20, 20, 30}; !slices.Equal(got, want) {
		t.Errorf("delivered so far: %v, want %v", got, want)
	}
}

func TestARouterSetsItsPowerAndReadsWhatArrives(t *testing.T) {
	var powers []string
	r := sketch{receive: func(n *netstack.Node, p *netstack.Packet) {
		powers = append(powers, fmt.Sprintf("%s %.3g", p.Message.Type(), n.ReceivedPower(p)))
	}}.start(t, pair(300, "", ""), "preset=ns2", "flows=[]")
	node := r.Network().Nodes()[0]
	node.Send(note("too weak"), netstack.Broadcast, 1, 0)
	node.SendWithPower(note("once"), netstack.Broadcast, 1, 0, 2)
	node.Send(note("too weak again"), netstack.Broadcast, 1, 0)
	r.Until(1)
	node.SetTxPower(1)
	node.Send(note("always"), netstack.Broadcast, 1, 0)
	r.Until(2)
	// 1.5^4 / 300^4 is 6.25e-10.
	if reach, _ := node.Ranges(); !slices.Equal(powers, []string{"once 1.25e-09", "always 6.25e-10"}) || math.Abs(float64(reach)-343.1) > 0.1 {
		t.Errorf("received %q, and the range is now %v m", powers, reach)
	}
}

// Eight frames of 576 bytes at 11 Mb/s and eight ACKs last 8 * (611.909 + 305) us.
func TestEnergyFollowsThePower(t *testing.T) {
	const sendingS = 8 * 916.909e-6
	for own, watts := range map[string]float64{
		"": 0.66, "radio.tx_power = 1.0316": 1.66, "radio.tx_power = 0.0216": 0.65,
		"radio.tx_power = 1.0316\nenergy.send_per_watt = 4": 4.66, "radio.tx_power = 1.0316\nenergy.send = 2": 2,
	} {
		node := start(t, pair(100, own+"\nbattery = 10", "")).Until(4).Network().Nodes()[0]
		if use := node.EnergyUse(); math.Abs(float64(use.Send)-watts*sendingS) > 1e-9 || math.Abs(float64(10-use.Total()-node.Energy())) > 1e-9 {
			t.Errorf("%q: it used %+v and has %v J left; want %g W while sending", own, use, node.Energy(), watts)
		}
	}
}

func TestOneStrongFrameCanEmptyABattery(t *testing.T) {
	r := sketch{}.start(t, pair(900, "battery = 0.05", ""), "flows=[]", "energy.idle=0", "radio.sense_range=250", "radio.range=2")
	r.Network().Nodes()[0].SendWithPower(note("a"), netstack.Broadcast, 1, world.Second, 100.0316-0.66)
	if died := r.Until(2).Events(netstack.NodeDied); len(died) != 1 || math.Abs(died[0].At.Seconds()-1.0005) > 11e-6 {
		t.Errorf("at 100 W it should last 0.5 ms, but died: %+v", died)
	}
}

func TestASleepingRadioIsDeafAndKeepsItsPackets(t *testing.T) {
	r := start(t, pair(100, "", "energy.sleep = 0.01"), "commands=[{at=0.5,do='sleep',node=1},{at=2.5,do='wake',node=1}]")
	got, use := delivered(r), r.Network().Nodes()[1].EnergyUse()
	if !slices.Equal(got, []int64{2, 8}) || math.Abs(float64(use.Sleep)-0.02) > 1e-12 || use.Idle > 2*0.035 {
		t.Errorf("%v delivered, and it used %+v", got, use)
	}
}

func TestOwnLinkSettings(t *testing.T) {
	r := start(t, pair(100, "link.queue_limit = 2", "link.delay = '10ms'"), "flows=[{from=0,to=1,size=5000,split=1000,packets=1},{from=1,to=0,size=5000,split=1000,packets=1,start=2}]")
	if got := delivered(r); !slices.Equal(got, []int64{2, 5}) {
		t.Errorf("%v delivered", got)
	}
	for _, flow := range r.Result().Flows {
		if delay := *flow.MeanDelayS; delay < 0.011 || delay > 0.016 {
			t.Errorf("flow %d, which passes the slow link layer once, took %v s", flow.Flow, delay)
		}
	}
}

func TestAFIFOQueueGivesRoutingNoPriority(t *testing.T) {
	r := start(t, leveltest.Line(2)+"[[flows]]\nfrom = 0\nto = 1\nsize = 3000\nsplit = 1000\npackets = 1", "link={arp=false,queue_limit=4,fifo=true}")
	air := watchAir(r)
	for _, name := range []note{"a", "b"} {
		r.Network().Nodes()[0].Send(name, netstack.Broadcast, 1, 1_000_000_001)
	}
	r.Until(2)
	if *air != "0 1 2 a " {
		t.Errorf("sent %q", *air)
	}
}
