package judge

import (
	"fmt"
	"time"

	"gosh/specs/internal/tell/result"
)

// A Stall is a wait that came to nothing.
type Stall struct {
	Fate   Fate
	Waited time.Duration // 0 if nothing was left to wait for
	Busy   bool          // the shell was using the processor
}

// Stalled puts the cause of a stall before what was missing.
func Stalled(s Stall, missing *result.Failure) *result.Failure {
	f := *missing
	switch {
	case s.Fate.Halted() && !s.Fate.Expected:
		f.Message = fmt.Sprintf("the shell %v, and %s", s.Fate, f.Message)
	case s.Waited > 0:
		f.Message = fmt.Sprintf("timed out after %v: %s", s.Waited.Round(100*time.Millisecond), f.Message)
		if s.Busy {
			f.Message += "; the shell is busy, perhaps in an endless loop"
		}
	}
	return &f
}
