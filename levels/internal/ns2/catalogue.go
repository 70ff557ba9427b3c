package ns2

import "slices"

// Role is what the objects of a class do in a simulation.
type Role uint8

// The roles.
const (
	Abstract Role = iota // a class that only others inherit from
	NodePart             // a radio, an antenna, a MAC, a queue, a link layer, a propagation model or a router
	UDPAgent
	OldCBRAgent // a UDP agent with its application built in
	NullAgent
	TCPAgent
	TCPSink
	Source // an application that makes messages
	FTP
	MobileNode
)

// classSpec is a class as ns-2.35 has it. Its superclass is its name without the last part.
type classSpec struct {
	name      string
	role      Role
	variables []Variable
}

func class(name string, role Role, variables ...[]Variable) classSpec {
	return classSpec{name, role, slices.Concat(variables...)}
}

// catalogue has the classes that we simulate, each after its superclass. The defaults are those that ns-2.35 reports.
var catalogue = []classSpec{
	class("Node", Abstract),
	class("Node/MobileNode", MobileNode, declare(simulated, Real, "X_ Y_ Z_"), declare(counted, Real, "speed_")),
	class("Phy", Abstract),
	class("Phy/WirelessPhy", NodePart,
		declare(simulated, Real, "Pt_=0.28183815 RXThresh_=3.652e-10 CSThresh_=1.559e-11 CPThresh_=10 freq_=914e6 L_=1"),
		declare(inert, Bandwidth, "bandwidth_=2e6 Rb_=2e6")),
	class("Antenna", Abstract),
	class("Antenna/OmniAntenna", NodePart, declare(simulated, Real, "Z_=1.5 Gt_=1 Gr_=1"), declare(fixed, Real, "X_ Y_")),
	class("Propagation", Abstract),
	class("Propagation/TwoRayGround", NodePart),
	class("Propagation/FreeSpace", NodePart),
	class("Propagation/Shadowing", NodePart, declare(simulated, Real, "pathlossExp_=2 std_db_=4 dist0_=1"), declare(inert, Integer, "seed_")),
	class("Mac", Abstract, declare(simulated, Bandwidth, "bandwidth_=2e6"), declare(inert, Duration, "delay_")),
	class("Mac/802_11", NodePart,
		declare(simulated, Bandwidth, "dataRate_=1e6 basicRate_=1e6 PLCPDataRate_=1e6"),
		declare(simulated, Real, "SlotTime_=20e-6 SIFS_=10e-6"),
		declare(simulated, Integer, "CWMin_=31 CWMax_=1023 PreambleLength_=144 PLCPHeaderLength_=48 RTSThreshold_ ShortRetryLimit_=7 LongRetryLimit_=4"),
		declare(fixed, Boolean, "bugFix_timer_=1")),
	class("ErrorModel", NodePart, declare(simulated, Real, "rate_"), declare(simulated, Integer, "enable_=1"), declare(fixed, Boolean, "markecn_ delay_pkt_")),
	class("ErrorModel/Uniform", NodePart),
	class("LL", NodePart, declare(simulated, Duration, "delay_=25e-6"), declare(inert, Duration, "mindelay_=50e-6"), declare(inert, Bandwidth, "bandwidth_")),
	class("Queue", Abstract, declare(simulated, Integer, "limit_=50")),
	class("Queue/DropTail", NodePart, declare(fixed, Boolean, "drop_front_ queue_in_bytes_")),
	class("Queue/DropTail/PriQueue", NodePart, declare(simulated, Integer, "Prefer_Routing_Protocols=1")),
	class("CMUPriQueue", NodePart),

	class("Agent", Abstract,
		declare(simulated, Integer, "fid_"), declare(counted, Integer, "agent_addr_ agent_port_ dst_addr_ dst_port_"),
		declare(inert, Integer, "prio_ flags_ ttl_=32")),
	class("Agent/AODV", NodePart),
	class("Agent/DSRAgent", NodePart),
	class("Agent/DumbAgent", NodePart),
	class("Agent/AOMDV", NodePart, declare(simulated, Integer, "aomdv_max_paths_=3 aomdv_prim_alt_path_len_diff_=1")),
	class("Agent/DSDV", NodePart,
		declare(simulated, Real, "perup_=15 wst0_=6 alpha_=0.875"), declare(simulated, Integer, "use_mac_ min_update_periods_=3"),
		declare(fixed, Integer, "be_random_=1")),
	// Stock ns-2 has no OLSR. These are the names of UM-OLSR, the patch that scripts are written for.
	class("Agent/OLSR", NodePart, declare(simulated, Boolean, "use_mac_"), declare(simulated, Integer, "hello_ival_=2 tc_ival_=5 willingness_=3")),

	class("Agent/UDP", UDPAgent, declare(simulated, Integer, "packetSize_=1000")),
	class("Agent/CBR", OldCBRAgent,
		declare(simulated, Integer, "packetSize_=210 maxpkts_=268435456"), declare(simulated, Real, "random_"), declare(simulated, Duration, "interval_=0.00375")),
	class("Agent/Null", NullAgent),
	class("Agent/LossMonitor", NullAgent, declare(counted, Integer, "bytes_ npkts_ nlost_ expected_"), declare(counted, Real, "lastPktTime_")),
	class("Agent/TCP", TCPAgent,
		declare(simulated, Integer, "packetSize_=1000 maxcwnd_ numdupacks_=3 singledup_=1"),
		declare(simulated, Real, "window_=20 windowInit_=2 minrto_=0.2 maxrto_=60 rtxcur_init_=3 tcpTick_=0.01"),
		declare(counted, Real, "cwnd_"),
		declare(counted, Integer, `ssthresh_ ack_ t_seqno_ seqno_ maxseq_ dupacks_ rtt_ srtt_ rttvar_ backoff_
			ndatapack_ ndatabytes_ nackpack_ nrexmit_ nrexmitpack_ nrexmitbytes_ ncwndcuts_`),
		declare(inert, Integer, "ecn_ old_ecn_ necnresponses_ T_SRTT_BITS=3 T_RTTVAR_BITS=2"), declare(inert, Boolean, "nam_tracevar_"),
		declare(fixed, Real, "overhead_ decrease_num_=0.5 increase_num_=1 windowConstant_=4 k_parameter_ l_parameter_=1 rttvar_init_=12"),
		declare(fixed, Integer, `windowOption_=1 windowInitOption_=1 maxburst_ max_ssthresh_ tcpip_base_hdr_size_=40 rttvar_exp_=2 srtt_init_
			numdupacksFrac_=-1 frto_enabled_ sfrto_enabled_ QOption_ EnblRTTCtr_ control_increase_ eln_ bugfix_ss_=1 max_connects_=-1`),
		declare(fixed, Boolean, `bugFix_=1 bugFix_ack_ bugFix_ts_ syn_=1 delay_growth_=1 timestamps_ useHeaders_=1 rfc2988_=1 timerfix_=1
			slow_start_restart_=1 restart_bugfix_=1 exitFastRetrans_=1 noFastRetrans_ oldCode_ lessCareful_ partial_ack_ precisionReduce_=1
			updated_rttvar_=1 qs_enabled_ LimTransmitFix_ trace_all_oneline_`)),
	class("Agent/TCP/Reno", TCPAgent),
	class("Agent/TCP/Newreno", TCPAgent, declare(fixed, Integer, "newreno_changes_ newreno_changes1_=1 partial_window_deflation_=1 exit_recovery_fix_")),
	class("Agent/TCP/Sack1", TCPAgent),
	class("Agent/TCPSink", TCPSink,
		declare(simulated, Integer, "packetSize_=40 maxSackBlocks_=3"), declare(counted, Integer, "bytes_"),
		declare(fixed, Boolean, "RFC2581_immediate_ack_=1 SYN_immediate_ack_=1 generateDSacks_")),
	class("Agent/TCPSink/DelAck", TCPSink, declare(simulated, Duration, "interval_=0.1")),
	class("Agent/TCPSink/Sack1", TCPSink),
	class("Agent/TCPSink/Sack1/DelAck", TCPSink, declare(simulated, Duration, "interval_=0.1")),

	class("Application", Abstract),
	class("Application/FTP", FTP),
	class("Application/Telnet", Source, declare(simulated, Real, "interval_=1")),
	class("Application/Traffic", Abstract),
	class("Application/Traffic/CBR", Source,
		declare(simulated, Integer, "packetSize_=210 maxpkts_=268435456"), declare(simulated, Real, "random_"),
		declare(simulated, Bandwidth, "rate_=448e3")),
	class("Application/Traffic/Exponential", Source,
		declare(simulated, Integer, "packetSize_=210"), declare(simulated, Bandwidth, "rate_=64e3"), declare(simulated, Duration, "burst_time_=0.5 idle_time_=0.5")),
	class("Application/Traffic/Pareto", Source,
		declare(simulated, Integer, "packetSize_=210"), declare(simulated, Bandwidth, "rate_=64e3"), declare(simulated, Duration, "burst_time_=0.5 idle_time_=0.5"),
		declare(simulated, Real, "shape_=1.5")),
}

// The classes that the code handles specially.
const (
	cbrClass         = "Application/Traffic/CBR"
	exponentialClass = "Application/Traffic/Exponential"
	paretoClass      = "Application/Traffic/Pareto"
	telnetClass      = "Application/Telnet"
	shadowingClass   = "Propagation/Shadowing"
	freeSpaceClass   = "Propagation/FreeSpace"
	twoRayClass      = "Propagation/TwoRayGround"
)
