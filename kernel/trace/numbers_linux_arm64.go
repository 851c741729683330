package trace

import "golang.org/x/sys/unix"

const nativeArch = unix.AUDIT_ARCH_AARCH64

// This processor does without these calls.
const (
	sysOpen, sysCreat, sysDup2, sysPipe = -2, -3, -4, -5
	sysPause, sysAlarm, sysFork         = -6, -7, -8
)
