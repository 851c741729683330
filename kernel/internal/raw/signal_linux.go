//go:build amd64 || arm64

package raw

import (
	"os"
	"strconv"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// LastSignal is the highest signal number.
const LastSignal = 64

// Sigaction is Linux's struct sigaction.
type Sigaction struct {
	Handler, Flags, Restorer uintptr
	Mask                     uint64
}

// The actions SIG_DFL and SIG_IGN.
var (
	DefaultAction = Sigaction{Handler: 0}
	IgnoreAction  = Sigaction{Handler: 1}
)

// RuntimeSignals keep Go's own handler: it preempts goroutines with the first
// and reaches all threads with the second.
var RuntimeSignals = [...]syscall.Signal{unix.SIGURG, 33}

// The handler reads these.
var (
	signalPipe  int
	shellThread int
	caughtMask  uint64
)

var catchAction Sigaction

func handlerAddress() uintptr

// DeliverTo makes every caught signal write its number, as one byte, to fd.
// It must be called from the locked thread that will read them.
func DeliverTo(fd int) {
	const restart = 0x10000000 // SA_RESTART
	signalPipe, shellThread = fd, unix.Gettid()
	// Go's own action supplies the signal stack and the way back from a handler.
	sigaction(unix.SIGURG, nil, &catchAction)
	catchAction.Handler = handlerAddress()
	catchAction.Flags &^= restart
}

// Catch sends sig to the pipe, even if the shell was started with it blocked.
func Catch(sig syscall.Signal) {
	sigaction(sig, &catchAction, nil)
	if bit := uint64(1) << (sig - 1); caughtMask&bit == 0 {
		caughtMask |= bit
		sigprocmask(unix.SIG_UNBLOCK, &bit, nil)
	}
}

// Ignore sets sig to SIG_IGN.
func Ignore(sig syscall.Signal) { sigaction(sig, &IgnoreAction, nil) }

// Default sets sig to SIG_DFL.
func Default(sig syscall.Signal) { sigaction(sig, &DefaultAction, nil) }

// Ignored reports whether sig is SIG_IGN now.
func Ignored(sig syscall.Signal) bool {
	var current Sigaction
	sigaction(sig, nil, &current)
	return current.Handler == IgnoreAction.Handler
}

// BlockedMask returns the calling thread's signal mask.
func BlockedMask() (mask uint64) {
	sigprocmask(unix.SIG_BLOCK, nil, &mask)
	return mask
}

// ExcludeOtherThreads leaves the shell's thread the only one that takes caught
// signals. Another thread could take one and be descheduled before it wrote
// the byte, and the shell would run a line that came after the signal. A thread
// can only change its own mask, so each is sent a harmless SIGPIPE and the
// handler does the rest.
func ExcludeOtherThreads() {
	tasks, err := unix.Open("/proc/self/task", unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return // each thread then excludes itself at its first signal
	}
	defer unix.Close(tasks)
	var entries [2048]byte
	n, _ := unix.ReadDirent(tasks, entries[:])
	_, _, names := unix.ParseDirent(entries[:max(n, 0)], -1, nil)
	for _, name := range names {
		if thread, _ := strconv.Atoi(name); thread != shellThread {
			unix.Tgkill(os.Getpid(), thread, unix.SIGPIPE)
		}
	}
}

func sigaction(sig syscall.Signal, action, old *Sigaction) {
	unix.RawSyscall6(unix.SYS_RT_SIGACTION, uintptr(sig), uintptr(unsafe.Pointer(action)), uintptr(unsafe.Pointer(old)), 8, 0, 0)
}

func sigprocmask(how int, mask, old *uint64) {
	unix.RawSyscall6(unix.SYS_RT_SIGPROCMASK, uintptr(how), uintptr(unsafe.Pointer(mask)), uintptr(unsafe.Pointer(old)), 8, 0, 0)
}
