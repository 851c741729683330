package judge

import (
	"fmt"
	"strconv"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// A Fate is what wait has last said of the shell.
type Fate struct {
	Status         unix.WaitStatus
	Ended, Stopped bool
	Expected       bool // an exit step has accepted its end or its stop
}

// Halted reports whether the shell has ended or stopped.
func (f Fate) Halted() bool { return f.Ended || f.Stopped }

// String follows "the shell".
func (f Fate) String() string {
	switch {
	case f.Stopped:
		return fmt.Sprintf("was stopped by %v", spec.Signal(f.Status.StopSignal()))
	case f.Status.Signaled():
		verb := "was killed by"
		if IsFault(f.Status.Signal()) {
			verb = "crashed with"
		}
		return fmt.Sprintf("%s %v (%v)", verb, spec.Signal(f.Status.Signal()), f.Status.Signal())
	}
	return fmt.Sprintf("exited with status %d", f.Status.ExitStatus())
}

// Exit judges a shell that has halted.
func Exit(wanted spec.Exit, f Fate) *result.Failure {
	var fits bool
	goal := "exit with status " + string(wanted)
	switch wanted {
	case spec.ExitAny:
		fits, goal = f.Ended, "end"
	case spec.ExitNormal:
		fits, goal = f.Status.Exited(), "exit"
	case spec.ExitNonzero:
		fits, goal = f.Status.Exited() && f.Status.ExitStatus() != 0, "exit with a status other than 0"
	case spec.ExitStopped:
		fits, goal = f.Stopped, "stop"
	default:
		if sig := unix.SignalNum(string(wanted)); sig != 0 {
			fits, goal = f.Status.Signaled() && f.Status.Signal() == sig, "be ended by "+string(wanted)
		} else {
			number, _ := strconv.Atoi(string(wanted))
			fits = f.Status.Exited() && f.Status.ExitStatus() == number
		}
	}
	if !fits {
		return result.Failf("the shell %v; it should %s", f, goal)
	}
	return nil
}

// Survived judges the shell at the end of a case. With mayExit it has had all its input.
func Survived(f Fate, mayExit bool) *result.Failure {
	if !f.Expected && (f.Stopped || f.Ended && (f.Status.Signaled() || !mayExit)) {
		return result.Failf("the shell %v", f)
	}
	return nil
}

// IsFault reports whether a signal is one that a program brings on itself.
func IsFault(sig unix.Signal) bool {
	return sig == unix.SIGSEGV || sig == unix.SIGABRT || sig == unix.SIGBUS || sig == unix.SIGFPE || sig == unix.SIGILL
}
