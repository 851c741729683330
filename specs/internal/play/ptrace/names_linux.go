package ptrace

import "golang.org/x/sys/unix"

// CallName names the system calls that gosh has an interest in, and is "" for the rest.
func CallName(number int) string {
	switch number {
	case unix.SYS_READ:
		return "read"
	case unix.SYS_WRITE:
		return "write"
	case unix.SYS_WAIT4:
		return "waitpid"
	case unix.SYS_WAITID:
		return "waitid"
	case unix.SYS_RT_SIGSUSPEND:
		return "sigsuspend"
	case unix.SYS_RT_SIGTIMEDWAIT:
		return "sigtimedwait"
	case unix.SYS_NANOSLEEP:
		return "nanosleep"
	case unix.SYS_CLOCK_NANOSLEEP:
		return "clock_nanosleep"
	case unix.SYS_PPOLL:
		return "ppoll"
	case unix.SYS_PSELECT6:
		return "pselect"
	case unix.SYS_FUTEX:
		return "futex"
	case unix.SYS_OPENAT:
		return "openat"
	}
	return oldCallName(number)
}
