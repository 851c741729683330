package kernel

import (
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

// forked is a child started by syscall.ForkExec, which returns after the exec.
type forked struct {
	program Program
	failure *CallError
}

func (forked) awaitGate(*Process) {}
func (forked) release(*Process)   {}

func (f forked) progress(k *Kernel, p *Process) (bool, *CallError) {
	if f.failure == nil {
		k.Announce(Called{Child: p.PID, Op: OpExec, Path: f.program.Path, Args: f.program.Args})
	}
	return true, f.failure
}

// forkExec starts a child on systems without the fork of package raw. It is
// weaker: files are opened by the shell, so a FIFO blocks it; a stop signal
// before the exec hangs it; no child is gated; and one that fails is played by sh.
func (k *Kernel) forkExec(s *setup) (int, starter, error) {
	attr := &syscall.ProcAttr{
		Files: []uintptr{0, 1, 2},
		Sys:   &syscall.SysProcAttr{Setpgid: s.ownGroup, Pgid: s.group, Foreground: s.terminal, Ctty: terminalFD},
	}
	if s.in != none {
		attr.Files[unix.Stdin] = uintptr(s.in)
	}
	if s.out != none {
		attr.Files[s.pipeTarget()] = uintptr(s.out)
	}
	defer k.lendDispositions(s.signals)()

	fail := func(failure *CallError) (int, starter, error) {
		pid, err := syscall.ForkExec("/bin/sh", []string{"sh", "-c", "exit " + strconv.Itoa(failStatus)}, attr)
		return pid, forked{failure: failure}, err
	}
	for _, r := range s.command.Redirects {
		if r.Opened != nil {
			attr.Files[r.FD] = uintptr(*r.Opened)
			continue
		}
		fd, err := unix.Open(r.Path, r.Flags|unix.O_CLOEXEC, r.Perm)
		if err != nil {
			return fail(&CallError{Call: string(OpOpen), Path: r.Path, Flags: r.Flags, Errno: errnoOf(err)})
		}
		defer unix.Close(fd)
		attr.Files[r.FD] = uintptr(fd)
	}
	if s.command.MergeStderr {
		attr.Files[unix.Stderr] = attr.Files[unix.Stdout]
	}
	var failure *CallError
	for _, program := range s.command.Programs {
		if failure != nil && program.ScriptOnly && failure.Errno != unix.ENOEXEC {
			break
		}
		attr.Env = program.environment()
		pid, err := syscall.ForkExec(program.Path, program.Args, attr)
		if err == nil {
			return pid, forked{program: program}, nil
		}
		failure = &CallError{Call: string(OpExec), Path: program.Path, Errno: errnoOf(err)}
	}
	return fail(failure)
}

// lendDispositions makes the shell ignore exactly what its child must, since
// ForkExec passes on SIG_IGN and resets the rest. It returns the undoing.
func (k *Kernel) lendDispositions(overrides Dispositions) (restore func()) {
	before := k.signals.current
	for _, reset := range k.childDispositions(overrides) {
		if reset.signal == unix.SIGCHLD || isRuntimeSignal(reset.signal) {
			continue
		}
		if reset.disposition == Ignore {
			k.install(reset.signal, Ignore)
		} else if before[reset.signal] == Ignore {
			k.install(reset.signal, drop)
		}
	}
	return func() {
		for sig, disposition := range before {
			if k.signals.current[sig] != disposition {
				k.install(syscall.Signal(sig), disposition)
			}
		}
	}
}
