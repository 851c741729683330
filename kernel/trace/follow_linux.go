//go:build amd64 || arm64

package trace

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"gosh/kernel"
)

// A process is the shell, or a child that has not yet become another program.
type process struct {
	pid        int
	child      int          // its pid, or 0 for the shell
	files      map[int]pipe // the descriptors worth telling of
	failedExec *kernel.Called
}

// A thread is one that is traced.
type thread struct {
	*process
	id       int
	call     call             // the one that it is in
	handling []syscall.Signal // the handlers that it is in
	inLibc   bool             // the C library has blocked every signal, for a moment
}

type follower struct {
	Session
	threads map[int]*thread
	early   map[int]bool // new threads that stopped before their parent's fork was told
	started bool         // the shell's program is running
	input   input
	writers map[int]int // by pipe: the child that has it as its output
	loops   loops
}

// Follow is the tracer. It returns when the shell has ended.
func (s Session) Follow() error {
	runtime.LockOSThread()
	if err := s.attach(); err != nil {
		return err
	}
	f := &follower{Session: s, early: map[int]bool{}, writers: map[int]int{}}
	f.threads = map[int]*thread{s.PID: {id: s.PID, process: &process{pid: s.PID, files: map[int]pipe{}}}}
	for {
		var status unix.WaitStatus
		id, err := unix.Wait4(-1, &status, unix.WALL, nil)
		switch t := f.threads[id]; {
		case err == unix.EINTR:
		case err != nil:
			return err
		case !status.Stopped() && id == s.PID:
			f.end(status, "")
			return nil
		case !status.Stopped():
			delete(f.threads, id)
		case t == nil:
			f.early[id] = true
		default:
			if err := f.stopped(t, status); err != nil {
				return err // Linux lets the shell go on
			}
		}
	}
}

func (f *follower) resume(id int, sig syscall.Signal) {
	if f.started {
		unix.PtraceSyscall(id, int(sig))
	} else {
		unix.PtraceCont(id, int(sig))
	}
}

func (f *follower) stopped(t *thread, status unix.WaitStatus) error {
	sig := syscall.Signal(status >> 8 & 0xff)
	switch event := int(status >> 16); {
	case sig == unix.SIGTRAP|0x80:
		if err := f.atCall(t); err != nil && !errors.Is(err, unix.ESRCH) {
			return fmt.Errorf("the rest is not traced: %w", err)
		}
	case event == 0:
		f.atSignal(t, sig)
		f.resume(t.id, sig)
		return nil
	case event == unix.PTRACE_EVENT_STOP && sig != unix.SIGTRAP:
		request(unix.PTRACE_LISTEN, t.id, 0, 0) // it stays stopped, as it would untraced
		return nil
	case event == unix.PTRACE_EVENT_EXEC && t.child != 0:
		f.execWorked(t)
		unix.PtraceDetach(t.id)
		delete(f.threads, t.id)
		return nil
	case event == unix.PTRACE_EVENT_EXEC:
		f.started, t.failedExec, t.handling = true, nil, nil
	case event == unix.PTRACE_EVENT_EXIT:
		f.atExit(t)
	case event != unix.PTRACE_EVENT_STOP:
		f.atFork(t, event == unix.PTRACE_EVENT_VFORK)
		return nil
	}
	f.resume(t.id, 0)
	return nil
}

func (f *follower) atFork(parent *thread, isVfork bool) {
	message, _ := unix.PtraceGetEventMsg(parent.id)
	id := int(message)
	t := &thread{process: parent.process, id: id, inLibc: parent.inLibc}
	isProcess := unix.Tgkill(id, id, 0) == nil
	if isProcess {
		t.process = &process{pid: id, child: id, files: maps.Clone(parent.files)}
		f.tell(parent, kernel.Forked{Parent: parent.child, Process: &kernel.Process{PID: id, Job: &kernel.Job{}}})
	}
	f.threads[id] = t
	if f.early[id] {
		delete(f.early, id)
		f.resume(id, 0)
	}
	if isProcess && f.ChildFirst && !isVfork {
		f.runAlone(id)
	}
	f.resume(parent.id, 0)
}

// runAlone follows one child until it has ended or sleeps. A child that keeps
// running is given a second.
func (f *follower) runAlone(id int) {
	for calm, limit := 0, time.Now().Add(time.Second); calm < 3 && time.Now().Before(limit); calm++ {
		var status unix.WaitStatus
		if n, _ := unix.Wait4(id, &status, unix.WALL|unix.WNOHANG, nil); n == id && status.Stopped() {
			f.stopped(f.threads[id], status)
			calm = 0
		} else if time.Sleep(200 * time.Microsecond); strings.ContainsAny(statusField(id, "State"), "RD") {
			calm = 0
		}
	}
}

func statusField(pid int, name string) string {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(text), "\n"+name+":\t")
	value, _, _ := strings.Cut(rest, "\n")
	return value
}

func (f *follower) atSignal(t *thread, sig syscall.Signal) {
	var caught uint64
	fmt.Sscanf(statusField(t.pid, "SigCgt"), "%x", &caught)
	if f.started && caught>>(sig-1)&1 == 1 {
		if t.handling = append(t.handling, sig); isShellsBusiness(sig) {
			f.tell(t, kernel.SignalReceived{Signal: sig, Child: t.child})
		}
	}
}

// atExit comes before the shell's parent hears of its end, so all is written by then.
func (f *follower) atExit(t *thread) {
	message, _ := unix.PtraceGetEventMsg(t.id)
	status := unix.WaitStatus(message)
	switch {
	case t.id == f.PID && status.Signaled():
		f.end(status, f.Where(t.id))
	case t.id == f.PID:
		f.end(status, "")
	case t.id == t.child && status.Exited():
		f.tell(t, kernel.ChildEnded{Child: t.child, Status: status.ExitStatus()})
	}
}

func (f *follower) end(status unix.WaitStatus, where string) {
	if status.Signaled() {
		f.Observe(kernel.ShellEnded{Signal: status.Signal(), Where: where})
	} else {
		f.Observe(kernel.ShellEnded{Status: status.ExitStatus()})
	}
	f.Observe = func(kernel.Event) {}
}

// tell tells an event, after the exec that its process has given up on, if any.
func (f *follower) tell(t *thread, event kernel.Event) {
	if failed := t.failedExec; failed != nil {
		t.failedExec = nil
		f.tell(t, *failed)
	}
	if event = f.loops.filter(event); event != nil && f.started {
		f.Observe(event)
	}
}

// loops keeps a shell that polls from filling the screen.
type loops struct {
	idle []string // the calls since anything last happened
	told bool
}

func (l *loops) filter(event kernel.Event) kernel.Event {
	isIdle := false
	switch e := event.(type) {
	case kernel.Suspended, kernel.MaskChanged:
		isIdle = true
	case kernel.Waited:
		isIdle = e.Process == nil
	}
	if !isIdle {
		*l = loops{}
		return event
	}
	text, times := fmt.Sprintf("%T%v", event, event), 0
	for _, earlier := range l.idle {
		if earlier == text {
			times++
		}
	}
	switch {
	case times < 3:
		l.idle = append(l.idle, text)
		return event
	case !l.told:
		l.told = true
		return kernel.Repeated{}
	}
	return nil
}
