//go:build amd64 || arm64

package raw

import (
	"os"
	"strconv"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// AnyError, as a Call's Tolerate, lets the child go on whatever the failure.
const AnyError = ^uintptr(0)

const futexWait, futexWake = 0, 1

// A Call is one system call for the child to make. The assembly reads it by
// the offsets in go_asm.h.
type Call struct {
	Trap     uintptr
	Args     [4]uintptr
	Tolerate uintptr  // an errno after which the child goes on to the next call
	PassTo   *uintptr // where a later call wants this one's result, or nil
	Result   int      // written by the child: the return value, or -errno
}

// A Child is a list of calls that ends in execve, and how far the child got.
// The child works in the parent's memory, so a Child and all that its calls
// point to must stay on the heap, unchanged, until Detached.
type Child struct {
	Calls      []Call
	FailStatus uintptr // the exit status after a call that is not tolerated

	made     uint32 // how many calls have returned
	attached uint32 // Linux zeroes it, and wakes its futex, at exec or exit
	gate     uint32 // 0 while the child must wait
	gated    bool
	patience unix.Timespec
	all      uint64 // the mask during the fork
	mask     uint64 // the parent's, saved meanwhile
}

// Fork starts the child with every signal blocked; the calls must unblock them.
//
// Like vfork it copies no page tables, which is most of fork's cost. Unlike
// vfork it does not suspend the parent, so a child that is stopped or blocked
// before its exec cannot hang the shell.
func (c *Child) Fork() (pid int, err error) {
	c.attached, c.all, c.mask = 1, ^uint64(0), 0
	result := clone(c, unix.CLONE_VM|unix.CLONE_CHILD_CLEARTID|uintptr(unix.SIGCHLD))
	if result < 0 {
		return 0, syscall.Errno(-result)
	}
	return result, nil
}

// WaitAtGate makes call a wait for OpenGate. It has a limit, so that a child
// whose parent is killed does not wait for ever.
func (c *Child) WaitAtGate(call *Call) {
	c.gated, c.patience = true, unix.Timespec{Sec: 30}
	*call = Call{Trap: unix.SYS_FUTEX, Tolerate: AnyError,
		Args: [4]uintptr{uintptr(unsafe.Pointer(&c.gate)), futexWait, 0, uintptr(unsafe.Pointer(&c.patience))}}
}

// OpenGate ends that wait, or prevents it.
func (c *Child) OpenGate() {
	if c.gated {
		atomic.StoreUint32(&c.gate, 1)
		unix.RawSyscall(unix.SYS_FUTEX, uintptr(unsafe.Pointer(&c.gate)), futexWake, 1)
	}
}

// Made returns how many calls have returned. A successful execve never does.
func (c *Child) Made() int { return int(atomic.LoadUint32(&c.made)) }

// Detached reports whether the child has replaced its program or ended.
func (c *Child) Detached() bool { return atomic.LoadUint32(&c.attached) == 0 }

// CheckDetached is Detached for gVisor, which never zeroes attached.
func (c *Child) CheckDetached(pid int) bool {
	if !c.Detached() && (hasEnded(pid) || c.hasCalledExec(pid)) {
		atomic.StoreUint32(&c.attached, 0)
	}
	return c.Detached()
}

func hasEnded(pid int) bool {
	var info unix.Siginfo
	return unix.Waitid(unix.P_PID, pid, &info, unix.WEXITED|unix.WNOHANG|unix.WNOWAIT, nil) == unix.ECHILD || info.Signo != 0
}

// exec closes the child's copy of the signal pipe.
func (c *Child) hasCalledExec(pid int) bool {
	if made := c.Made(); made == len(c.Calls) || c.Calls[made].Trap != unix.SYS_EXECVE {
		return false
	}
	pipe := "/fd/" + strconv.Itoa(signalPipe)
	self, _ := os.Readlink("/proc/self") // or this is another namespace's /proc
	ours, err := os.Readlink("/proc/self" + pipe)
	theirs, theirErr := os.Readlink("/proc/" + strconv.Itoa(pid) + pipe)
	return self == strconv.Itoa(os.Getpid()) && err == nil && theirs != ours && !os.IsPermission(theirErr)
}

// AwaitDetach sleeps until Detached, a signal, or the limit, which must be
// short: the Go scheduler is not told of the wait.
func (c *Child) AwaitDetach(limit time.Duration) {
	timeout := unix.NsecToTimespec(int64(limit))
	unix.RawSyscall6(unix.SYS_FUTEX, uintptr(unsafe.Pointer(&c.attached)), futexWait, 1, uintptr(unsafe.Pointer(&timeout)), 0, 0)
}

// clone has no go:noescape on purpose: that is what moves c to the heap.
func clone(c *Child, flags uintptr) int
