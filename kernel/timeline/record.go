// Package timeline draws a kernel's events as one self-contained HTML page.
package timeline

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"gosh/kernel"
	"gosh/kernel/explain"
)

// Past either cap the page stops, and says how much it left out.
const (
	maxProcesses = 2000
	maxMoments   = 20000
)

// A Recorder keeps what the page will show.
type Recorder struct {
	title   string
	shell   int
	start   time.Time
	moments []time.Duration // everything else refers to time by an index here
	lanes   []*lane
	byPID   map[int]*lane
	lines   []note // what was typed
	notes   []note // what happened to the shell itself
	signals []signal
	owners  []owner // of the terminal; empty if there is none
	story   []note

	full                       bool
	omittedLanes, omittedLines int
}

type note struct {
	at   int
	text string
}

type lane struct {
	pid, group int
	name       string
	upstream   *lane
	phases     []phase
	lastSent   syscall.Signal
}

type phase struct {
	at    int
	state kernel.State
	label string
}

type signal struct {
	at           int
	name         string
	targets      []*lane
	fromShell    bool
	fromTerminal bool // a key's signal, to the group that held the terminal
}

type owner struct{ at, group int }

// New returns a Recorder for the shell that is this process.
func New(title string) *Recorder {
	group, err := unix.IoctlGetInt(unix.Stdin, unix.TIOCGPGRP)
	return NewFor(os.Getpid(), title, err == nil && int(int32(group)) == unix.Getpgrp())
}

// NewFor returns a Recorder for the shell with that pid, which may hold a terminal.
func NewFor(shell int, title string, holdsTerminal bool) *Recorder {
	r := &Recorder{title: title, shell: shell, start: time.Now(), byPID: map[int]*lane{}}
	r.now()
	if holdsTerminal {
		r.owners = []owner{{0, r.shell}}
	}
	return r
}

func (r *Recorder) now() int {
	r.moments = append(r.moments, time.Since(r.start))
	return len(r.moments) - 1
}

func (r *Recorder) latest() int { return len(r.moments) - 1 }

func (r *Recorder) tell(format string, values ...any) {
	r.story = append(r.story, note{r.latest(), fmt.Sprintf(format, values...)})
}

// Observe records one event.
func (r *Recorder) Observe(event kernel.Event) {
	_, forked := event.(kernel.Forked)
	r.full = r.full || len(r.moments) >= maxMoments || forked && len(r.lanes) >= maxProcesses
	if r.full {
		if _, typed := event.(kernel.LineRead); typed {
			r.omittedLines++
		} else if forked {
			r.omittedLanes++
		}
		return
	}
	switch e := event.(type) {
	case kernel.LineRead:
		if strings.TrimSpace(e.Line) != "" {
			r.lines = append(r.lines, note{r.now(), shorten(e.Line, 400)})
			r.tell("Typed: %s", shorten(e.Line, 400))
		}
	case kernel.Forked:
		r.forked(e)
	case kernel.Called:
		r.called(e)
	case kernel.Waited:
		if e.Process != nil {
			r.reaped(e.Process, e.HasStatus)
		}
	case kernel.SignalReceived:
		if e.Signal != unix.SIGCHLD && e.Child == 0 {
			r.note("caught " + explain.SignalName(e.Signal))
		}
	case kernel.SignalSent:
		r.sent(e)
	case kernel.Reaped:
		r.reaped(e.Process, true)
	case kernel.TimerSet:
		r.note("timer set: " + e.After.String())
	case kernel.TimerExpired:
		r.note("timer expired")
	case kernel.ShellEnded:
		if e.Signal != 0 {
			r.note("ended by " + explain.SignalName(e.Signal))
		} else {
			r.note(fmt.Sprintf("exit %d", e.Status))
		}
	}
}

func (r *Recorder) note(text string) {
	r.notes = append(r.notes, note{r.now(), text})
	r.tell("The shell: %s.", text)
}

func (r *Recorder) forked(e kernel.Forked) {
	p := e.Process
	l := &lane{pid: p.PID, group: p.Job.Group, name: unnamed}
	if len(p.Command.Programs) > 0 {
		l.name = shorten(strings.Join(p.Command.Programs[0].Args, " "), 200)
	}
	l.phases = []phase{{r.now(), kernel.Running, "running"}}
	r.tell("Process %d starts: %s", l.pid, l.name)
	if e.Upstream != nil {
		l.upstream = r.byPID[e.Upstream.PID]
		r.tell("A pipe joins %d to %d.", e.Upstream.PID, l.pid)
	}
	r.lanes, r.byPID[l.pid] = append(r.lanes, l), l
}

// unnamed is a traced child, until its exec tells what it is for.
const unnamed = "a copy of the shell"

func (r *Recorder) called(e kernel.Called) {
	switch l := r.byPID[e.Child]; {
	case e.Op == kernel.OpExec && l != nil && l.name == unnamed:
		l.name = shorten(strings.Join(e.Args, " "), 200)
		r.tell("Process %d calls exec: %s", l.pid, l.name)
	case e.Errno != 0:
	case e.Op == kernel.OpTcsetpgrp:
		r.terminalGiven(e.Group)
	case e.Op == kernel.OpSetpgid && r.byPID[e.Target] != nil:
		r.byPID[e.Target].group = e.Group
	case e.Upstream != 0 && l != nil:
		l.upstream = r.byPID[e.Upstream]
		r.tell("A pipe joins %d to %d.", e.Upstream, l.pid)
	}
}

func (r *Recorder) holder() int {
	if len(r.owners) == 0 {
		return -1
	}
	return r.owners[len(r.owners)-1].group
}

func (r *Recorder) terminalGiven(group int) {
	ours := slices.ContainsFunc(r.lanes, func(l *lane) bool { return l.group == group })
	if group == r.holder() || group != r.shell && !ours {
		return
	}
	r.owners = append(r.owners, owner{r.now(), group})
	if ours {
		r.tell("Group %d gets the terminal.", group)
	} else {
		r.tell("The shell takes the terminal.")
	}
}

func (r *Recorder) sent(e kernel.SignalSent) {
	if e.Errno != 0 {
		return
	}
	s := signal{at: r.now(), name: explain.SignalName(e.Signal), fromShell: true}
	for _, l := range r.lanes {
		if l.last().state != kernel.Done && (l.pid == e.Target || l.group == -e.Target) {
			s.targets, l.lastSent = append(s.targets, l), e.Signal
			if e.Signal == unix.SIGCONT {
				l.enter(phase{s.at, kernel.Running, "running"})
			}
		}
	}
	r.signals = append(r.signals, s)
	if e.Target < 0 {
		r.tell("The shell sends %s to group %d.", s.name, -e.Target)
	} else {
		r.tell("The shell sends %s to process %d.", s.name, e.Target)
	}
}

func (r *Recorder) reaped(p *kernel.Process, hasStatus bool) {
	l := r.byPID[p.PID]
	if l == nil { // a traced shell may have inherited it
		return
	}
	var cause syscall.Signal
	label := "running"
	switch status := p.Status; {
	case !hasStatus:
		label = "reaped"
	case status.Exited():
		label = fmt.Sprintf("exit %d", status.ExitStatus())
	case status.Signaled():
		cause = status.Signal()
		label = "killed by " + explain.SignalName(cause)
	case status.Stopped():
		cause = status.StopSignal()
		label = "stopped"
	case l.last().state == kernel.Running:
		return // the SIGCONT has been drawn
	default:
		cause = unix.SIGCONT
	}
	if cause != 0 && cause != l.lastSent {
		r.foreignSignal(l, cause)
	} else {
		r.now()
	}
	l.lastSent = 0
	l.enter(phase{r.latest(), p.State, label})
	r.tell("Process %d: %s.", l.pid, label)
}

// foreignSignal records a signal known only from what wait said. The same one
// reported by several members of a group in a row is drawn once.
func (r *Recorder) foreignSignal(l *lane, sig syscall.Signal) {
	name := explain.SignalName(sig)
	if n := len(r.signals) - 1; n >= 0 && l.group != 0 {
		if s := &r.signals[n]; !s.fromShell && s.name == name && s.at == r.latest() && s.targets[0].group == l.group {
			s.targets = append(s.targets, l)
			return
		}
	}
	fromKey := sig == unix.SIGINT || sig == unix.SIGTSTP || sig == unix.SIGQUIT
	held := r.holder() == l.group || l.group == 0 && r.holder() == r.shell
	r.signals = append(r.signals, signal{at: r.now(), name: name, targets: []*lane{l}, fromTerminal: fromKey && held})
	r.tell("%s arrives, and not from the shell.", name)
}

func (l *lane) last() phase { return l.phases[len(l.phases)-1] }

func (l *lane) enter(p phase) {
	if p.state != l.last().state {
		l.phases = append(l.phases, p)
	}
}

// shorten also makes text safe to show: valid UTF-8, with no control characters.
func shorten(text string, most int) string {
	runes := []rune(text[:min(len(text), 4*most+4)])
	for i, r := range runes {
		if r < ' ' && r != '\t' {
			runes[i] = '\u2400' + r // its picture
		}
	}
	if len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return string(runes)
}
