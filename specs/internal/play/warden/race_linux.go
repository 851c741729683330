package warden

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/read/spec"
)

// A tracee is a thread of the shell, or its new child, while ptrace holds it.
type tracee struct {
	held    bool
	forked  int // the child whose fork it is held in
	vforked bool
	signal  int  // the signal that it was about to take
	stopped bool // by a stop signal, which is not ours to undo
}

// steer types a line and decides who runs first after each fork that it causes.
// ptrace stops both sides as a fork returns; one is let go, and the other only
// when the first has nothing more to do. The shell itself is not changed.
//
// With no race given, the order is the one that shells are written for: the
// shell, then its children from the oldest. A shell with a race then loses the
// cases that force it, every time, and no others by chance.
func (w *warden) steer(race spec.Race, typeLine func() error) error {
	threads := procfs.ThreadIDs(w.shell.pid)
	if w.shell.ended || w.shell.stopped || race == "" && len(threads) != 1 {
		return typeLine() // a runtime with threads starts a child in one piece
	}
	for _, thread := range threads {
		const options = unix.PTRACE_O_TRACEFORK | unix.PTRACE_O_TRACEVFORK | unix.PTRACE_O_TRACECLONE
		if err := ptrace(unix.PTRACE_SEIZE, thread, options); err == nil {
			w.traced[thread] = &tracee{}
		} else if race == "" {
			return typeLine()
		} else if thread == w.shell.pid && !hasState(thread, spec.Ended) {
			return &skip{fmt.Sprintf("it needs ptrace, which this host forbids (%v)", err)}
		}
	}
	if err := typeLine(); err != nil {
		return err
	}
	children, err := w.holdForks(race)
	if err != nil {
		return w.explain(err, "the shell did not read the line")
	}
	if race == spec.ParentFirst {
		slices.Reverse(children)
	}
	err = w.letGo(func(id int) bool { return !slices.Contains(children, id) })
	for i, child := range children {
		if err == nil && i > 0 {
			_, err = w.settle(spinAtStep)
		}
		if err == nil {
			err = w.letGo(func(id int) bool { return id == child })
		}
	}
	return w.explain(err, "the shell could not be released")
}

// holdForks keeps the shell running, signals and all, until it has read the line
// and has nothing more to do. It returns the children that are still held.
func (w *warden) holdForks(race spec.Race) (children []int, err error) {
	before, _ := procfs.Read(w.shell.pid)
	for {
		parent, calm := 0, 0
		err := w.until(func() bool {
			parent = w.resumeUnlessForking()
			if parent != 0 {
				child := w.traced[w.traced[parent].forked]
				return child == nil || child.held
			}
			shell, alive := procfs.Read(w.shell.pid)
			if t := w.traced[w.shell.pid]; !alive || t == nil || t.stopped {
				return true
			}
			resting := shell.Resting() && !strings.Contains(shell.ThreadStates(), "t") || shell.CPU-before.CPU >= spinAtStep
			calm++
			if !resting || w.unread() > 0 {
				calm = 0
			}
			return calm >= 2
		})
		if err != nil || parent == 0 {
			return children, err
		}
		fork := w.traced[parent]
		child := fork.forked
		if race == spec.ChildFirst || fork.vforked { // after vfork the parent cannot go first
			err = w.letGo(func(id int) bool { return id == child })
		} else {
			children = append(children, child)
		}
		if race == spec.ChildFirst && err == nil {
			w.dialogue.act("sees a fork, and holds the shell until the child has run")
			_, err = w.settle(spinAtStep)
		} else if race != "" {
			w.dialogue.act("sees a fork, and holds the child until the shell and later children have run")
		}
		fork.forked = 0
		if err != nil {
			return nil, err
		}
	}
}

// resumeUnlessForking returns a thread of the shell that is held in a fork, or
// else resumes those that are held for any other reason and returns 0.
func (w *warden) resumeUnlessForking() int {
	for id, t := range w.traced {
		if t.forked != 0 && isProcess(t.forked) {
			return id
		}
	}
	for id, t := range w.traced {
		if t.held && !t.stopped && (id == w.shell.pid || !isProcess(id)) {
			ptrace(unix.PTRACE_CONT, id, t.signal)
			*t = tracee{}
		}
	}
	return 0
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
	case unix.PTRACE_EVENT_STOP:
		t.stopped = status&0xff00 != unix.WaitStatus(unix.SIGTRAP)<<8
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
