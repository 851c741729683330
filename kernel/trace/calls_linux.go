//go:build amd64 || arm64

package trace

// Which calls about processes and signals are told, and as which events.

import (
	"cmp"
	"slices"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"gosh/kernel"
)

// isShellsBusiness leaves out the signals that a language's runtime takes for itself.
func isShellsBusiness(sig syscall.Signal) bool {
	return slices.Contains([]syscall.Signal{
		unix.SIGHUP, unix.SIGINT, unix.SIGQUIT, unix.SIGKILL, unix.SIGPIPE, unix.SIGALRM, unix.SIGTERM,
		unix.SIGCHLD, unix.SIGCONT, unix.SIGSTOP, unix.SIGTSTP, unix.SIGTTIN, unix.SIGTTOU,
	}, sig)
}

func (f *follower) atCall(t *thread) error {
	entering, err := t.readCall()
	if err != nil {
		return err
	}
	const firstRestart = 512 // from here on an errno is Linux's own, and no program sees it
	var event kernel.Event
	switch {
	case entering:
		event = t.entered()
	case t.call.errno < firstRestart:
		event = f.returned(t)
	}
	if event != nil {
		f.tell(t, event)
	}
	return nil
}

// entered tells of the calls that may not return.
func (t *thread) entered() kernel.Event {
	switch c := t.call; c.number {
	case unix.SYS_EXECVE:
		t.call.path, t.call.argv = t.stringAt(c.args[0]), t.stringsAt(c.args[1])
	case unix.SYS_RT_SIGSUSPEND:
		return kernel.Suspended{Child: t.child, Call: "sigsuspend", Signals: signalsIn(t.wordAt(c.args[0]))}
	case sysPause, unix.SYS_PPOLL:
		if c.number == sysPause || c.args[1] == 0 && c.args[2] == 0 {
			return kernel.Suspended{Child: t.child, Call: "pause"}
		}
	case unix.SYS_NANOSLEEP, unix.SYS_CLOCK_NANOSLEEP:
		span := c.args[0]
		if c.number == unix.SYS_CLOCK_NANOSLEEP {
			span = c.args[2]
		}
		if isRelative := span == c.args[0] || c.args[1] == 0; t.id == t.pid && isRelative {
			return kernel.Suspended{Child: t.child, Call: "sleep", For: t.durationAt(span, time.Nanosecond)}
		}
	case unix.SYS_WAIT4:
		if c.arg(2)&unix.WNOHANG == 0 {
			return kernel.Waited{Child: t.child, Target: c.arg(0), Options: c.arg(2), Begins: true}
		}
	case unix.SYS_RT_SIGPROCMASK: // told now, since its set may be overwritten with the old one
		return t.maskChanged()
	case unix.SYS_RT_SIGRETURN:
		if last := len(t.handling) - 1; last >= 0 {
			sig := t.handling[last]
			if t.handling = t.handling[:last]; isShellsBusiness(sig) {
				return kernel.HandlerReturned{Child: t.child, Signal: sig}
			}
		}
	}
	return nil
}

func (t *thread) maskChanged() kernel.Event {
	if t.call.args[1] == 0 {
		return nil
	}
	const keptByLibc = 3 << 31 // sigfillset leaves these two out
	how, set := t.call.arg(0), t.wordAt(t.call.args[1])
	wasInLibc := t.inLibc
	t.inLibc = how != unix.SIG_UNBLOCK && set&keptByLibc != 0
	signals := signalsIn(set)
	if t.inLibc || wasInLibc || how < 0 || how > unix.SIG_SETMASK || len(signals) > 0 && !slices.ContainsFunc(signals, isShellsBusiness) || set != 0 && signals == nil {
		return nil
	}
	return kernel.MaskChanged{Child: t.child, How: [...]string{"SIG_BLOCK", "SIG_UNBLOCK", "SIG_SETMASK"}[how], Signals: signals}
}

func (f *follower) returned(t *thread) kernel.Event {
	c := t.call
	called := kernel.Called{Child: t.child, Errno: c.errno}
	switch c.number {
	case unix.SYS_RT_SIGACTION:
		return f.actionSet(t)
	case unix.SYS_KILL:
		return kernel.SignalSent{Child: t.child, Target: c.arg(0), Signal: syscall.Signal(c.arg(1)), Errno: c.errno}
	case unix.SYS_WAIT4:
		return t.waited()
	case unix.SYS_WAITID:
		return t.waitedByID()
	case unix.SYS_SETPGID:
		called.Op, called.Target = kernel.OpSetpgid, cmp.Or(c.arg(0), t.pid)
		called.Group = cmp.Or(c.arg(1), called.Target)
	case unix.SYS_CLONE, unix.SYS_CLONE3, sysFork:
		if c.errno == 0 || c.errno == unix.ENOSYS {
			return nil
		}
		called.Op = kernel.OpFork
	case unix.SYS_EXECVE:
		// execvp tries each folder of PATH. Only its last failure is told, or a refusal.
		if called.Op, called.Path, called.Args = kernel.OpExec, c.path, c.argv; c.errno != 0 && (t.failedExec == nil || t.failedExec.Errno == unix.ENOENT) {
			t.failedExec = &called
		}
		return nil
	case sysAlarm:
		return kernel.TimerSet{After: time.Duration(c.arg(0)) * time.Second}
	case unix.SYS_SETITIMER:
		return kernel.TimerSet{After: t.durationAt(c.args[1]+16, time.Microsecond)}
	default:
		return f.returnedForFile(t)
	}
	return called
}

func (f *follower) execWorked(t *thread) {
	t.failedExec = nil
	f.tell(t, kernel.Called{Child: t.child, Op: kernel.OpExec, Path: t.call.path, Args: t.call.argv})
}

func (f *follower) actionSet(t *thread) kernel.Event {
	const restart = 0x10000000 // SA_RESTART
	c := t.call
	if c.args[1] == 0 || t.inLibc || !isShellsBusiness(syscall.Signal(c.arg(0))) {
		return nil
	}
	e := kernel.ActionSet{Child: t.child, Signal: syscall.Signal(c.arg(0)), Restart: t.wordAt(c.args[1]+8)&restart != 0, Errno: c.errno}
	if handler := t.wordAt(c.args[1]); handler < 2 {
		e.Handler = [...]string{"SIG_DFL", "SIG_IGN"}[handler]
	} else {
		e.Handler = cmp.Or(f.FunctionAt(t.pid, handler), "handler")
	}
	return e
}

func (t *thread) waited() kernel.Event {
	c := t.call
	e := kernel.Waited{Child: t.child, Target: c.arg(0), Options: c.arg(2), HasStatus: c.args[1] != 0, Errno: c.errno}
	if c.result > 0 {
		e.Process = reported(c.result, unix.WaitStatus(t.intAt(c.args[1])))
	}
	return e
}

// waitedByID tells a waitid as the waitpid that would do the same.
func (t *thread) waitedByID() kernel.Event {
	c := t.call
	if c.arg(3)&unix.WNOWAIT != 0 {
		return nil
	}
	e := kernel.Waited{Child: t.child, Target: -1, Options: c.arg(3), HasStatus: true, Errno: c.errno}
	code, pid, value := t.intAt(c.args[2]+8), t.intAt(c.args[2]+16), t.intAt(c.args[2]+24)
	if c.arg(0) != unix.P_ALL {
		e.Target = cmp.Or(pid, c.arg(1))
	}
	if c.errno == 0 && pid > 0 && code > 0 && code <= 6 {
		// By CLD_EXITED, KILLED, DUMPED, TRAPPED, STOPPED and CONTINUED.
		e.Process = reported(pid, unix.WaitStatus([...]int{value << 8, value, value, value<<8 | 0x7f, value<<8 | 0x7f, 0xffff}[code-1]))
	}
	return e
}

func reported(pid int, status unix.WaitStatus) *kernel.Process {
	p := &kernel.Process{PID: pid, Status: status, State: kernel.Done}
	if status.Stopped() {
		p.State = kernel.Stopped
	} else if status.Continued() {
		p.State = kernel.Running
	}
	return p
}
