package tracer

import (
	"golang.org/x/sys/unix"

	"gosh/specs/internal/play/ptrace"
	"gosh/specs/internal/play/running"
)

// A Tracer holds the threads of one case's shell, and its new children.
type Tracer struct {
	c       *running.Case
	tracees map[int]*tracee
}

// New returns the case's tracer, which traces nothing until it is asked to.
func New(c *running.Case) *Tracer {
	t := &Tracer{c: c, tracees: map[int]*tracee{}}
	c.Traced = t.take
	return t
}

// A tracee is a thread of the shell, or its new child, while ptrace holds it.
type tracee struct {
	held    bool
	forked  int // the child whose fork it is held in
	vforked bool
	signal  unix.Signal // the signal that it was about to take
	stopped bool        // by a stop signal, which is not ours to undo
}

// isProcess tells a process from a thread, which clone also makes.
func isProcess(id int) bool { return unix.Tgkill(id, id, 0) == nil }

// letGo detaches from the chosen tracees. ptrace can only leave a stopped one.
func (t *Tracer) letGo(chosen func(id int) bool) error {
	return t.c.Until(func() bool {
		left := false
		for id, each := range t.tracees {
			if !chosen(id) {
				continue
			}
			if each.held {
				ptrace.Thread(id).Detach(each.signal)
				delete(t.tracees, id)
			} else if left = true; ptrace.Thread(id).Interrupt() != nil {
				delete(t.tracees, id)
			}
		}
		return !left
	})
}

// take takes a status from wait, and reports whether it was ptrace's doing.
func (t *Tracer) take(id int, status unix.WaitStatus) bool {
	event := int(status >> 16)
	// A new child's first stop may be reported before its parent's fork is.
	if !status.Stopped() || t.tracees[id] == nil && event == 0 {
		delete(t.tracees, id)
		return false
	}
	each := &tracee{held: true}
	switch event {
	case 0:
		each.signal = status.StopSignal()
	case unix.PTRACE_EVENT_STOP:
		each.stopped = status&0xff00 != unix.WaitStatus(unix.SIGTRAP)<<8
	case unix.PTRACE_EVENT_FORK, unix.PTRACE_EVENT_VFORK, unix.PTRACE_EVENT_CLONE:
		forked, _ := unix.PtraceGetEventMsg(id)
		each.forked, each.vforked = int(forked), event == unix.PTRACE_EVENT_VFORK
		if t.tracees[each.forked] == nil {
			t.tracees[each.forked] = &tracee{}
		}
	}
	t.tracees[id] = each
	return true
}
