# Written by manetsim export.
# seed: 1

set udp_(6) [new Agent/UDP]
$udp_(6) set packetSize_ 1000
$ns_ attach-agent $node_(40) $udp_(6)
set null_(6) [new Agent/Null]
$ns_ attach-agent $node_(18) $null_(6)
$ns_ connect $udp_(6) $null_(6)
set cbr_(6) [new Application/Traffic/CBR]
$cbr_(6) attach-agent $udp_(6)
$cbr_(6) set packetSize_ 512
$cbr_(6) set interval_ 0.250000000
$cbr_(6) set random_ 0
$ns_ at 1.817812235 "$cbr_(6) start"

set udp_(12) [new Agent/UDP]
$udp_(12) set packetSize_ 1000
$ns_ attach-agent $node_(55) $udp_(12)
set null_(12) [new Agent/Null]
$ns_ attach-agent $node_(52) $null_(12)
$ns_ connect $udp_(12) $null_(12)
set cbr_(12) [new Application/Traffic/CBR]
$cbr_(12) attach-agent $udp_(12)
$cbr_(12) set packetSize_ 512
$cbr_(12) set interval_ 0.250000000
$cbr_(12) set random_ 0
$ns_ at 1.927768950 "$cbr_(12) start"

set udp_(7) [new Agent/UDP]
$udp_(7) set packetSize_ 1000
$ns_ attach-agent $node_(30) $udp_(7)
set null_(7) [new Agent/Null]
$ns_ attach-agent $node_(81) $null_(7)
$ns_ connect $udp_(7) $null_(7)
set cbr_(7) [new Application/Traffic/CBR]
$cbr_(7) attach-agent $udp_(7)
$cbr_(7) set packetSize_ 512
$cbr_(7) set interval_ 0.250000000
$cbr_(7) set random_ 0
$ns_ at 2.574542732 "$cbr_(7) start"

set udp_(4) [new Agent/UDP]
$udp_(4) set packetSize_ 1000
$ns_ attach-agent $node_(37) $udp_(4)
set null_(4) [new Agent/Null]
$ns_ attach-agent $node_(59) $null_(4)
$ns_ connect $udp_(4) $null_(4)
set cbr_(4) [new Application/Traffic/CBR]
$cbr_(4) attach-agent $udp_(4)
$cbr_(4) set packetSize_ 512
$cbr_(4) set interval_ 0.250000000
$cbr_(4) set random_ 0
$ns_ at 2.934982224 "$cbr_(4) start"

set udp_(11) [new Agent/UDP]
$udp_(11) set packetSize_ 1000
$ns_ attach-agent $node_(31) $udp_(11)
set null_(11) [new Agent/Null]
$ns_ attach-agent $node_(43) $null_(11)
$ns_ connect $udp_(11) $null_(11)
set cbr_(11) [new Application/Traffic/CBR]
$cbr_(11) attach-agent $udp_(11)
$cbr_(11) set packetSize_ 512
$cbr_(11) set interval_ 0.250000000
$cbr_(11) set random_ 0
$ns_ at 3.137005773 "$cbr_(11) start"

set udp_(15) [new Agent/UDP]
$udp_(15) set packetSize_ 1000
$ns_ attach-agent $node_(88) $udp_(15)
set null_(15) [new Agent/Null]
$ns_ attach-agent $node_(14) $null_(15)
$ns_ connect $udp_(15) $null_(15)
set cbr_(15) [new Application/Traffic/CBR]
$cbr_(15) attach-agent $udp_(15)
$cbr_(15) set packetSize_ 512
$cbr_(15) set interval_ 0.250000000
$cbr_(15) set random_ 0
$ns_ at 3.522154040 "$cbr_(15) start"

set udp_(3) [new Agent/UDP]
$udp_(3) set packetSize_ 1000
$ns_ attach-agent $node_(73) $udp_(3)
set null_(3) [new Agent/Null]
$ns_ attach-agent $node_(38) $null_(3)
$ns_ connect $udp_(3) $null_(3)
set cbr_(3) [new Application/Traffic/CBR]
$cbr_(3) attach-agent $udp_(3)
$cbr_(3) set packetSize_ 512
$cbr_(3) set interval_ 0.250000000
$cbr_(3) set random_ 0
$ns_ at 4.252972991 "$cbr_(3) start"

set udp_(5) [new Agent/UDP]
$udp_(5) set packetSize_ 1000
$ns_ attach-agent $node_(84) $udp_(5)
set null_(5) [new Agent/Null]
$ns_ attach-agent $node_(31) $null_(5)
$ns_ connect $udp_(5) $null_(5)
set cbr_(5) [new Application/Traffic/CBR]
$cbr_(5) attach-agent $udp_(5)
$cbr_(5) set packetSize_ 512
$cbr_(5) set interval_ 0.250000000
$cbr_(5) set random_ 0
$ns_ at 4.940875319 "$cbr_(5) start"

set udp_(9) [new Agent/UDP]
$udp_(9) set packetSize_ 1000
$ns_ attach-agent $node_(92) $udp_(9)
set null_(9) [new Agent/Null]
$ns_ attach-agent $node_(88) $null_(9)
$ns_ connect $udp_(9) $null_(9)
set cbr_(9) [new Application/Traffic/CBR]
$cbr_(9) attach-agent $udp_(9)
$cbr_(9) set packetSize_ 512
$cbr_(9) set interval_ 0.250000000
$cbr_(9) set random_ 0
$ns_ at 5.671714267 "$cbr_(9) start"

set udp_(13) [new Agent/UDP]
$udp_(13) set packetSize_ 1000
$ns_ attach-agent $node_(54) $udp_(13)
set null_(13) [new Agent/Null]
$ns_ attach-agent $node_(63) $null_(13)
$ns_ connect $udp_(13) $null_(13)
set cbr_(13) [new Application/Traffic/CBR]
$cbr_(13) attach-agent $udp_(13)
$cbr_(13) set packetSize_ 512
$cbr_(13) set interval_ 0.250000000
$cbr_(13) set random_ 0
$ns_ at 5.693008453 "$cbr_(13) start"

set udp_(8) [new Agent/UDP]
$udp_(8) set packetSize_ 1000
$ns_ attach-agent $node_(47) $udp_(8)
set null_(8) [new Agent/Null]
$ns_ attach-agent $node_(36) $null_(8)
$ns_ connect $udp_(8) $null_(8)
set cbr_(8) [new Application/Traffic/CBR]
$cbr_(8) attach-agent $udp_(8)
$cbr_(8) set packetSize_ 512
$cbr_(8) set interval_ 0.250000000
$cbr_(8) set random_ 0
$ns_ at 6.131277384 "$cbr_(8) start"

set udp_(1) [new Agent/UDP]
$udp_(1) set packetSize_ 1000
$ns_ attach-agent $node_(16) $udp_(1)
set null_(1) [new Agent/Null]
$ns_ attach-agent $node_(35) $null_(1)
$ns_ connect $udp_(1) $null_(1)
set cbr_(1) [new Application/Traffic/CBR]
$cbr_(1) attach-agent $udp_(1)
$cbr_(1) set packetSize_ 512
$cbr_(1) set interval_ 0.250000000
$cbr_(1) set random_ 0
$ns_ at 6.336595986 "$cbr_(1) start"

set udp_(14) [new Agent/UDP]
$udp_(14) set packetSize_ 1000
$ns_ attach-agent $node_(22) $udp_(14)
set null_(14) [new Agent/Null]
$ns_ attach-agent $node_(19) $null_(14)
$ns_ connect $udp_(14) $null_(14)
set cbr_(14) [new Application/Traffic/CBR]
$cbr_(14) attach-agent $udp_(14)
$cbr_(14) set packetSize_ 512
$cbr_(14) set interval_ 0.250000000
$cbr_(14) set random_ 0
$ns_ at 7.794255194 "$cbr_(14) start"

set udp_(2) [new Agent/UDP]
$udp_(2) set packetSize_ 1000
$ns_ attach-agent $node_(66) $udp_(2)
set null_(2) [new Agent/Null]
$ns_ attach-agent $node_(8) $null_(2)
$ns_ connect $udp_(2) $null_(2)
set cbr_(2) [new Application/Traffic/CBR]
$cbr_(2) attach-agent $udp_(2)
$cbr_(2) set packetSize_ 512
$cbr_(2) set interval_ 0.250000000
$cbr_(2) set random_ 0
$ns_ at 9.708227638 "$cbr_(2) start"

set udp_(10) [new Agent/UDP]
$udp_(10) set packetSize_ 1000
$ns_ attach-agent $node_(91) $udp_(10)
set null_(10) [new Agent/Null]
$ns_ attach-agent $node_(44) $null_(10)
$ns_ connect $udp_(10) $null_(10)
set cbr_(10) [new Application/Traffic/CBR]
$cbr_(10) attach-agent $udp_(10)
$cbr_(10) set packetSize_ 512
$cbr_(10) set interval_ 0.250000000
$cbr_(10) set random_ 0
$ns_ at 9.798602712 "$cbr_(10) start"

set udp_(0) [new Agent/UDP]
$udp_(0) set packetSize_ 1000
$ns_ attach-agent $node_(76) $udp_(0)
set null_(0) [new Agent/Null]
$ns_ attach-agent $node_(20) $null_(0)
$ns_ connect $udp_(0) $null_(0)
set cbr_(0) [new Application/Traffic/CBR]
$cbr_(0) attach-agent $udp_(0)
$cbr_(0) set packetSize_ 512
$cbr_(0) set interval_ 0.250000000
$cbr_(0) set random_ 0
$ns_ at 9.801920949 "$cbr_(0) start"
