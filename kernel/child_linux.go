//go:build amd64 || arm64

package kernel

import (
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"gosh/kernel/internal/raw"
)

// A child is the list of system calls that a new process makes between fork
// and exec. Go code cannot run there, so the parent writes the list beforehand.
type child struct {
	raw.Child
	reports  []report         // for the calls worth telling of
	reported int              // how many of them have been told
	pointees []unsafe.Pointer // what the calls point to, kept from the collector
	ownPID   uintptr          // tcsetpgrp takes the group by address
	shellEnv uintptr          // built once, for all the programs that inherit it
	mask     uint64
	gate     int // the index of the call at which a gated child waits
}

type report struct {
	call int // its index in Calls
	Called
}

func (k *Kernel) fork(s *setup) (int, starter, error) {
	if !k.portable {
		c := k.planChild(s)
		pid, err := c.Fork()
		if err != unix.EINVAL {
			return pid, c, err
		}
		k.portable = true // an emulator that knows only fork, vfork and threads
	}
	return k.forkExec(s)
}

// planChild reads like the child's half of a shell written in C.
func (k *Kernel) planChild(s *setup) *child {
	c := &child{mask: k.signals.maskAtStart}
	c.FailStatus = failStatus
	resets := k.childDispositions(s.signals)
	// Calls must not move: some hold the address of another's argument.
	c.Calls = make([]raw.Call, 0, 10+len(keyboardSignals)+len(resets)+len(s.unused)+2*len(s.command.Redirects)+len(s.command.Programs))
	c.reports = make([]report, 0, 3)

	if s.ownGroup {
		c.report(Called{Op: OpSetpgid})
		c.call(unix.SYS_SETPGID, 0, uintptr(s.group))
		// Until that call the child was in the shell's group. Ignoring a signal
		// discards it, so a key meant for the shell does not hit the new job.
		for _, sig := range keyboardSignals {
			c.sigaction(sig, Ignore)
		}
	}
	if s.gated {
		c.gate = len(c.Calls)
		c.WaitAtGate(c.call(0))
	}
	if s.terminal {
		c.call(unix.SYS_GETPID).PassTo = &c.ownPID
		// SIGTTOU is still blocked, which lets a background group take the terminal.
		c.report(Called{Op: OpTcsetpgrp, FD: terminalFD})
		c.call(unix.SYS_IOCTL, terminalFD, unix.TIOCSPGRP, uintptr(unsafe.Pointer(&c.ownPID))).Tolerate = raw.AnyError
	}

	// exec resets handlers by itself, but not SIG_IGN and not the mask.
	for _, reset := range resets {
		c.sigaction(reset.signal, reset.disposition)
	}
	c.call(unix.SYS_RT_SIGPROCMASK, unix.SIG_SETMASK, uintptr(unsafe.Pointer(&c.mask)), 0, 8)

	if s.in != none {
		c.moveDescriptor(s.in, unix.Stdin)
	}
	if s.out != none {
		c.moveDescriptor(s.out, s.pipeTarget())
	}
	for _, fd := range s.unused {
		c.close(fd)
	}
	for _, redirect := range s.command.Redirects {
		c.redirect(redirect)
	}
	if s.command.MergeStderr {
		c.copyDescriptor(unix.Stdout, unix.Stderr)
	}

	var previous *raw.Call
	for _, program := range s.command.Programs {
		if previous != nil {
			previous.Tolerate = raw.AnyError
			if program.ScriptOnly {
				previous.Tolerate = uintptr(unix.ENOEXEC)
			}
		}
		c.report(Called{Op: OpExec, Path: program.Path, Args: program.Args})
		previous = c.call(unix.SYS_EXECVE, c.cString(program.Path), c.cStrings(program.Args), c.environment(program))
	}
	return c
}

func (c *child) call(trap uintptr, args ...uintptr) *raw.Call {
	n := len(c.Calls)
	c.Calls = c.Calls[:n+1]
	c.Calls[n].Trap = trap
	copy(c.Calls[n].Args[:], args)
	return &c.Calls[n]
}

// report describes the next call.
func (c *child) report(called Called) { c.reports = append(c.reports, report{len(c.Calls), called}) }

func (c *child) sigaction(sig syscall.Signal, disposition Disposition) {
	action := &raw.DefaultAction
	if disposition == Ignore {
		action = &raw.IgnoreAction
	}
	c.call(unix.SYS_RT_SIGACTION, uintptr(sig), uintptr(unsafe.Pointer(action)), 0, 8)
}

func (c *child) close(fd int) {
	c.report(Called{Op: OpClose})
	c.call(unix.SYS_CLOSE, uintptr(fd))
}

func (c *child) copyDescriptor(fd, target int) {
	c.report(Called{Op: OpDup2, Target: target})
	c.call(unix.SYS_DUP3, uintptr(fd), uintptr(target))
}

func (c *child) moveDescriptor(fd, target int) {
	c.copyDescriptor(fd, target)
	c.close(fd)
}

// redirect opens the file in the child, where a FIFO blocks nobody else.
func (c *child) redirect(r Redirect) {
	if r.Opened != nil {
		c.copyDescriptor(int(*r.Opened), r.FD)
		return
	}
	workingFolder := unix.AT_FDCWD
	c.report(Called{Op: OpOpen, Path: r.Path, Flags: r.Flags})
	open := c.call(unix.SYS_OPENAT, uintptr(workingFolder), c.cString(r.Path), uintptr(r.Flags|unix.O_CLOEXEC), uintptr(r.Perm))
	// O_CLOEXEC closes the original; the copy does not inherit the flag.
	c.report(Called{Op: OpDup2, Target: r.FD})
	open.PassTo = &c.call(unix.SYS_DUP3, 0, uintptr(r.FD)).Args[0]
}

func (c *child) environment(program Program) uintptr {
	if program.Env != nil {
		return c.cStrings(program.Env)
	}
	if c.shellEnv == 0 {
		c.shellEnv = c.cStrings(program.environment())
	}
	return c.shellEnv
}

func (c *child) cString(text string) uintptr {
	bytes := make([]byte, len(text)+1)
	copy(bytes, text)
	c.pointees = append(c.pointees, unsafe.Pointer(&bytes[0]))
	return uintptr(unsafe.Pointer(&bytes[0]))
}

func (c *child) cStrings(texts []string) uintptr {
	size := 0
	for _, text := range texts {
		size += len(text) + 1
	}
	bytes, pointers := make([]byte, size), make([]*byte, len(texts)+1)
	for i, text := range texts {
		pointers[i] = &bytes[0]
		bytes = bytes[copy(bytes, text)+1:]
	}
	c.pointees = append(c.pointees, unsafe.Pointer(&pointers[0]))
	return uintptr(unsafe.Pointer(&pointers[0]))
}

// look is how often to ask why a child is slow.
const look = 2 * time.Millisecond

func (c *child) awaitGate(p *Process) {
	// It is a few calls away, and tells nobody when it is there.
	for pause := look / 32; c.Made() < c.gate && !c.CheckDetached(p.PID) && p.State != Stopped && !isStopped(p.PID); pause = min(2*pause, look) {
		c.AwaitDetach(pause)
	}
}

func (c *child) release(p *Process) {
	c.OpenGate()
	for c.AwaitDetach(look); !c.Detached(); c.AwaitDetach(look) {
		if c.CheckDetached(p.PID) || p.State == Stopped || isStopped(p.PID) || c.opensPipeOrDevice() {
			return
		}
	}
}

func (c *child) opensPipeOrDevice() bool {
	current := c.Made()
	for _, r := range c.reports {
		var info unix.Stat_t
		if r.call == current && r.Op == OpOpen && unix.Stat(r.Path, &info) == nil {
			kind := info.Mode & unix.S_IFMT
			return kind == unix.S_IFIFO || kind == unix.S_IFCHR && r.Path != "/dev/null"
		}
	}
	return false
}

func (c *child) progress(k *Kernel, p *Process) (over bool, failure *CallError) {
	over = c.CheckDetached(p.PID) // read first, so that made is final if it is true
	made := c.Made()
	for ; c.reported < len(c.reports) && c.reports[c.reported].call < made; c.reported++ {
		if k.Observed() {
			k.Announce(c.outcome(c.reports[c.reported], p))
		}
	}
	if !over {
		return false, nil
	}
	if c.reported > 0 {
		last := c.reports[c.reported-1]
		call := c.Calls[last.call]
		if errno := uintptr(-call.Result); call.Result < 0 && call.Tolerate != raw.AnyError && call.Tolerate != errno {
			return true, &CallError{Call: string(last.Op), Path: last.Path, Flags: last.Flags, Errno: syscall.Errno(errno)}
		}
	}
	// The one call that does not return is an execve that worked.
	if k.Observed() && c.reported < len(c.reports) {
		if next := c.reports[c.reported]; next.call == made && next.Op == OpExec {
			k.Announce(c.outcome(next, p))
		}
	}
	return true, nil
}

// outcome fills a report with what the child really passed and got.
func (c *child) outcome(r report, p *Process) Called {
	call := c.Calls[r.call]
	r.Child = p.PID
	if call.Result < 0 {
		r.Errno = syscall.Errno(-call.Result)
	}
	switch r.Op {
	case OpSetpgid, OpTcsetpgrp:
		r.Target, r.Group = p.PID, p.Job.Group
	case OpOpen:
		r.FD = max(call.Result, none)
	case OpDup2, OpClose:
		r.FD = int(call.Args[0])
	}
	return r.Called
}

// isStopped asks without taking the news from the reaper.
func isStopped(pid int) bool {
	var info unix.Siginfo
	unix.Waitid(unix.P_PID, pid, &info, unix.WSTOPPED|unix.WNOHANG|unix.WNOWAIT, nil)
	return info.Signo != 0
}

func newPipe() (fds [2]int, err error) {
	if err = unix.Pipe2(fds[:], unix.O_CLOEXEC); err != nil {
		return [2]int{none, none}, err
	}
	return fds, nil
}
