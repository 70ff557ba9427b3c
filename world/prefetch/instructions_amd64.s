#include "textflag.h"

TEXT ·line(SB), NOSPLIT, $0-8
	MOVQ       address+0(FP), AX
	PREFETCHT0 (AX)
	RET

TEXT ·span(SB), NOSPLIT, $0-16
	MOVQ start+0(FP), AX
	MOVQ bytes+8(FP), BX
	ADDQ AX, BX
	ANDQ $-64, AX

next:
	PREFETCHT0 (AX)
	ADDQ       $64, AX
	CMPQ       AX, BX
	JCS        next
	RET

TEXT ·gather(SB), NOSPLIT, $0-32
	MOVQ  base+0(FP), AX
	MOVQ  stride+8(FP), BX
	MOVQ  indices+16(FP), SI
	MOVQ  count+24(FP), CX
	TESTQ CX, CX
	JEQ   done

next:
	MOVLQSX    (SI), DX
	IMULQ      BX, DX
	PREFETCHT0 (AX)(DX*1)
	ADDQ       $4, SI
	DECQ       CX
	JNE        next

done:
	RET
