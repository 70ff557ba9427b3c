# Written by manetsim export.
# seed: 1

set udp_(6) [new Agent/UDP]
$udp_(6) set packetSize_ 1000
$ns_ attach-agent $node_(47) $udp_(6)
set null_(6) [new Agent/Null]
$ns_ attach-agent $node_(21) $null_(6)
$ns_ connect $udp_(6) $null_(6)
set cbr_(6) [new Application/Traffic/CBR]
$cbr_(6) attach-agent $udp_(6)
$cbr_(6) set packetSize_ 512
$cbr_(6) set interval_ 0.250000000
$cbr_(6) set random_ 0
$ns_ at 2.726492496 "$cbr_(6) start"

set udp_(12) [new Agent/UDP]
$udp_(12) set packetSize_ 1000
$ns_ attach-agent $node_(65) $udp_(12)
set null_(12) [new Agent/Null]
$ns_ attach-agent $node_(62) $null_(12)
$ns_ connect $udp_(12) $null_(12)
set cbr_(12) [new Application/Traffic/CBR]
$cbr_(12) attach-agent $udp_(12)
$cbr_(12) set packetSize_ 512
$cbr_(12) set interval_ 0.250000000
$cbr_(12) set random_ 0
$ns_ at 2.958623339 "$cbr_(12) start"

set udp_(7) [new Agent/UDP]
$udp_(7) set packetSize_ 1000
$ns_ attach-agent $node_(35) $udp_(7)
set null_(7) [new Agent/Null]
$ns_ attach-agent $node_(97) $null_(7)
$ns_ connect $udp_(7) $null_(7)
set cbr_(7) [new Application/Traffic/CBR]
$cbr_(7) attach-agent $udp_(7)
$cbr_(7) set packetSize_ 512
$cbr_(7) set interval_ 0.250000000
$cbr_(7) set random_ 0
$ns_ at 4.324034657 "$cbr_(7) start"

set udp_(4) [new Agent/UDP]
$udp_(4) set packetSize_ 1000
$ns_ attach-agent $node_(44) $udp_(4)
set null_(4) [new Agent/Null]
$ns_ attach-agent $node_(71) $null_(4)
$ns_ connect $udp_(4) $null_(4)
set cbr_(4) [new Application/Traffic/CBR]
$cbr_(4) attach-agent $udp_(4)
$cbr_(4) set packetSize_ 512
$cbr_(4) set interval_ 0.250000000
$cbr_(4) set random_ 0
$ns_ at 5.084962474 "$cbr_(4) start"

set udp_(11) [new Agent/UDP]
$udp_(11) set packetSize_ 1000
$ns_ attach-agent $node_(36) $udp_(11)
set null_(11) [new Agent/Null]
$ns_ attach-agent $node_(51) $null_(11)
$ns_ connect $udp_(11) $null_(11)
set cbr_(11) [new Application/Traffic/CBR]
$cbr_(11) attach-agent $udp_(11)
$cbr_(11) set packetSize_ 512
$cbr_(11) set interval_ 0.250000000
$cbr_(11) set random_ 0
$ns_ at 5.511456633 "$cbr_(11) start"

set udp_(3) [new Agent/UDP]
$udp_(3) set packetSize_ 1000
$ns_ attach-agent $node_(88) $udp_(3)
set null_(3) [new Agent/Null]
$ns_ attach-agent $node_(46) $null_(3)
$ns_ connect $udp_(3) $null_(3)
set cbr_(3) [new Application/Traffic/CBR]
$cbr_(3) attach-agent $udp_(3)
$cbr_(3) set packetSize_ 512
$cbr_(3) set interval_ 0.250000000
$cbr_(3) set random_ 0
$ns_ at 7.867387425 "$cbr_(3) start"

set udp_(5) [new Agent/UDP]
$udp_(5) set packetSize_ 1000
$ns_ attach-agent $node_(100) $udp_(5)
set null_(5) [new Agent/Null]
$ns_ attach-agent $node_(37) $null_(5)
$ns_ connect $udp_(5) $null_(5)
set cbr_(5) [new Application/Traffic/CBR]
$cbr_(5) attach-agent $udp_(5)
$cbr_(5) set packetSize_ 512
$cbr_(5) set interval_ 0.250000000
$cbr_(5) set random_ 0
$ns_ at 9.319625674 "$cbr_(5) start"

set udp_(9) [new Agent/UDP]
$udp_(9) set packetSize_ 1000
$ns_ attach-agent $node_(110) $udp_(9)
set null_(9) [new Agent/Null]
$ns_ attach-agent $node_(105) $null_(9)
$ns_ connect $udp_(9) $null_(9)
set cbr_(9) [new Application/Traffic/CBR]
$cbr_(9) attach-agent $udp_(9)
$cbr_(9) set packetSize_ 512
$cbr_(9) set interval_ 0.250000000
$cbr_(9) set random_ 0
$ns_ at 10.862507898 "$cbr_(9) start"

set udp_(8) [new Agent/UDP]
$udp_(8) set packetSize_ 1000
$ns_ attach-agent $node_(55) $udp_(8)
set null_(8) [new Agent/Null]
$ns_ attach-agent $node_(43) $null_(8)
$ns_ connect $udp_(8) $null_(8)
set cbr_(8) [new Application/Traffic/CBR]
$cbr_(8) attach-agent $udp_(8)
$cbr_(8) set packetSize_ 512
$cbr_(8) set interval_ 0.250000000
$cbr_(8) set random_ 0
$ns_ at 11.832696700 "$cbr_(8) start"

set udp_(1) [new Agent/UDP]
$udp_(1) set packetSize_ 1000
$ns_ attach-agent $node_(19) $udp_(1)
set null_(1) [new Agent/Null]
$ns_ attach-agent $node_(42) $null_(1)
$ns_ connect $udp_(1) $null_(1)
set cbr_(1) [new Application/Traffic/CBR]
$cbr_(1) attach-agent $udp_(1)
$cbr_(1) set packetSize_ 512
$cbr_(1) set interval_ 0.250000000
$cbr_(1) set random_ 0
$ns_ at 12.266147082 "$cbr_(1) start"

set udp_(2) [new Agent/UDP]
$udp_(2) set packetSize_ 1000
$ns_ attach-agent $node_(79) $udp_(2)
set null_(2) [new Agent/Null]
$ns_ attach-agent $node_(9) $null_(2)
$ns_ connect $udp_(2) $null_(2)
set cbr_(2) [new Application/Traffic/CBR]
$cbr_(2) attach-agent $udp_(2)
$cbr_(2) set packetSize_ 512
$cbr_(2) set interval_ 0.250000000
$cbr_(2) set random_ 0
$ns_ at 19.384036126 "$cbr_(2) start"

set udp_(10) [new Agent/UDP]
$udp_(10) set packetSize_ 1000
$ns_ attach-agent $node_(109) $udp_(10)
set null_(10) [new Agent/Null]
$ns_ attach-agent $node_(53) $null_(10)
$ns_ connect $udp_(10) $null_(10)
set cbr_(10) [new Application/Traffic/CBR]
$cbr_(10) attach-agent $udp_(10)
$cbr_(10) set packetSize_ 512
$cbr_(10) set interval_ 0.250000000
$cbr_(10) set random_ 0
$ns_ at 19.574827947 "$cbr_(10) start"

set udp_(0) [new Agent/UDP]
$udp_(0) set packetSize_ 1000
$ns_ attach-agent $node_(92) $udp_(0)
set null_(0) [new Agent/Null]
$ns_ attach-agent $node_(24) $null_(0)
$ns_ connect $udp_(0) $null_(0)
set cbr_(0) [new Application/Traffic/CBR]
$cbr_(0) attach-agent $udp_(0)
$cbr_(0) set packetSize_ 512
$cbr_(0) set interval_ 0.250000000
$cbr_(0) set random_ 0
$ns_ at 19.581833115 "$cbr_(0) start"
