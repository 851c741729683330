package sandbox

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// forbidKillAll makes kill(-1, ...) fail for this thread and its children. It is
// a common slip, made with a pid of -1 that stands for "no job", and with neither
// namespaces nor a spare user it would end all of the user's programs.
func forbidKillAll() {
	// Offsets in struct seccomp_data; the pid is the low half of the first argument.
	const number, architecture, pid = 0, 4, 16
	const load, ifEqual, answer = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, unix.BPF_RET | unix.BPF_K
	var filter []unix.SockFilter
	for arch, kill := range map[uint32]uint32{unix.AUDIT_ARCH_X86_64: 62, unix.AUDIT_ARCH_I386: 37, unix.AUDIT_ARCH_AARCH64: 129} {
		filter = append(filter,
			unix.SockFilter{Code: load, K: architecture},
			unix.SockFilter{Code: ifEqual, K: arch, Jf: 5},
			unix.SockFilter{Code: load, K: number},
			unix.SockFilter{Code: ifEqual, K: kill, Jf: 3},
			unix.SockFilter{Code: load, K: pid},
			unix.SockFilter{Code: ifEqual, K: 0xffffffff, Jf: 1},
			unix.SockFilter{Code: answer, K: unix.SECCOMP_RET_ERRNO | uint32(unix.EPERM)})
	}
	filter = append(filter, unix.SockFilter{Code: answer, K: unix.SECCOMP_RET_ALLOW})
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	unix.RawSyscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(&program)))
}
