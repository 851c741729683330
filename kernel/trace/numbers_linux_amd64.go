package trace

import "golang.org/x/sys/unix"

const nativeArch = unix.AUDIT_ARCH_X86_64

// The calls that newer processors do without.
const (
	sysOpen, sysCreat, sysDup2, sysPipe = unix.SYS_OPEN, unix.SYS_CREAT, unix.SYS_DUP2, unix.SYS_PIPE
	sysPause, sysAlarm, sysFork         = unix.SYS_PAUSE, unix.SYS_ALARM, unix.SYS_FORK
)
