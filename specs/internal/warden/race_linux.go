package warden

import (
	"fmt"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/procfs"
)

// A tracee is a thread of the shell, or its new child, while ptrace holds it.
type tracee struct {
	held    bool
	forked  int // the child whose fork it is held in
	vforked bool
	signal  int // the signal that it was about to take
}

// race types a line and decides which side of the shell's next fork runs first.
// ptrace stops both sides as the fork returns; one is let go, and the other only
// when the first has nothing more to do. The shell itself is not changed.
func (w *warden) race(childFirst bool, typeLine func() error) error {
	for _, thread := range procfs.ThreadIDs(w.shell.pid) {
		const options = unix.PTRACE_O_TRACEFORK | unix.PTRACE_O_TRACEVFORK | unix.PTRACE_O_TRACECLONE
		if err := ptrace(unix.PTRACE_SEIZE, thread, options); err == nil {
			w.traced[thread] = &tracee{}
		} else if thread == w.shell.pid && !hasState(thread, "ended") {
			return &skip{fmt.Sprintf("it needs ptrace, which this host forbids (%v)", err)}
		}
	}
	if err := typeLine(); err != nil {
		return err
	}
	parent, child, err := w.awaitFork()
	if err != nil {
		return w.explain(err, "the shell did not fork")
	}
	second, side := child, "the child until the shell has gone on"
	if childFirst {
		second, side = parent, "the shell until the child has run"
	}
	vforked := w.traced[parent].vforked
	w.dialogue.act("sees the fork, and holds %s", side)
	if err := w.letGo(func(id int) bool { return id != second }); err != nil {
		return w.explain(err, "the shell could not be released")
	}
	if childFirst || !vforked { // after vfork the parent cannot go first
		_, err = w.settle(spinAtStep)
	}
	if err == nil {
		err = w.letGo(func(int) bool { return true })
	}
	return w.explain(err, "the shell could not be released")
}

// awaitFork keeps the shell running, signals and all, until it makes a process.
func (w *warden) awaitFork() (parent, child int, err error) {
	err = w.until(func() bool {
		for id, t := range w.traced {
			if t.forked != 0 && isProcess(t.forked) {
				parent, child = id, t.forked
				return w.traced[child] != nil && w.traced[child].held || hasState(child, "ended")
			}
		}
		for id, t := range w.traced {
			if t.held && (id == w.shell.pid || !isProcess(id)) {
				ptrace(unix.PTRACE_CONT, id, t.signal)
				*t = tracee{}
			}
		}
		return false
	})
	return parent, child, err
}

// isProcess tells a process from a thread, which clone also makes.
func isProcess(id int) bool { return unix.Tgkill(id, id, 0) == nil }

// letGo detaches from the chosen tracees. ptrace can only leave a stopped one.
func (w *warden) letGo(chosen func(id int) bool) error {
	return w.until(func() bool {
		left := false
		for id, t := range w.traced {
			if !chosen(id) {
				continue
			}
			if t.held {
				ptrace(unix.PTRACE_DETACH, id, t.signal)
				delete(w.traced, id)
			} else if left = true; ptrace(unix.PTRACE_INTERRUPT, id, 0) != nil {
				delete(w.traced, id)
			}
		}
		return !left
	})
}

// tracedStop takes a status from wait, and reports whether it was ptrace's doing.
func (w *warden) tracedStop(id int, status unix.WaitStatus) bool {
	event := int(status >> 16)
	// A new child's first stop may be reported before its parent's fork is.
	if !status.Stopped() || w.traced[id] == nil && event == 0 {
		delete(w.traced, id)
		return false
	}
	t := &tracee{held: true}
	switch event {
	case 0:
		t.signal = int(status.StopSignal())
	case unix.PTRACE_EVENT_FORK, unix.PTRACE_EVENT_VFORK, unix.PTRACE_EVENT_CLONE:
		forked, _ := unix.PtraceGetEventMsg(id)
		t.forked, t.vforked = int(forked), event == unix.PTRACE_EVENT_VFORK
		if w.traced[t.forked] == nil {
			w.traced[t.forked] = &tracee{}
		}
	}
	w.traced[id] = t
	return true
}

func ptrace(request, id, data int) error {
	if _, _, errno := unix.Syscall6(unix.SYS_PTRACE, uintptr(request), uintptr(id), 0, uintptr(data), 0, 0); errno != 0 {
		return errno
	}
	return nil
}
