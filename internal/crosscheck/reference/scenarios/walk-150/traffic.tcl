# Written by manetsim export.
# seed: 1

set udp_(22) [new Agent/UDP]
$udp_(22) set packetSize_ 1000
$ns_ attach-agent $node_(60) $udp_(22)
set null_(22) [new Agent/Null]
$ns_ attach-agent $node_(123) $null_(22)
$ns_ connect $udp_(22) $null_(22)
set cbr_(22) [new Application/Traffic/CBR]
$cbr_(22) attach-agent $udp_(22)
$cbr_(22) set packetSize_ 128
$cbr_(22) set interval_ 0.500000000
$cbr_(22) set random_ 0
$ns_ at 3.063846786 "$cbr_(22) start"

set udp_(6) [new Agent/UDP]
$udp_(6) set packetSize_ 1000
$ns_ attach-agent $node_(58) $udp_(6)
set null_(6) [new Agent/Null]
$ns_ attach-agent $node_(27) $null_(6)
$ns_ connect $udp_(6) $null_(6)
set cbr_(6) [new Application/Traffic/CBR]
$cbr_(6) attach-agent $udp_(6)
$cbr_(6) set packetSize_ 128
$cbr_(6) set interval_ 0.500000000
$cbr_(6) set random_ 0
$ns_ at 3.180832627 "$cbr_(6) start"

set udp_(12) [new Agent/UDP]
$udp_(12) set packetSize_ 1000
$ns_ attach-agent $node_(80) $udp_(12)
set null_(12) [new Agent/Null]
$ns_ attach-agent $node_(78) $null_(12)
$ns_ connect $udp_(12) $null_(12)
set cbr_(12) [new Application/Traffic/CBR]
$cbr_(12) attach-agent $udp_(12)
$cbr_(12) set packetSize_ 128
$cbr_(12) set interval_ 0.500000000
$cbr_(12) set random_ 0
$ns_ at 3.474050533 "$cbr_(12) start"

set udp_(18) [new Agent/UDP]
$udp_(18) set packetSize_ 1000
$ns_ attach-agent $node_(82) $udp_(18)
set null_(18) [new Agent/Null]
$ns_ attach-agent $node_(125) $null_(18)
$ns_ connect $udp_(18) $null_(18)
set cbr_(18) [new Application/Traffic/CBR]
$cbr_(18) attach-agent $udp_(18)
$cbr_(18) set packetSize_ 128
$cbr_(18) set interval_ 0.500000000
$cbr_(18) set random_ 0
$ns_ at 3.656614433 "$cbr_(18) start"

set udp_(7) [new Agent/UDP]
$udp_(7) set packetSize_ 1000
$ns_ attach-agent $node_(43) $udp_(7)
set null_(7) [new Agent/Null]
$ns_ attach-agent $node_(121) $null_(7)
$ns_ connect $udp_(7) $null_(7)
set cbr_(7) [new Application/Traffic/CBR]
$cbr_(7) attach-agent $udp_(7)
$cbr_(7) set packetSize_ 128
$cbr_(7) set interval_ 0.500000000
$cbr_(7) set random_ 0
$ns_ at 5.198780619 "$cbr_(7) start"

set udp_(4) [new Agent/UDP]
$udp_(4) set packetSize_ 1000
$ns_ attach-agent $node_(54) $udp_(4)
set null_(4) [new Agent/Null]
$ns_ attach-agent $node_(89) $null_(4)
$ns_ connect $udp_(4) $null_(4)
set cbr_(4) [new Application/Traffic/CBR]
$cbr_(4) attach-agent $udp_(4)
$cbr_(4) set packetSize_ 128
$cbr_(4) set interval_ 0.500000000
$cbr_(4) set random_ 0
$ns_ at 6.159952598 "$cbr_(4) start"

set udp_(11) [new Agent/UDP]
$udp_(11) set packetSize_ 1000
$ns_ attach-agent $node_(7) $udp_(11)
set null_(11) [new Agent/Null]
$ns_ attach-agent $node_(64) $null_(11)
$ns_ connect $udp_(11) $null_(11)
set cbr_(11) [new Application/Traffic/CBR]
$cbr_(11) attach-agent $udp_(11)
$cbr_(11) set packetSize_ 128
$cbr_(11) set interval_ 0.500000000
$cbr_(11) set random_ 0
$ns_ at 6.698682063 "$cbr_(11) start"

set udp_(23) [new Agent/UDP]
$udp_(23) set packetSize_ 1000
$ns_ attach-agent $node_(104) $udp_(23)
set null_(23) [new Agent/Null]
$ns_ attach-agent $node_(141) $null_(23)
$ns_ connect $udp_(23) $null_(23)
set cbr_(23) [new Application/Traffic/CBR]
$cbr_(23) attach-agent $udp_(23)
$cbr_(23) set packetSize_ 128
$cbr_(23) set interval_ 0.500000000
$cbr_(23) set random_ 0
$ns_ at 6.827589401 "$cbr_(23) start"

set udp_(15) [new Agent/UDP]
$udp_(15) set packetSize_ 1000
$ns_ attach-agent $node_(131) $udp_(15)
set null_(15) [new Agent/Null]
$ns_ attach-agent $node_(21) $null_(15)
$ns_ connect $udp_(15) $null_(15)
set cbr_(15) [new Application/Traffic/CBR]
$cbr_(15) attach-agent $udp_(15)
$cbr_(15) set packetSize_ 128
$cbr_(15) set interval_ 0.500000000
$cbr_(15) set random_ 0
$ns_ at 7.725744108 "$cbr_(15) start"

set udp_(17) [new Agent/UDP]
$udp_(17) set packetSize_ 1000
$ns_ attach-agent $node_(139) $udp_(17)
set null_(17) [new Agent/Null]
$ns_ attach-agent $node_(33) $null_(17)
$ns_ connect $udp_(17) $null_(17)
set cbr_(17) [new Application/Traffic/CBR]
$cbr_(17) attach-agent $udp_(17)
$cbr_(17) set packetSize_ 128
$cbr_(17) set interval_ 0.500000000
$cbr_(17) set random_ 0
$ns_ at 8.684475189 "$cbr_(17) start"

set udp_(3) [new Agent/UDP]
$udp_(3) set packetSize_ 1000
$ns_ attach-agent $node_(110) $udp_(3)
set null_(3) [new Agent/Null]
$ns_ attach-agent $node_(58) $null_(3)
$ns_ connect $udp_(3) $null_(3)
set cbr_(3) [new Application/Traffic/CBR]
$cbr_(3) attach-agent $udp_(3)
$cbr_(3) set packetSize_ 128
$cbr_(3) set interval_ 0.500000000
$cbr_(3) set random_ 0
$ns_ at 9.674594642 "$cbr_(3) start"

set udp_(19) [new Agent/UDP]
$udp_(19) set packetSize_ 1000
$ns_ attach-agent $node_(38) $udp_(19)
set null_(19) [new Agent/Null]
$ns_ attach-agent $node_(65) $null_(19)
$ns_ connect $udp_(19) $null_(19)
set cbr_(19) [new Application/Traffic/CBR]
$cbr_(19) attach-agent $udp_(19)
$cbr_(19) set packetSize_ 128
$cbr_(19) set interval_ 0.500000000
$cbr_(19) set random_ 0
$ns_ at 9.906918325 "$cbr_(19) start"

set udp_(5) [new Agent/UDP]
$udp_(5) set packetSize_ 1000
$ns_ attach-agent $node_(125) $udp_(5)
set null_(5) [new Agent/Null]
$ns_ attach-agent $node_(47) $null_(5)
$ns_ connect $udp_(5) $null_(5)
set cbr_(5) [new Application/Traffic/CBR]
$cbr_(5) attach-agent $udp_(5)
$cbr_(5) set packetSize_ 128
$cbr_(5) set interval_ 0.500000000
$cbr_(5) set random_ 0
$ns_ at 11.509000851 "$cbr_(5) start"

set udp_(9) [new Agent/UDP]
$udp_(9) set packetSize_ 1000
$ns_ attach-agent $node_(137) $udp_(9)
set null_(9) [new Agent/Null]
$ns_ attach-agent $node_(132) $null_(9)
$ns_ connect $udp_(9) $null_(9)
set cbr_(9) [new Application/Traffic/CBR]
$cbr_(9) attach-agent $udp_(9)
$cbr_(9) set packetSize_ 128
$cbr_(9) set interval_ 0.500000000
$cbr_(9) set random_ 0
$ns_ at 13.457904713 "$cbr_(9) start"

set udp_(13) [new Agent/UDP]
$udp_(13) set packetSize_ 1000
$ns_ attach-agent $node_(78) $udp_(13)
set null_(13) [new Agent/Null]
$ns_ attach-agent $node_(95) $null_(13)
$ns_ connect $udp_(13) $null_(13)
set cbr_(13) [new Application/Traffic/CBR]
$cbr_(13) attach-agent $udp_(13)
$cbr_(13) set packetSize_ 128
$cbr_(13) set interval_ 0.500000000
$cbr_(13) set random_ 0
$ns_ at 13.514689209 "$cbr_(13) start"

set udp_(16) [new Agent/UDP]
$udp_(16) set packetSize_ 1000
$ns_ attach-agent $node_(105) $udp_(16)
set null_(16) [new Agent/Null]
$ns_ attach-agent $node_(20) $null_(16)
$ns_ connect $udp_(16) $null_(16)
set cbr_(16) [new Application/Traffic/CBR]
$cbr_(16) attach-agent $udp_(16)
$cbr_(16) set packetSize_ 128
$cbr_(16) set interval_ 0.500000000
$cbr_(16) set random_ 0
$ns_ at 13.546052412 "$cbr_(16) start"

set udp_(8) [new Agent/UDP]
$udp_(8) set packetSize_ 1000
$ns_ attach-agent $node_(68) $udp_(8)
set null_(8) [new Agent/Null]
$ns_ attach-agent $node_(54) $null_(8)
$ns_ connect $udp_(8) $null_(8)
set cbr_(8) [new Application/Traffic/CBR]
$cbr_(8) attach-agent $udp_(8)
$cbr_(8) set packetSize_ 128
$cbr_(8) set interval_ 0.500000000
$cbr_(8) set random_ 0
$ns_ at 14.683406358 "$cbr_(8) start"

set udp_(1) [new Agent/UDP]
$udp_(1) set packetSize_ 1000
$ns_ attach-agent $node_(24) $udp_(1)
set null_(1) [new Agent/Null]
$ns_ attach-agent $node_(52) $null_(1)
$ns_ connect $udp_(1) $null_(1)
set cbr_(1) [new Application/Traffic/CBR]
$cbr_(1) attach-agent $udp_(1)
$cbr_(1) set packetSize_ 128
$cbr_(1) set interval_ 0.500000000
$cbr_(1) set random_ 0
$ns_ at 15.230922630 "$cbr_(1) start"

set udp_(14) [new Agent/UDP]
$udp_(14) set packetSize_ 1000
$ns_ attach-agent $node_(27) $udp_(14)
set null_(14) [new Agent/Null]
$ns_ attach-agent $node_(29) $null_(14)
$ns_ connect $udp_(14) $null_(14)
set cbr_(14) [new Application/Traffic/CBR]
$cbr_(14) attach-agent $udp_(14)
$cbr_(14) set packetSize_ 128
$cbr_(14) set interval_ 0.500000000
$cbr_(14) set random_ 0
$ns_ at 19.118013851 "$cbr_(14) start"

set udp_(21) [new Agent/UDP]
$udp_(21) set packetSize_ 1000
$ns_ attach-agent $node_(57) $udp_(21)
set null_(21) [new Agent/Null]
$ns_ attach-agent $node_(53) $null_(21)
$ns_ connect $udp_(21) $null_(21)
set cbr_(21) [new Application/Traffic/CBR]
$cbr_(21) attach-agent $udp_(21)
$cbr_(21) set packetSize_ 128
$cbr_(21) set interval_ 0.500000000
$cbr_(21) set random_ 0
$ns_ at 19.618182829 "$cbr_(21) start"

set udp_(24) [new Agent/UDP]
$udp_(24) set packetSize_ 1000
$ns_ attach-agent $node_(9) $udp_(24)
set null_(24) [new Agent/Null]
$ns_ attach-agent $node_(51) $null_(24)
$ns_ connect $udp_(24) $null_(24)
set cbr_(24) [new Application/Traffic/CBR]
$cbr_(24) attach-agent $udp_(24)
$cbr_(24) set packetSize_ 128
$cbr_(24) set interval_ 0.500000000
$cbr_(24) set random_ 0
$ns_ at 22.271274916 "$cbr_(24) start"

set udp_(2) [new Agent/UDP]
$udp_(2) set packetSize_ 1000
$ns_ attach-agent $node_(99) $udp_(2)
set null_(2) [new Agent/Null]
$ns_ attach-agent $node_(12) $null_(2)
$ns_ connect $udp_(2) $null_(2)
set cbr_(2) [new Application/Traffic/CBR]
$cbr_(2) attach-agent $udp_(2)
$cbr_(2) set packetSize_ 128
$cbr_(2) set interval_ 0.500000000
$cbr_(2) set random_ 0
$ns_ at 24.221940369 "$cbr_(2) start"

set udp_(10) [new Agent/UDP]
$udp_(10) set packetSize_ 1000
$ns_ attach-agent $node_(136) $udp_(10)
set null_(10) [new Agent/Null]
$ns_ attach-agent $node_(66) $null_(10)
$ns_ connect $udp_(10) $null_(10)
set cbr_(10) [new Application/Traffic/CBR]
$cbr_(10) attach-agent $udp_(10)
$cbr_(10) set packetSize_ 128
$cbr_(10) set interval_ 0.500000000
$cbr_(10) set random_ 0
$ns_ at 24.462940565 "$cbr_(10) start"

set udp_(0) [new Agent/UDP]
$udp_(0) set packetSize_ 1000
$ns_ attach-agent $node_(115) $udp_(0)
set null_(0) [new Agent/Null]
$ns_ attach-agent $node_(30) $null_(0)
$ns_ connect $udp_(0) $null_(0)
set cbr_(0) [new Application/Traffic/CBR]
$cbr_(0) attach-agent $udp_(0)
$cbr_(0) set packetSize_ 128
$cbr_(0) set interval_ 0.500000000
$cbr_(0) set random_ 0
$ns_ at 24.471789197 "$cbr_(0) start"

set udp_(20) [new Agent/UDP]
$udp_(20) set packetSize_ 1000
$ns_ attach-agent $node_(67) $udp_(20)
set null_(20) [new Agent/Null]
$ns_ attach-agent $node_(90) $null_(20)
$ns_ connect $udp_(20) $null_(20)
set cbr_(20) [new Application/Traffic/CBR]
$cbr_(20) attach-agent $udp_(20)
$cbr_(20) set packetSize_ 128
$cbr_(20) set interval_ 0.500000000
$cbr_(20) set random_ 0
$ns_ at 24.833622090 "$cbr_(20) start"
