# Runs one case of `crosscheck traffic` in ns-2.35, and prints its line of ns2.csv. To make that file:
#   for c in $(cut -d, -f1 ns2.csv | uniq); do for s in $(seq 20); do ns cases.tcl $c $s | grep ,; done; done
# Four nodes stand 200 m apart. Their queues hold 5 packets, so TCP meets losses.
lassign $argv case seed
$defaultRNG seed [expr {7919 * $seed}]
Mac/802_11 set dataRate_ 2Mb

set ns [new Simulator]
$ns trace-all [open /dev/null w]
set topography [new Topography]
$topography load_flatgrid 1000 1000
create-god 4
$ns node-config -adhocRouting AODV -llType LL -macType Mac/802_11 -ifqType Queue/DropTail/PriQueue -ifqLen 5 \
    -antType Antenna/OmniAntenna -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $topography -agentTrace OFF -routerTrace OFF -macTrace OFF
for {set i 0} {$i < 4} {incr i} {
    set node($i) [$ns node]
    $node($i) set X_ [expr {200 * $i}]
    $node($i) set Y_ 500
}

# Each case has a sender, a sink, an application and the application's settings.
array set cases {
    tahoe           {TCP TCPSink FTP}
    reno            {TCP/Reno TCPSink FTP}
    newreno         {TCP/Newreno TCPSink FTP}
    sack            {TCP/Sack1 TCPSink/Sack1 FTP}
    newreno-delayed {TCP/Newreno TCPSink/DelAck FTP}
    sack-delayed    {TCP/Sack1 TCPSink/Sack1/DelAck FTP}
    ftp-paused      {TCP/Newreno TCPSink FTP}
    cbr-over-tcp    {TCP TCPSink Traffic/CBR packetSize_ 1500 interval_ 0.2}
    exponential     {UDP LossMonitor Traffic/Exponential packetSize_ 500 rate_ 800k burst_time_ 0.1 idle_time_ 0.3}
    pareto          {UDP LossMonitor Traffic/Pareto packetSize_ 500 rate_ 800k burst_time_ 0.1 idle_time_ 0.3 shape_ 2.5}
}
set settings [lassign $cases($case) senderClass sinkClass applicationClass]
lassign [$ns create-connection-list $senderClass $node(0) $sinkClass $node(3) 0] sender sink
set application [$sender attach-app $applicationClass]
foreach {name value} $settings { $application set $name $value }
$ns at 1 "$application start"
if {$case == "ftp-paused"} {
    for {set t 5} {$t < 100} {incr t 10} {
        $ns at $t "$application stop"
        $ns at [expr {$t + 6}] "$application start"
    }
}

proc report {} {
    global case seed sender sink senderClass
    if {$senderClass == "UDP"} {
        puts "$case,$seed,[$sink set expected_],[$sink set npkts_]"
    } else {
        puts "$case,$seed,[$sender set ndatapack_],[$sender set ack_]"
    }
    exit
}
$ns at 100 report
$ns run
