package kernel

import (
	"os"
	"strconv"
	"strings"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// hasRoom reports whether the host would allow that many more processes or threads.
func hasRoom(count int) bool {
	if most, limited := containerCount("pids.max"); limited {
		if used, _ := containerCount("pids.current"); used+count > most {
			return false
		}
	}
	var limit unix.Rlimit
	var host unix.Sysinfo_t
	if unix.Getrlimit(unix.RLIMIT_NPROC, &limit) != nil || unix.Sysinfo(&host) != nil || limit.Cur >= uint64(int(host.Procs)+count) {
		return true
	}
	// Nothing tells how many the user has elsewhere, but a fork under a lower limit does.
	lowered := unix.Rlimit{Cur: limit.Cur - min(limit.Cur, uint64(count-1)), Max: limit.Max}
	return tryFork(&lowered, &limit) != unix.EAGAIN
}

func containerCount(name string) (int, bool) {
	text, _ := os.ReadFile("/sys/fs/cgroup/" + name)
	count, err := strconv.Atoi(strings.TrimSpace(string(text)))
	return count, err == nil
}

// tryFork asks for a pidfd at a bad address, which fails just after the limit has
// been looked at. Before Linux 5.2 there is a child, and it exits at once.
//
//go:nosplit
//go:norace
func tryFork(lowered, usual *unix.Rlimit) syscall.Errno {
	syscall.RawSyscall6(unix.SYS_PRLIMIT64, 0, unix.RLIMIT_NPROC, uintptr(unsafe.Pointer(lowered)), 0, 0, 0)
	child, _, errno := syscall.RawSyscall6(unix.SYS_CLONE, unix.CLONE_PIDFD|uintptr(unix.SIGCHLD), 0, 1, 0, 0, 0)
	if errno == 0 && child == 0 {
		syscall.RawSyscall6(unix.SYS_EXIT_GROUP, 0, 0, 0, 0, 0, 0)
	}
	syscall.RawSyscall6(unix.SYS_PRLIMIT64, 0, unix.RLIMIT_NPROC, uintptr(unsafe.Pointer(usual)), 0, 0, 0)
	return errno
}
