//go:build !purego

#include "textflag.h"

// The elementwise kernels walk three matrices: the real parts at DI, SI and DX,
// the imaginary parts CX bytes further on. R8 is the end of the first matrix,
// and Y6 holds the scalar.
#define BEGIN \
	MOVQ         x_base+0(FP), DI;  \
	MOVQ         x_len+8(FP), R8;   \
	MOVQ         y_base+24(FP), SI; \
	MOVQ         z_base+48(FP), DX; \
	MOVQ         half+72(FP), CX;   \
	VBROADCASTSD scalar+80(FP), Y6; \
	SHLQ         $3, CX;            \
	LEAQ         (DI)(R8*8), R8

// ACCUMULATE adds element AX of a row of a, times the 8 numbers in Y8 and Y9.
#define ACCUMULATE(row, low, high) \
	VBROADCASTSD (row)(AX*8), Y10; \
	VFMADD231PD  Y8, Y10, low;     \
	VFMADD231PD  Y9, Y10, high

// STORE writes 8 sums to a row of c, at byte DX.
#define STORE(pointer, low, high) \
	MOVQ    pointer(DI), AX; \
	VMOVUPD low, (AX)(DX*1); \
	VMOVUPD high, 32(AX)(DX*1)

// func mulFourRowsAVX2(c, a *[4]*float64, b *float64, depth, cols int)
TEXT ·mulFourRowsAVX2(SB), NOSPLIT, $0-40
	MOVQ c+0(FP), DI
	MOVQ a+8(FP), AX
	MOVQ 0(AX), R8
	MOVQ 8(AX), R9
	MOVQ 16(AX), R10
	MOVQ 24(AX), R11
	MOVQ b+16(FP), SI
	MOVQ depth+24(FP), CX
	MOVQ cols+32(FP), R12
	SHLQ $3, R12          // bytes in a row of b
	XORQ DX, DX

block:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7
	LEAQ   (SI)(DX*1), BX
	XORQ   AX, AX

term:
	VMOVUPD (BX), Y8
	VMOVUPD 32(BX), Y9
	ACCUMULATE(R8, Y0, Y1)
	ACCUMULATE(R9, Y2, Y3)
	ACCUMULATE(R10, Y4, Y5)
	ACCUMULATE(R11, Y6, Y7)
	ADDQ    R12, BX
	INCQ    AX
	CMPQ    AX, CX
	JLT     term

	STORE(0, Y0, Y1)
	STORE(8, Y2, Y3)
	STORE(16, Y4, Y5)
	STORE(24, Y6, Y7)
	ADDQ $64, DX
	CMPQ DX, R12
	JLT  block
	VZEROUPPER
	RET

// ACCUMULATE16 is ACCUMULATE for the 16 numbers in Z8 and Z9.
#define ACCUMULATE16(row, low, high) \
	VBROADCASTSD (row)(AX*8), Z10; \
	VFMADD231PD  Z8, Z10, low;     \
	VFMADD231PD  Z9, Z10, high

// STORE16 writes 8 sums to a row of c at byte DX, and 8 at byte R13.
#define STORE16(pointer, low, high) \
	MOVQ    pointer(DI), AX; \
	VMOVUPD low, (AX)(DX*1); \
	VMOVUPD high, (AX)(R13*1)

// func mulFourRowsAVX512(c, a *[4]*float64, b *float64, depth, cols int)
// It takes 16 columns at a time, and a last 8 twice over.
TEXT ·mulFourRowsAVX512(SB), NOSPLIT, $0-40
	MOVQ c+0(FP), DI
	MOVQ a+8(FP), AX
	MOVQ 0(AX), R8
	MOVQ 8(AX), R9
	MOVQ 16(AX), R10
	MOVQ 24(AX), R11
	MOVQ b+16(FP), SI
	MOVQ depth+24(FP), CX
	MOVQ cols+32(FP), R12
	SHLQ $3, R12          // bytes in a row of b
	XORQ DX, DX

block:
	LEAQ    64(DX), R13
	CMPQ    R13, R12
	CMOVQEQ DX, R13
	VXORPD  Y0, Y0, Y0
	VXORPD  Y1, Y1, Y1
	VXORPD  Y2, Y2, Y2
	VXORPD  Y3, Y3, Y3
	VXORPD  Y4, Y4, Y4
	VXORPD  Y5, Y5, Y5
	VXORPD  Y6, Y6, Y6
	VXORPD  Y7, Y7, Y7
	MOVQ    SI, BX
	XORQ    AX, AX

term:
	VMOVUPD (BX)(DX*1), Z8
	VMOVUPD (BX)(R13*1), Z9
	ACCUMULATE16(R8, Z0, Z1)
	ACCUMULATE16(R9, Z2, Z3)
	ACCUMULATE16(R10, Z4, Z5)
	ACCUMULATE16(R11, Z6, Z7)
	ADDQ    R12, BX
	INCQ    AX
	CMPQ    AX, CX
	JLT     term

	STORE16(0, Z0, Z1)
	STORE16(8, Z2, Z3)
	STORE16(16, Z4, Z5)
	STORE16(24, Z6, Z7)
	ADDQ $128, DX
	CMPQ DX, R12
	JLT  block
	VZEROUPPER
	RET

// func dotAVX2(a, b []float64) float64
// The length is a multiple of 16.
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   a_base+0(FP), SI
	MOVQ   a_len+8(FP), CX
	MOVQ   b_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	XORQ   AX, AX
	JMP    test

loop:
	VMOVUPD     (SI)(AX*8), Y4
	VMOVUPD     32(SI)(AX*8), Y5
	VMOVUPD     64(SI)(AX*8), Y6
	VMOVUPD     96(SI)(AX*8), Y7
	VFMADD231PD (DI)(AX*8), Y4, Y0
	VFMADD231PD 32(DI)(AX*8), Y5, Y1
	VFMADD231PD 64(DI)(AX*8), Y6, Y2
	VFMADD231PD 96(DI)(AX*8), Y7, Y3
	ADDQ        $16, AX

test:
	CMPQ         AX, CX
	JLT          loop
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+48(FP)
	RET

// PRODUCT sets (re, im) to the complex product of (ar, ai) and (br, bi).
#define PRODUCT(ar, ai, br, bi, re, im) \
	VMULPD       ar, br, re; \
	VMULPD       ar, bi, im; \
	VFNMADD231PD ai, bi, re; \
	VFMADD231PD  ai, br, im

// func geometricAVX2(v []float64, start *[8]float64, re, im float64)
TEXT ·geometricAVX2(SB), NOSPLIT, $0-48
	MOVQ         v_base+0(FP), DI
	MOVQ         v_len+8(FP), CX
	MOVQ         start+24(FP), SI
	VBROADCASTSD re+32(FP), Y2
	VBROADCASTSD im+40(FP), Y3
	VMOVUPD      (SI), Y0
	VMOVUPD      32(SI), Y1
	SHLQ         $2, CX           // bytes from a real part to its imaginary part
	LEAQ         (DI)(CX*1), DX
	JMP          test

loop:
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, (DI)(CX*1)
	PRODUCT(Y0, Y1, Y2, Y3, Y4, Y5)
	VMOVAPD Y4, Y0
	VMOVAPD Y5, Y1
	ADDQ    $32, DI

test:
	CMPQ DI, DX
	JCS  loop
	VZEROUPPER
	RET

// NEXT repeats the loop for the next 4 elements, skipping the imaginary parts when
// R9, the end of the row's real parts, is met. The walk is entered at row.
#define NEXT \
	ADDQ $32, DI;        \
	ADDQ $32, SI;        \
	ADDQ $32, DX;        \
	CMPQ DI, R9;         \
	JCS  loop;           \
	ADDQ CX, DI;         \
	ADDQ CX, SI;         \
	ADDQ CX, DX;         \
row:                     \
	LEAQ (DI)(CX*1), R9; \
	CMPQ DI, R8;         \
	JCS  loop;           \
	VZEROUPPER

// func mulElementsAVX2(x, y, z []float64, half int, scalar float64)
TEXT ·mulElementsAVX2(SB), NOSPLIT, $0-88
	BEGIN
	JMP row

loop:
	VMOVUPD (SI), Y0
	VMULPD  (SI)(CX*1), Y6, Y1
	VMOVUPD (DX), Y2
	VMOVUPD (DX)(CX*1), Y3
	PRODUCT(Y0, Y1, Y2, Y3, Y4, Y5)
	VMOVUPD Y4, (DI)
	VMOVUPD Y5, (DI)(CX*1)
	NEXT
	RET

// RELATIVE replaces 4 elements by their conjugates times (Y2, Y3).
#define RELATIVE(at) \
	VMOVUPD (at), Y0;                \
	VSUBPD  (at)(CX*1), Y7, Y1;      \
	PRODUCT(Y0, Y1, Y2, Y3, Y4, Y5); \
	VMOVUPD Y4, (at);                \
	VMOVUPD Y5, (at)(CX*1)

// func relativeAVX2(x, y, z []float64, half int, scalar float64)
TEXT ·relativeAVX2(SB), NOSPLIT, $0-88
	BEGIN
	VXORPD Y7, Y7, Y7
	JMP    row

loop:
	VMOVUPD     (DX), Y2
	VMOVUPD     (DX)(CX*1), Y3
	VMOVAPD     Y6, Y0
	VFMADD231PD Y2, Y2, Y0
	VFMADD231PD Y3, Y3, Y0
	VDIVPD      Y0, Y2, Y2
	VDIVPD      Y0, Y3, Y3
	RELATIVE(DI)
	RELATIVE(SI)
	NEXT
	RET
