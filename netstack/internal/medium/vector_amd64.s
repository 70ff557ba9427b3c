#include "go_asm.h"
#include "textflag.h"

// reachWithAVX2 is reachPortably. The first half of a receiver is one vector: BusyUntil, GarbledUntil, heldUntil, lock.
// The last lane of its second half is best.
TEXT ·reachWithAVX2(SB), NOSPLIT, $0-64
	MOVQ receivers_base+0(FP), R8
	MOVQ hearers_base+24(FP), SI
	MOVQ hearers_len+32(FP), CX
	TESTQ CX, CX
	JZ   done

	MOVQ frame+48(FP), AX
	MOVQ arrival_start(AX), R11
	MOVQ arrival_idleSince(AX), R12
	VMOVDQU arrival_end(AX), X0              // end, garbledUntil
	VMOVDDUP arrival_start(AX), X1
	VINSERTI128 $1, X1, Y0, Y4               // Y4: a lane is replaced if it is below this
	VPINSRQ $1, arrival_lock(AX), X0, X1
	VINSERTI128 $1, X1, Y0, Y5               // Y5: by this
	VPXOR X0, X0, X0
	VPINSRQ $1, arrival_decodable(AX), X0, X1
	VINSERTI128 $1, X1, Y0, Y6               // Y6: with this much of best

	MOVQ found+56(FP), AX
	MOVQ reached_held(AX), DI
	MOVQ reached_held+8(AX), BX
	MOVQ reached_idlePeriods(AX), R9
	MOVQ reached_idlePeriods+8(AX), R10
	LEAQ (R10)(R10*2), R10                   // R10 counts the words of idlePeriods
	XORL R13, R13
	LEAQ (SI)(CX*4), CX

	PCALIGN $64
next:
	MOVL (SI), AX
	MOVL AX, (DI)(BX*4)
	MOVL AX, IdlePeriod_Node(R9)(R10*8)
	SHLQ $6, AX
	ADDQ R8, AX
	VMOVDQU (AX), Y0
	VMOVDQU X0, IdlePeriod_Before(R9)(R10*8)

	// Lengthen idlePeriods if the node is watched and BusyUntil <= idleSince.
	MOVQ R13, DX
	CMPQ Carrier_BusyUntil(AX), R12
	CMOVQLE receiver_watched(AX), DX
	LEAQ (DX)(DX*2), DX
	ADDQ DX, R10

	// idle += max(0, start - BusyUntil)
	MOVQ R11, DX
	SUBQ Carrier_BusyUntil(AX), DX
	CMOVQLT R13, DX

	VPERMQ $0xA4, Y0, Y1                     // the lock goes with heldUntil
	VPCMPGTQ Y1, Y4, Y1
	VPAND 32(AX), Y6, Y2
	VPOR Y5, Y2, Y2
	VBLENDVPD Y1, Y2, Y0, Y0
	ADDQ DX, receiver_idle(AX)

	// Lengthen held if heldUntil >= start.
	XORL DX, DX
	CMPQ receiver_heldUntil(AX), R11
	SETGE DX
	ADDQ DX, BX

	VMOVDQU Y0, (AX)
	ADDQ $4, SI
	CMPQ SI, CX
	JNE  next

	VZEROUPPER
	MOVQ found+56(FP), CX
	MOVQ BX, reached_held+8(CX)
	MOVL $0xAAAAAAAB, AX                     // divide by 3
	IMULQ AX, R10
	SHRQ $33, R10
	MOVQ R10, reached_idlePeriods+8(CX)

done:
	RET

// settleWithAVX2 is for settleByDistance. The two lanes of a vector are first x and y, and then the first frame and the later one.
TEXT ·settleWithAVX2(SB), NOSPLIT, $0-112
	MOVQ receivers_base+0(FP), R8
	MOVQ senders_base+24(FP), R10
	MOVQ legs_base+48(FP), R9
	MOVQ nodes_base+72(FP), SI
	MOVQ nodes_len+80(FP), CX
	MOVQ SI, DI                              // DI: the end of the nodes that are left
	LEAQ (SI)(CX*4), CX
	MOVQ later+96(FP), R13
	MOVQ laterFrame_start(R13), R11
	VMOVUPD laterFrame_from(R13), X8
	VMOVDDUP laterFrame_leastSquared(R13), X9
	VMOVDDUP laterFrame_perCrossoverSquared(R13), X10
	VMOVSD laterFrame_captureRatio(R13), X11
	VMOVSD $(1e-9), X12
	JMP  test

leave:
	MOVL (SI), AX
	MOVL AX, (DI)
	ADDQ $4, DI
	JMP  step

	PCALIGN $64
next:
	MOVL (SI), AX
	IMUL3Q $const_legSize, AX, BX
	SHLQ $6, AX
	ADDQ R8, AX
	MOVQ receiver_lock(AX), DX
	SHRQ $const_senderShift, DX
	IMUL3Q $sender__size, DX, DX
	CMPQ receiver_heldUntil(AX), R11
	JEQ  leave
	LEAQ -const_togetherWithin(R11), R12
	CMPQ const_senderStart(R10)(DX*1), R12
	JGE  leave

	// The node's position, as in Leg.At.
	MOVQ R11, R12
	SUBQ const_legStart(R9)(BX*1), R12
	VCVTSI2SDQ R12, X12, X0
	VMULSD X12, X0, X0
	VMOVDDUP X0, X0
	VMULPD const_legVelocity(R9)(BX*1), X0, X0
	VADDPD const_legFrom(R9)(BX*1), X0, X0

	// Both losses, as in Law.GroundLoss.
	VSUBPD const_senderFrom(R10)(DX*1), X0, X1
	VSUBPD X8, X0, X2
	VMULPD X1, X1, X1
	VMULPD X2, X2, X2
	VHADDPD X2, X1, X1
	VMAXPD X9, X1, X1
	VMULPD X1, X1, X2
	VMULPD X10, X2, X2
	VMAXPD X2, X1, X1
	VUNPCKHPD X1, X1, X2
	VMULSD X11, X1, X1

	// receiver.collideIf, unless the first frame survives.
	MOVQ receiver_lock(AX), BX
	MOVQ receiver_heldUntil(AX), DX
	ANDQ $~const_stateBits, BX
	CMPQ laterFrame_end(R13), DX
	CMOVQGT laterFrame_lock(R13), BX
	CMOVQGT laterFrame_end(R13), DX
	VUCOMISD X1, X2
	CMOVQCC receiver_lock(AX), BX
	CMOVQCC receiver_heldUntil(AX), DX
	MOVQ BX, receiver_lock(AX)
	MOVQ DX, receiver_heldUntil(AX)

step:
	ADDQ $4, SI

test:
	CMPQ SI, CX
	JNE  next

	SUBQ nodes_base+72(FP), DI
	SHRQ $2, DI
	MOVQ DI, left+104(FP)
	RET
