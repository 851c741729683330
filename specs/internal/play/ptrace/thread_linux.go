package ptrace

import (
	"errors"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A Thread is one that is traced, or is to be, by its id.
type Thread int

// CallStop is the signal of a stop at a system call's entry or exit.
const CallStop = unix.SIGTRAP | 0x80

func (t Thread) request(what int, address, data uintptr) error {
	if _, _, errno := unix.Syscall6(unix.SYS_PTRACE, uintptr(what), uintptr(t), address, data, 0, 0); errno != 0 {
		return errno
	}
	return nil
}

// Seize starts to trace a thread that runs as that user, and does not stop it.
func (t Thread) Seize(user int, options uintptr) error {
	seize := func() error { return t.request(unix.PTRACE_SEIZE, 0, options|unix.PTRACE_O_TRACESYSGOOD) }
	err := seize()
	if err != unix.EPERM || unix.Getuid() != 0 || user == 0 {
		return err
	}
	// Root in a container lacks CAP_SYS_PTRACE, but a user may trace itself. The
	// raw calls change this thread alone.
	const same = ^uintptr(0)
	group := unix.Getgid()
	setReal := func(user, group int) {
		fsUser, _ := unix.SetfsuidRetUid(-1)
		fsGroup, _ := unix.SetfsgidRetGid(-1)
		unix.RawSyscall(unix.SYS_SETRESGID, uintptr(group), same, same)
		unix.RawSyscall(unix.SYS_SETRESUID, uintptr(user), same, same)
		unix.Setfsgid(fsGroup) // those calls reset these
		unix.Setfsuid(fsUser)
	}
	setReal(user, user)
	defer setReal(0, group)
	return seize()
}

// Interrupt asks a running thread to stop.
func (t Thread) Interrupt() error { return t.request(unix.PTRACE_INTERRUPT, 0, 0) }

// Continue resumes a stopped thread, with a signal or 0.
func (t Thread) Continue(sig unix.Signal) error { return t.request(unix.PTRACE_CONT, 0, uintptr(sig)) }

// ToNextCall is Continue up to the next entry to, or exit from, a system call.
func (t Thread) ToNextCall(sig unix.Signal) error {
	return t.request(unix.PTRACE_SYSCALL, 0, uintptr(sig))
}

// Detach lets a stopped thread go.
func (t Thread) Detach(sig unix.Signal) error { return t.request(unix.PTRACE_DETACH, 0, uintptr(sig)) }

// A Call is a system call, at its entry or its exit.
type Call struct {
	Entering bool
	Name     string // "" if gosh has no interest in it
	Args     [6]uint64
	Result   int64 // at the exit; -errno for a failure
}

// ErrForeign is a thread that runs another processor's code, such as 32-bit.
var ErrForeign = errors.New("it is built for another processor")

// Call returns the system call at which a thread is stopped.
func (t Thread) Call() (Call, error) {
	var info struct {
		op        uint8
		_         [3]uint8
		arch      uint32
		_, _      uint64
		value     uint64 // the number at the entry, the result at the exit
		arguments [6]uint64
	}
	if _, _, errno := unix.Syscall6(unix.SYS_PTRACE, unix.PTRACE_GET_SYSCALL_INFO, uintptr(t), unsafe.Sizeof(info), uintptr(unsafe.Pointer(&info)), 0, 0); errno != 0 {
		return Call{}, errno
	}
	switch {
	case info.arch != nativeArch:
		return Call{}, ErrForeign
	case info.op == unix.PTRACE_SYSCALL_INFO_ENTRY:
		return Call{Entering: true, Name: CallName(int(info.value)), Args: info.arguments}, nil
	}
	return Call{Result: int64(info.value)}, nil
}

// Read fills data from a stopped thread's memory.
func (t Thread) Read(address uint64, data []byte) error {
	_, err := unix.PtracePeekData(int(t), uintptr(address), data)
	return err
}

var errDisturbed = errors.New("something else happened to the thread")

// awaitStop waits for the thread's next stop. Its end is left for its parent's wait.
func (t Thread) awaitStop() (status unix.WaitStatus, err error) {
	const trapped = 4 // CLD_TRAPPED
	var info unix.Siginfo
	for err = unix.EINTR; err == unix.EINTR; {
		err = unix.Waitid(unix.P_PID, int(t), &info, unix.WEXITED|unix.WSTOPPED|unix.WNOWAIT|unix.WALL, nil)
	}
	if err != nil || info.Code != trapped {
		return 0, errDisturbed
	}
	_, err = unix.Wait4(int(t), &status, unix.WALL|unix.WNOHANG, nil)
	return status, err
}

// substitute makes another call in place of the one that a thread is entering,
// and leaves it stopped, about to make its own. Pending signals come before that.
func (t Thread) substitute(trap int, args ...uint64) error {
	entry, err := t.Registers()
	if err != nil {
		return err
	}
	if err := errors.Join(t.setCall(entry, trap, args), t.ToNextCall(0)); err != nil {
		return err
	}
	if _, err := t.awaitStop(); err != nil {
		return err
	}
	return t.rewind(entry)
}

// Postpone takes a thread from the entry of a call back to just before it.
func (t Thread) Postpone() error { return t.substitute(unix.SYS_GETPID) }

// HasAlarm asks a thread that sleeps in a call which can be restarted whether
// its process has an alarm set. /proc does not tell.
func (t Thread) HasAlarm(user int) (bool, error) {
	if err := t.Seize(user, 0); err != nil {
		return false, err
	}
	t.Interrupt()
	status, err := t.awaitStop()
	if err == nil && status>>16 == unix.PTRACE_EVENT_STOP && status.StopSignal() == unix.SIGTRAP {
		t.ToNextCall(0) // which is the same call again
		status, err = t.awaitStop()
	}
	if err != nil {
		return false, err
	}
	if status.StopSignal() != CallStop {
		var pending unix.Signal
		if status>>16 == 0 {
			pending = status.StopSignal()
		}
		t.Detach(pending)
		return false, errDisturbed
	}
	defer t.Detach(0)
	registers, err := t.Registers()
	if err != nil {
		return false, err
	}
	var timer [32]byte // a struct itimerval
	scratch := registers.SP() - 256 - uint64(len(timer))
	if err := t.substitute(unix.SYS_GETITIMER, uint64(unix.ItimerReal), scratch); err != nil {
		return false, err
	}
	err = t.Read(scratch, timer[:])
	return timer != [32]byte{}, err
}

// A Frame is where a function is, with the registers by their numbers in DWARF.
type Frame struct {
	PC        uint64
	Registers map[uint64]uint64
}

// Visit stops a thread that runs as that user, for as long as look takes.
func (t Thread) Visit(user int, look func()) {
	if t.Seize(user, 0) != nil {
		return
	}
	t.Interrupt()
	if status, err := t.awaitStop(); err == nil {
		look()
		if status>>16 == 0 {
			t.Detach(status.StopSignal())
		} else {
			t.Detach(0)
		}
	}
}
