package judge

import (
	"fmt"
	"time"

	"gosh/specs/internal/tell/result"
)

// A Stall is a wait that came to nothing.
type Stall struct {
	Fate      Fate
	Waited    time.Duration // 0 if nothing was left to wait for
	Frozen    bool          // nothing could have happened any more
	WaitingIn string        // the call that the shell slept in, if that is known
	Busy      bool          // the shell was using the processor
}

// Stalled puts the cause of a stall before what was missing.
func Stalled(s Stall, missing *result.Failure) *result.Failure {
	f := *missing
	switch {
	case s.Fate.Halted() && !s.Fate.Expected:
		f.Message = fmt.Sprintf("the shell %v, and %s", s.Fate, f.Message)
	case s.Frozen && !s.Fate.Halted():
		f.Message += "; the shell " + describeWait(s.WaitingIn)
	case s.Waited > 0:
		f.Message = fmt.Sprintf("timed out after %v: %s", s.Waited.Round(100*time.Millisecond), f.Message)
		if s.Busy {
			f.Message += "; the shell is busy, perhaps in an endless loop"
		}
	}
	return &f
}

func describeWait(call string) string {
	switch call {
	case "read":
		return "is waiting for its next line of input"
	case "pipe read":
		return "is stuck in read, on something other than its input"
	case "waitpid", "waitid":
		return "is stuck in " + call + ", for a child that is not going to change"
	case "pause", "sigsuspend":
		return "is stuck in " + call + ", for a signal that is not going to come"
	}
	return "is stuck in " + call
}
