package tracer

// Where in its own code a shell crashes or hangs.

import (
	"unsafe"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/judge"
	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/play/ptrace"
	"gosh/specs/internal/play/stack"
)

// A Crash is a fault that the shell met while it was traced.
type Crash struct {
	Where       string
	NullPointer bool
}

// noteFault looks at a thread that is about to take a signal.
func (t *Tracer) noteFault(thread int, sig unix.Signal) {
	if !judge.IsFault(sig) || t.Crash.Where != "" || unix.Tgkill(t.c.PID, thread, 0) != nil {
		return
	}
	var info struct {
		_, _, code int32
		address    uint64
		_          [104]byte
	}
	unix.Syscall6(unix.SYS_PTRACE, unix.PTRACE_GETSIGINFO, uintptr(thread), 0, uintptr(unsafe.Pointer(&info)), 0, 0)
	const unmapped = 1 // SEGV_MAPERR
	t.Crash = Crash{stack.Where(thread), sig == unix.SIGSEGV && info.code == unmapped && info.address < 4096}
}

// Where returns the place that a live shell is at.
func (t *Tracer) Where() (place string) {
	if p, _ := procfs.Read(t.c.PID); p.State != 'D' { // that cannot be interrupted
		ptrace.Thread(t.c.PID).Visit(t.c.User, func() { place = stack.Where(t.c.PID) })
	}
	return place
}

// Release lets go of all that a failed step has left traced.
func (t *Tracer) Release() {
	if len(t.tracees) > 0 && !t.c.Untraceable {
		t.letGo(func(int) bool { return true })
	}
}

// Watch keeps the shell traced until it has dealt with an action, to see a crash.
func (t *Tracer) Watch(act func() error) error {
	if len(t.tracees) > 0 || t.c.Fate.Halted() || ptrace.Thread(t.c.PID).Seize(t.c.User, 0) != nil {
		return act()
	}
	t.tracees[t.c.PID] = &tracee{}
	t.watching = true
	err := act()
	calm := 0
	t.c.Until(func() bool {
		calm++
		for _, p := range t.c.Family.Scan() {
			if !p.Resting() || p.State == 't' && !t.tracees[p.PID].isStopped() {
				calm = 0
			}
		}
		return calm >= 3
	})
	t.watching = false
	t.Release()
	return err
}

func (each *tracee) isStopped() bool { return each == nil || each.stopped }
