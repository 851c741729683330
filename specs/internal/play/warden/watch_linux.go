package warden

import (
	"errors"
	"fmt"
	"time"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/read/spec"
)

const none = -1

var (
	errTimeUp    = errors.New("time is up")
	errShellGone = errors.New("the shell has ended")
	errCancelled = errors.New("cancelled")
)

type shellState struct {
	pid      int
	status   unix.WaitStatus
	ended    bool
	stopped  bool
	expected bool // an exit step has accepted its end or its stop
}

func (s shellState) fate() string {
	switch {
	case s.stopped:
		return fmt.Sprintf("was stopped by %v", spec.Signal(s.status.StopSignal()))
	case s.status.Signaled():
		verb := "was killed by"
		switch s.status.Signal() {
		case unix.SIGSEGV, unix.SIGABRT, unix.SIGBUS, unix.SIGFPE, unix.SIGILL:
			verb = "crashed with"
		}
		return fmt.Sprintf("%s %v (%v)", verb, spec.Signal(s.status.Signal()), s.status.Signal())
	}
	return fmt.Sprintf("exited with status %d", s.status.ExitStatus())
}

// until waits for a condition. It returns errTimeUp at the step's deadline,
// errShellGone once nothing is left that could make it hold, or a failure if a
// limit is passed.
func (w *warden) until(holds func() bool) error {
	for pause := time.Duration(0); ; pause = min(2*pause+500*time.Microsecond, 20*time.Millisecond) {
		// Both are read before the output is, so that nothing printed in time is missed.
		late := time.Now().After(w.deadline)
		gone := (w.shell.ended || w.shell.stopped) && w.quiet(w.scan())
		if err := w.gather(pause); err != nil {
			return err
		}
		switch {
		case holds():
			return nil
		case gone && (!w.shell.expected || len(w.scan()) == 0) && pause >= 5*time.Millisecond:
			return errShellGone
		case late:
			return errTimeUp
		}
	}
}

// gather takes in all that has happened, waiting at most that long for something.
func (w *warden) gather(wait time.Duration) error {
	fds := []unix.PollFd{{Fd: int32(unix.Stdin)}, {Fd: int32(w.listener), Events: unix.POLLIN}}
	for _, s := range w.streams {
		fds = append(fds, unix.PollFd{Fd: int32(s.fd), Events: unix.POLLIN})
	}
	unix.Ppoll(fds, new(unix.NsecToTimespec(int64(wait))), nil)
	if fds[0].Revents != 0 {
		return errCancelled
	}
	w.reap()
	w.acceptHelpers()
	printed := 0
	for i := len(w.streams) - 1; i >= 0; i-- { // an explanation precedes the output that it explains
		w.streams[i].read(w.buffer[:], &w.dialogue, w.Sandbox.Output)
		printed += len(w.streams[i].data)
	}
	if printed > w.Sandbox.Output {
		return failf("the shell flooded its output: more than %d KiB", w.Sandbox.Output>>10)
	}
	if time.Since(w.lastCheck) < 100*time.Millisecond {
		return nil
	}
	w.lastCheck = time.Now()
	return w.checkLimits()
}

// settle waits until the shell has done all that it is going to do: every
// process of the case is asleep. That is an event, where a fixed delay would be
// a guess. A process that spins never sleeps, so it counts as settled once it
// has had that much processor time, however long a busy host takes to give it.
func (w *warden) settle(spin time.Duration) (spinning bool, err error) {
	before := map[int]time.Duration{}
	calm := 0
	err = w.until(func() bool {
		calm++
		for _, p := range w.scan() {
			if _, known := before[p.PID]; !known {
				before[p.PID] = p.CPU
			}
			allowed := spin
			if p.PID != w.shell.pid {
				allowed = max(spin, 500*time.Millisecond)
			}
			if p.CPU-before[p.PID] >= allowed {
				spinning = spinning || p.PID == w.shell.pid
			} else if calm > 0 && !p.Resting() {
				calm = 0
			}
		}
		// /proc is not read in an instant: one process may wake another behind us.
		return calm >= 2
	})
	if err == errTimeUp || err == errShellGone {
		err = nil // the step that follows will say what is missing
	}
	if err == nil {
		err = w.gather(0)
	}
	return spinning, err
}

// The processor time after which a shell is taken to be spinning.
const (
	spinAtStep  = 40 * time.Millisecond
	spinAtStart = 100 * time.Millisecond // an interpreter may be loading
)

// catchUp waits until the shell has read its input and settled. A shell that
// polls with sleep(1) is asleep for that second, but its input is still unread.
func (w *warden) catchUp() error {
	w.input.ahead = w.input.ahead && w.unread() > 0
	if !w.input.ahead {
		if err := w.until(func() bool { return w.shell.ended || w.shell.stopped || w.unread() == 0 }); err != nil {
			return w.explain(err, "the shell did not read the line")
		}
	}
	_, err := w.settle(spinAtStep)
	return err
}

// explain turns a wait that came to nothing into a failure that names the cause.
func (w *warden) explain(err error, format string, values ...any) error {
	if err != errTimeUp && err != errShellGone {
		return err
	}
	missing := fmt.Sprintf(format, values...)
	if (w.shell.ended || w.shell.stopped) && !w.shell.expected {
		return failf("the shell %s, and %s", w.shell.fate(), missing)
	}
	if err == errShellGone {
		return failf("%s", missing)
	}
	missing = fmt.Sprintf("timed out after %v: %s", w.patience().Round(100*time.Millisecond), missing)
	if p, alive := procfs.Read(w.shell.pid); alive && !p.Resting() {
		return failf("%s; the shell is busy, perhaps in an endless loop", missing)
	}
	return failf("%s", missing)
}

func (w *warden) patience() time.Duration {
	if w.step == nil {
		return w.Patience
	}
	return w.Patience + time.Duration((w.step.Within*w.Scale+w.step.NotBefore)*float64(time.Second))
}
