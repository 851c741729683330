package explain

import (
	"fmt"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"gosh/kernel"
)

// describeTraced has the words for what only another shell does.
func describeTraced(event kernel.Event) []step {
	switch e := event.(type) {
	case kernel.ActionSet:
		return []step{withError(describeAction(e), e.Errno)}
	case kernel.MaskChanged:
		s := step{PID: e.Child, Kind: "sigprocmask", Signals: signalNames(e.Signals)}
		s.Text = fmt.Sprintf("sigprocmask(%s, {%s})", e.How, strings.Join(s.Signals, ", "))
		s.Why = map[string]string{"SIG_BLOCK": "these now wait; fork and exec keep that", "SIG_UNBLOCK": "one that has waited arrives now", "SIG_SETMASK": "only these are blocked now"}[e.How]
		return []step{s}
	case kernel.Suspended:
		s := step{PID: e.Child, Kind: e.Call, Signals: signalNames(e.Signals), Text: "pause()", Why: "sleeps until a handler has run"}
		if e.Call == "sigsuspend" {
			s.Text, s.Why = fmt.Sprintf("sigsuspend({%s})", strings.Join(s.Signals, ", ")), "sleeps with only these blocked"
		} else if e.Call == "sleep" {
			s.Text, s.Why = fmt.Sprintf("sleep(%g)", e.For.Seconds()), "a handler cuts it short"
		}
		return []step{s}
	case kernel.HandlerReturned:
		return []step{{PID: e.Child, Kind: "return", Signal: SignalName(e.Signal), Text: "the " + SignalName(e.Signal) + " handler returns"}}
	case kernel.Waited:
		return []step{withError(describeWaited(e), e.Errno)}
	case kernel.ChildEnded:
		return []step{{PID: e.Child, Kind: "exit", Status: &e.Status, Text: fmt.Sprintf("exit(%d)", e.Status)}}
	case kernel.Repeated:
		return []step{{Kind: "repeat", Text: "...", Why: "the same again, in a loop"}}
	}
	return nil // a StartFailed has been told as the call that failed
}

func describeAction(e kernel.ActionSet) step {
	s := step{PID: e.Child, Kind: "sigaction", Signal: SignalName(e.Signal), Why: "a call that it interrupts fails with EINTR"}
	action := e.Handler
	switch {
	case e.Handler == "SIG_IGN":
		s.Why = "ignored, and still so after exec"
	case e.Handler == "SIG_DFL":
		s.Why = "the default action"
	case e.Restart:
		action, s.Why = action+", SA_RESTART", "a read that it interrupts goes on"
	}
	s.Text = fmt.Sprintf("sigaction(%s, %s)", s.Signal, action)
	return s
}

func describeWaited(e kernel.Waited) step {
	call := fmt.Sprintf("waitpid(%d, %s)", e.Target, flagNames(e.Options, "0", []flag{{unix.WNOHANG, "WNOHANG"}, {unix.WUNTRACED, "WUNTRACED"}, {unix.WCONTINUED, "WCONTINUED"}}))
	s := step{Kind: "wait", Text: call}
	switch {
	case e.Begins:
		s.Kind, s.Text, s.Why = "waiting", call+" ...", "sleeps until a child has changed"
	case e.Process != nil && e.HasStatus:
		s = describeWait(call, e.Process)
	case e.Process != nil:
		s.Child, s.Text, s.Why = e.Process.PID, fmt.Sprintf("%s = %d", call, e.Process.PID), "the status was not asked for"
	case e.Errno == 0:
		s.Text, s.Why = call+" = 0", "no child has changed"
	}
	s.PID, s.Target = e.Child, e.Target
	return s
}

// signalNames keeps a full set short.
func signalNames(signals []syscall.Signal) (names []string) {
	if len(signals) > 20 {
		names = []string{"all"}
		for sig := syscall.Signal(1); sig < 32; sig++ {
			if !slices.Contains(signals, sig) && sig != unix.SIGKILL && sig != unix.SIGSTOP {
				names = append(names, "not "+SignalName(sig))
			}
		}
		return names
	}
	for _, sig := range signals {
		names = append(names, SignalName(sig))
	}
	return names
}

type flag struct {
	bit  int
	name string
}

func flagNames(value int, ifNone string, known []flag) string {
	var names []string
	for _, f := range known {
		if value&f.bit != 0 {
			names = append(names, f.name)
		}
	}
	if len(names) == 0 {
		return ifNone
	}
	return strings.Join(names, "|")
}
