package explain

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"gosh/kernel"
)

func (n *Narrator) describe(event kernel.Event) []step {
	switch e := event.(type) {
	case kernel.LineRead:
		return []step{{Kind: "line", Line: e.Line, Text: "read " + strconv.Quote(e.Line)}}
	case kernel.BuiltinRun:
		return []step{{Kind: "builtin", Args: e.Args, Text: "argv = " + cArray(e.Args), Why: "a builtin: the shell does it, with no fork"}}
	case kernel.JobPlanned:
		return describePlan(e.Pipeline)
	case kernel.Forked:
		return []step{{PID: e.Parent, Kind: "fork", Child: e.Process.PID, Text: fmt.Sprintf("fork() = %d", e.Process.PID), Why: "a child to run the program in"}}
	case kernel.Called:
		return []step{withError(n.describeCall(e), e.Errno)}
	case kernel.SignalReceived:
		s := step{PID: e.Child, Kind: "signal", Signal: SignalName(e.Signal), Text: "caught " + SignalName(e.Signal), Why: "the shell's handler runs"}
		if e.Signal == unix.SIGCHLD {
			s.Why = "some child has changed; wait says which"
		}
		return []step{s}
	case kernel.SignalSent:
		s := step{PID: e.Child, Kind: "kill", Target: e.Target, Signal: SignalName(e.Signal), Why: "to that process alone"}
		s.Text = fmt.Sprintf("kill(%d, %s)", e.Target, s.Signal)
		if e.Target == 0 {
			s.Why = "0 is the caller's own group, the caller too"
		} else if e.Target == -1 {
			s.Why = "-1 is every process that may be signalled"
		} else if e.Target < 0 {
			s.Group, s.Why = -e.Target, "a negative pid reaches the whole group"
		}
		return []step{withError(s, e.Errno)}
	case kernel.Reaped:
		return []step{describeWait("waitpid()", e.Process)}
	case kernel.JobChanged:
		name := "the job"
		if e.Job.ID != 0 {
			name = fmt.Sprintf("job [%d]", e.Job.ID)
		}
		state := stateName(e.Job.State)
		return []step{{Kind: "job", Job: e.Job.ID, Child: e.Job.PID(), Group: e.Job.Group, State: state, Line: e.Job.Line,
			Text: fmt.Sprintf("%s is %s: %q", name, state, e.Job.Line)}}
	case kernel.TimerSet:
		return []step{{Kind: "timer", Text: "timer set for " + e.After.String(), Why: "in C, alarm() for the nearest deadline"}}
	case kernel.TimerExpired:
		return []step{{Kind: "timeout", Text: "timer expired", Why: "in C, SIGALRM arrives"}}
	case kernel.ShellEnded:
		if e.Signal != 0 {
			return []step{{Kind: "exit", Signal: SignalName(e.Signal), Text: strings.TrimSuffix("ended by "+SignalName(e.Signal)+" in "+e.Where, " in ")}}
		}
		return []step{{Kind: "exit", Status: &e.Status, Text: fmt.Sprintf("exit(%d)", e.Status)}}
	}
	return describeTraced(event)
}

func describePlan(pipeline kernel.Pipeline) []step {
	var steps []step
	for i, command := range pipeline.Commands {
		if len(command.Programs) == 0 {
			continue
		}
		args := command.Programs[0].Args
		s := step{Kind: "argv", Args: args, Text: "argv = " + cArray(args), Why: "the line, split and expanded"}
		if len(pipeline.Commands) > 1 {
			s.Why = fmt.Sprintf("stage %d of %d", i+1, len(pipeline.Commands))
		}
		if pipeline.Background {
			s.Why += "; in the background"
		}
		steps = append(steps, s)
	}
	return steps
}

func (n *Narrator) describeCall(c kernel.Called) step {
	s := step{PID: c.Child, Kind: string(c.Op), Path: c.Path, Group: c.Group}
	switch c.Op {
	case kernel.OpFork:
		s.Text = "fork()"
	case kernel.OpPipe:
		s.Text = "pipe()"
		if c.Errno == 0 {
			s.FDs, s.Text = []int{c.FD, c.Target}, fmt.Sprintf("pipe() = {%d, %d}", c.FD, c.Target)
			s.Why = fmt.Sprintf("what is written to %d is read from %d", c.Target, c.FD)
		}
	case kernel.OpSetpgid:
		s.Target, s.Text = c.Target, fmt.Sprintf("setpgid(%d, %d)", c.Target, c.Group)
		s.Why = "joins the job's group"
		if c.Target == c.Group {
			s.Why = "a new group, so that it is signalled apart"
		}
	case kernel.OpTcsetpgrp:
		s.FDs, s.Text = []int{c.FD}, fmt.Sprintf("tcsetpgrp(%d, %d)", c.FD, c.Group)
		s.Why = "the job gets the terminal, Ctrl-C and Ctrl-Z"
		if c.Group == n.shell {
			s.Why = "the shell takes the terminal"
		} else if c.Group == n.firstGroup {
			s.Why = "the terminal goes back to its first owner"
		}
	case kernel.OpTcsetattr:
		s.FDs, s.Text, s.Why = []int{c.FD}, fmt.Sprintf("tcsetattr(%d, TCSADRAIN, &job_modes)", c.FD), "as the job left them"
		if c.Group == 0 {
			s.Text, s.Why = fmt.Sprintf("tcsetattr(%d, TCSADRAIN, &modes)", c.FD), "sets the terminal's modes"
		} else if c.Group == n.shell {
			s.Text, s.Why = fmt.Sprintf("tcsetattr(%d, TCSADRAIN, &shell_modes)", c.FD), "as they were at the start"
		}
	case kernel.OpOpen:
		s.Text = fmt.Sprintf("open(%q, %s)", c.Path, openFlags(c.Flags))
		if c.Errno == 0 {
			s.FDs, s.Text = []int{c.FD}, fmt.Sprintf("%s = %d", s.Text, c.FD)
		}
	case kernel.OpDup2, kernel.OpDup:
		s.FDs, s.Text = []int{c.FD, c.Target}, fmt.Sprintf("dup2(%d, %d)", c.FD, c.Target)
		if c.Op == kernel.OpDup {
			s.Text = strings.TrimSuffix(fmt.Sprintf("dup(%d) = %d", c.FD, max(c.Target, -1)), " = -1")
		}
		s.Why = fmt.Sprintf("%s is now a copy of %d", cmp.Or(map[int]string{0: "stdin", 1: "stdout", 2: "stderr"}[c.Target], strconv.Itoa(c.Target)), c.FD)
	case kernel.OpClose:
		s.FDs, s.Path, s.Text = []int{c.FD}, "", fmt.Sprintf("close(%d)", c.FD)
		if c.Path == "" {
			s.Why = "a stray pipe end would hold the pipe open"
		}
	case kernel.OpExec:
		s.Args, s.Text, s.Why = c.Args, fmt.Sprintf("execve(%q, %s)", c.Path, cArray(c.Args)), "the child becomes the program"
	case kernel.OpChdir:
		s.Text, s.Why = fmt.Sprintf("chdir(%q)", c.Path), "in a child it would not last"
	}
	return s
}

func describeWait(call string, p *kernel.Process) step {
	s := step{Kind: "wait", Child: p.PID, State: stateName(p.State), Why: "reaped, so no zombie is left"}
	var outcome string
	switch status := p.Status; {
	case status.Exited():
		s.Status = new(status.ExitStatus())
		outcome = fmt.Sprintf("WIFEXITED, status %d", *s.Status)
	case status.Signaled():
		s.Signal = SignalName(status.Signal())
		outcome = "WIFSIGNALED, " + s.Signal
	case status.Stopped():
		s.Signal, s.Why = SignalName(status.StopSignal()), "reported only with WUNTRACED"
		outcome = "WIFSTOPPED, " + s.Signal
	default:
		outcome, s.Why = "WIFCONTINUED", "reported only with WCONTINUED"
	}
	s.Text = fmt.Sprintf("%s = %d: %s", call, p.PID, outcome)
	return s
}

func withError(s step, errno syscall.Errno) step {
	if errno != 0 {
		s.Error = unix.ErrnoName(errno)
		s.Text, s.Why = s.Text+" = -1 "+s.Error, errno.Error()
	}
	return s
}

// SignalName returns a signal's name in C, or its number if it has none.
func SignalName(sig syscall.Signal) string {
	return cmp.Or(unix.SignalName(sig), strconv.Itoa(int(sig)))
}

func stateName(state kernel.State) string {
	return [...]string{kernel.Running: "running", kernel.Stopped: "stopped", kernel.Done: "done"}[state]
}

func openFlags(flags int) string {
	access := [...]string{"O_RDONLY", "O_WRONLY", "O_RDWR", "O_RDWR"}[flags&3]
	return strings.TrimSuffix(access+"|"+flagNames(flags, "", []flag{{unix.O_CREAT, "O_CREAT"}, {unix.O_EXCL, "O_EXCL"}, {unix.O_TRUNC, "O_TRUNC"}, {unix.O_APPEND, "O_APPEND"}}), "|")
}

func cArray(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = strconv.Quote(word)
	}
	return "{" + strings.Join(quoted, ", ") + "}"
}
