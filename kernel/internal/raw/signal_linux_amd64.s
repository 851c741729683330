#include "textflag.h"

#define SYS_write 1
#define SYS_gettid 186
#define uc_sigmask 296

// In C, this handler is:
//
//	void handler(int sig, siginfo_t *info, ucontext_t *context) {
//		write(signalPipe, &info->si_signo, 1);
//		if (gettid() != shellThread) context->uc_sigmask |= caughtMask;
//	}
TEXT handler<>(SB), NOSPLIT|NOFRAME, $0
	MOVQ DX, R8
	MOVQ ·signalPipe(SB), DI
	MOVQ $1, DX
	MOVQ $SYS_write, AX
	SYSCALL

	MOVQ $SYS_gettid, AX
	SYSCALL
	CMPQ AX, ·shellThread(SB)
	JEQ  done
	MOVQ ·caughtMask(SB), AX
	ORQ  AX, uc_sigmask(R8)

done:
	RET

// func handlerAddress() uintptr
TEXT ·handlerAddress(SB), NOSPLIT, $0-8
	LEAQ handler<>(SB), AX
	MOVQ AX, ret+0(FP)
	RET
