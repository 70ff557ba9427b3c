package ns2

import (
	"cmp"

	"manetsim/levels/document"
)

// Protocol ties the name that node-config takes to ns-2's class and to ours.
type Protocol struct{ Name, Class, Ours string }

// Protocols lists the routing protocols that a script can ask for.
var Protocols = []Protocol{
	{"AODV", "Agent/AODV", "aodv"}, {"DSDV", "Agent/DSDV", "dsdv"}, {"DSR", "Agent/DSRAgent", "dsr"},
	{"AOMDV", "Agent/AOMDV", "aomdv"}, {"OLSR", "Agent/OLSR", "olsr"}, {"DumbAgent", "Agent/DumbAgent", "none"},
}

// entries collects the keys of a level, each with the line of the variable that decides it.
type entries []Entry

func (list *entries) add(key string, value *document.Value, from *Object, variable string) {
	if variable != "" {
		value.Origin = from.setting(variable).origin
	}
	value.Origin = cmp.Or(value.Origin, from.Origin)
	*list = append(*list, Entry{key, value})
}

// copy adds a key whose value is a variable's.
func (list *entries) copy(key string, as func(float64) *document.Value, from *Object, variable string) {
	list.add(key, as(from.value(variable)), from, variable)
}

// settings returns the node's radio, MAC, link, energy and routing as the keys of a level.
func (n *Node) settings() []Entry {
	var list entries
	n.addRadio(&list)
	n.addMAC(&list)
	n.addLink(&list)
	n.addRouting(&list)
	b := cmp.Or(n.Battery, new(DefaultBattery()))
	list.add("energy.send", Number(float64(b.Send)), n.Object, "")
	list.add("energy.receive", Number(float64(b.Receive)), n.Object, "")
	list.add("energy.overhear", Number(float64(b.Receive)), n.Object, "")
	list.add("energy.idle", Number(float64(b.Idle)), n.Object, "")
	return list
}

// addRadio folds the antenna's gains and the system loss into the power and the thresholds.
func (n *Node) addRadio(list *entries) {
	phy, model := n.Phy, n.Propagation
	switch model.Class.Name {
	case twoRayClass:
		list.add("radio.model", Text("two-ray"), model, "")
		list.add("radio.antenna_height", Number(n.Antenna.value("Z_")+n.value("Z_")), n.Antenna, "Z_")
	case freeSpaceClass:
		list.add("radio.model", Text("free-space"), model, "")
	case shadowingClass:
		list.add("radio.model", Text("log-distance"), model, "")
		list.copy("radio.exponent", Number, model, "pathlossExp_")
		list.copy("radio.reference_distance", Number, model, "dist0_")
		list.copy("radio.shadowing_db", Number, model, "std_db_")
		list.add("radio.shadowing_distance", Number(0), model, "")
	}
	list.add("radio.frequency", Number(n.frequency.value), phy, "freq_")
	list.add("radio.tx_power", Number(phy.value("Pt_")*n.Antenna.value("Gt_")), phy, "Pt_")
	// ns-2 discards a frame below the sense threshold before it looks at the other.
	loss, sense := phy.value("L_")/n.Antenna.value("Gr_"), phy.value("CSThresh_")
	list.add("radio.receive_threshold", Number(max(phy.value("RXThresh_"), sense)*loss), phy, "RXThresh_")
	list.add("radio.sense_threshold", Number(sense*loss), phy, "CSThresh_")
	list.copy("radio.capture_ratio", Number, phy, "CPThresh_")
	list.add("radio.frame_error_rate", Number(n.frameErrorRate()), n.Object, "")
}

func (n *Node) addMAC(list *entries) {
	mac := n.MAC
	for _, rate := range [][2]string{{"mac.data_rate", "dataRate_"}, {"mac.basic_rate", "basicRate_"}} {
		list.add(rate[0], Number(cmp.Or(mac.value(rate[1]), mac.value("bandwidth_"))/1e6), mac, rate[1])
	}
	plcpBytes := float64(int(mac.value("PreambleLength_")+mac.value("PLCPHeaderLength_")) / 8)
	list.add("mac.preamble", seconds(8*plcpBytes/mac.value("PLCPDataRate_")), mac, "PreambleLength_")
	// ns-2 counts the preamble as part of a frame, and sends an RTS for one that is as long as the threshold.
	list.add("mac.rts_threshold", Number(max(mac.value("RTSThreshold_")-plcpBytes-1, 0)), mac, "RTSThreshold_")
	list.copy("mac.slot", seconds, mac, "SlotTime_")
	list.copy("mac.sifs", seconds, mac, "SIFS_")
	list.copy("mac.cw_min", Number, mac, "CWMin_")
	list.copy("mac.cw_max", Number, mac, "CWMax_")
	list.copy("mac.short_retry_limit", Number, mac, "ShortRetryLimit_")
	list.copy("mac.long_retry_limit", Number, mac, "LongRetryLimit_")
}

func (n *Node) addLink(list *entries) {
	const (
		cmuLimit     = 50        // whatever ifqLen says
		longestQueue = 1_000_000 // a level's limit, which takes hours to drain
	)
	queue := n.Queue
	list.copy("link.delay", seconds, n.LinkLayer, "delay_")
	if queue.Class.Is("Queue") {
		list.add("link.queue_limit", Number(min(queue.value("limit_"), longestQueue)), queue, "limit_")
	} else {
		list.add("link.queue_limit", Number(cmuLimit), queue, "")
	}
	fifo := queue.Class.Name == "Queue/DropTail" || queue.Class.Is("Queue") && queue.value("Prefer_Routing_Protocols") == 0
	list.add("link.fifo", boolean(fifo), queue, "")
}

func (n *Node) addRouting(list *entries) {
	router, nonZero := n.Router, func(x float64) *document.Value { return boolean(x != 0) }
	for _, p := range Protocols {
		if p.Class == router.Class.Name {
			list.add("routing.protocol", Text(p.Ours), router, "")
		}
	}
	switch router.Class.Name {
	case "Agent/DSDV":
		list.copy("routing.dsdv.period", seconds, router, "perup_")
		list.add("routing.dsdv.neighbour_timeout", seconds(router.value("min_update_periods_")*router.value("perup_")), router, "perup_")
		list.copy("routing.dsdv.settling_time", seconds, router, "wst0_")
		list.copy("routing.dsdv.settling_memory", Number, router, "alpha_")
		list.copy("routing.dsdv.link_feedback", nonZero, router, "use_mac_")
	case "Agent/AOMDV":
		list.copy("routing.aomdv.max_paths", Number, router, "aomdv_max_paths_")
		list.copy("routing.aomdv.max_extra_hops", Number, router, "aomdv_prim_alt_path_len_diff_")
	case "Agent/OLSR":
		list.copy("routing.olsr.link_feedback", nonZero, router, "use_mac_")
		list.copy("routing.olsr.hello_interval", seconds, router, "hello_ival_")
		list.copy("routing.olsr.tc_interval", seconds, router, "tc_ival_")
		list.copy("routing.olsr.willingness", Number, router, "willingness_")
	}
}
