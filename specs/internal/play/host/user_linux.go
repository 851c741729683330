package host

// Linux counts a user's processes across containers, where /proc shows only our
// own. So the count is found by trying: lower the limit, and see if a fork is refused.

import (
	"os"
	"sort"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

func freeForUser(most int) int {
	var limit unix.Rlimit
	var all unix.Sysinfo_t
	if unix.Getrlimit(unix.RLIMIT_NPROC, &limit) != nil || unix.Sysinfo(&all) != nil || limit.Cur >= uint64(all.Procs)+uint64(most) {
		return most
	}
	syscall.ForkLock.Lock() // or a child would inherit the lowered limit
	defer syscall.ForkLock.Unlock()
	lacks := func(count int) bool {
		return count > 0 && refusesFork(&unix.Rlimit{Cur: limit.Cur - min(uint64(count-1), limit.Cur), Max: limit.Max}, &limit)
	}
	if !lacks(most) {
		return most
	}
	return sort.Search(most, lacks) - 1
}

// cloneFlags ask for a pidfd at a bad address. Since Linux 5.2 that fails after the
// limit has been looked at, and so makes no child. Once that has been seen, the
// memory need not be copied either.
var cloneFlags uintptr = unix.CLONE_PIDFD | uintptr(unix.SIGCHLD)

func refusesFork(lowered, usual *unix.Rlimit) bool {
	child, errno := forkUnder(lowered, usual, cloneFlags)
	if errno == unix.EFAULT {
		cloneFlags |= unix.CLONE_VM
	} else if errno == 0 {
		process, _ := os.FindProcess(int(child))
		process.Kill()
		process.Wait()
	}
	return errno == unix.EAGAIN
}

// forkUnder makes raw calls alone, so that Go wants no thread while the limit is low.
//
//go:nosplit
//go:norace
func forkUnder(lowered, usual *unix.Rlimit, flags uintptr) (uintptr, syscall.Errno) {
	syscall.RawSyscall6(unix.SYS_PRLIMIT64, 0, unix.RLIMIT_NPROC, uintptr(unsafe.Pointer(lowered)), 0, 0, 0)
	child, _, errno := syscall.RawSyscall6(unix.SYS_CLONE, flags, 0, 1, 0, 0, 0)
	if errno == 0 && child == 0 {
		syscall.RawSyscall6(unix.SYS_EXIT_GROUP, 0, 0, 0, 0, 0, 0)
	}
	syscall.RawSyscall6(unix.SYS_PRLIMIT64, 0, unix.RLIMIT_NPROC, uintptr(unsafe.Pointer(usual)), 0, 0, 0)
	return child, errno
}
