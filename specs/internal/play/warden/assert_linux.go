package warden

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/read/spec"
)

// assert checks what output cannot show.
func (w *warden) assert(a *spec.Assertion) error {
	jobs, err := w.withChildren(cmp.Or(a.Job, "shell"))
	var peer *job
	if err == nil && a.GroupOf != "" {
		peer, err = w.job(a.GroupOf)
	}
	if err == nil {
		err = w.catchUp()
	}
	if err != nil {
		return err
	}
	// What may yet change is waited for; what was fixed at the exec is not.
	var wrong string
	if err := w.until(func() bool { wrong = w.changeable(a, jobs); return wrong == "" }); err != nil {
		return w.explain(err, "%s", wrong)
	}
	wrong = cmp.Or(groupFault(a, jobs[0], peer), inheritanceFault(a, jobs[0]))
	if wrong != "" {
		return failf("%s", wrong)
	}
	if !a.Idle {
		return nil
	}
	spinning, err := w.settle(150 * time.Millisecond)
	if spinning {
		return failf("the shell burns processor time while it waits")
	}
	return err
}

func (w *warden) changeable(a *spec.Assertion, jobs []*job) string {
	for _, j := range jobs {
		if a.State != "" && !hasState(j.pid, a.State) {
			return fmt.Sprintf("%s (pid %d) should be %s, but is %s", j.name, j.pid, a.State, describeState(stateOf(j.pid)))
		}
	}
	j := jobs[0]
	if a.Terminal != nil {
		owner, _ := unix.IoctlGetUint32(w.terminal.master, unix.TIOCGPGRP)
		if owns := int(owner) == j.group(); owns && !*a.Terminal {
			return fmt.Sprintf("the process group of %s should not own the terminal, but does", j.name)
		} else if !owns && *a.Terminal {
			return fmt.Sprintf("the process group of %s (%d) should own the terminal, but group %d does", j.name, j.group(), owner)
		}
	}
	if modes, err := unix.IoctlGetTermios(w.terminal.slave, unix.TCGETS); a.Modes != "" {
		if a.Modes == spec.RawModes && (err != nil || modes.Lflag&unix.ICANON != 0) {
			return "the terminal should be in the raw mode that the job set, but is not"
		} else if a.Modes == spec.InitialModes && (err != nil || *modes != w.terminal.modes) {
			return "the terminal's modes should be those that the shell started with, but are not"
		}
	}
	if a.Children == nil && a.Zombies == nil {
		return ""
	}
	children, zombies := 0, 0
	for _, p := range w.scan() {
		if p.Parent == j.pid && p.Ended() {
			zombies++
		} else if p.Parent == j.pid {
			children++
		}
	}
	if a.Children != nil && children != *a.Children {
		return fmt.Sprintf("%s should have %d live children, but has %d", j.name, *a.Children, children)
	}
	if a.Zombies != nil && zombies != *a.Zombies {
		return fmt.Sprintf("%s should have %d zombie children, but has %d", j.name, *a.Zombies, zombies)
	}
	return ""
}

// group returns the job's process group, or the one that it had if it is gone.
func (j *job) group() int {
	if p, exists := procfs.Read(j.pid); exists {
		return p.Group
	}
	return j.report.Group
}

func groupFault(a *spec.Assertion, j, peer *job) string {
	switch leads := j.group() == j.pid; {
	case a.OwnGroup != nil && *a.OwnGroup && !leads:
		return fmt.Sprintf("%s (pid %d) should lead a process group of its own, but is in group %d", j.name, j.pid, j.group())
	case a.OwnGroup != nil && !*a.OwnGroup && leads:
		return fmt.Sprintf("%s should not lead a process group, but does", j.name)
	case peer != nil && j.group() != peer.group():
		return fmt.Sprintf("%s should be in the process group of %s (%d), but is in group %d", j.name, peer.name, peer.group(), j.group())
	}
	return ""
}

func inheritanceFault(a *spec.Assertion, j *job) string {
	if args := j.report.Args; a.Args != nil && !slices.Equal(args, a.Args) {
		return fmt.Sprintf("%s should get the arguments %q, but got %.200q", j.name, a.Args, args[:min(len(args), 40)])
	}
	if a.Descriptors != nil && !slices.Equal(j.report.Descriptors, *a.Descriptors) {
		return fmt.Sprintf("%s should inherit the descriptors %v, but has %v", j.name, *a.Descriptors, j.report.Descriptors)
	}
	if a.Blocked == nil && a.Ignores == nil && a.Heeds == nil {
		return ""
	}
	if hasState(j.pid, spec.Ended) {
		return j.name + " has ended"
	}
	blocked, ignored := procfs.SignalSet(j.pid, "SigBlk"), procfs.SignalSet(j.pid, "SigIgn")
	for sig := spec.Signal(1); sig < 32; sig++ {
		isBlocked, isIgnored := blocked>>(sig-1)&1 == 1, ignored>>(sig-1)&1 == 1
		switch {
		case a.Blocked != nil && isBlocked && !slices.Contains(*a.Blocked, sig):
			return fmt.Sprintf("%s runs with %v blocked; the signal mask survives exec", j.name, sig)
		case a.Blocked != nil && !isBlocked && slices.Contains(*a.Blocked, sig):
			return fmt.Sprintf("%s should have %v blocked", j.name, sig)
		case isIgnored && slices.Contains(a.Heeds, sig):
			return fmt.Sprintf("%s runs with %v ignored; SIG_IGN survives exec", j.name, sig)
		case !isIgnored && slices.Contains(a.Ignores, sig):
			return fmt.Sprintf("%s should ignore %v, but does not", j.name, sig)
		}
	}
	return ""
}
