package smash

import (
	"strconv"
	"time"

	"gosh/dialects/internal/shell"
	"gosh/kernel"
)

// withoutTimeouts takes each "timeout N" off the front of a stage and returns the
// limits. One with bad arguments stays, for the builtin of that name to refuse.
func (st stage) withoutTimeouts() (stage, []time.Duration) {
	var limits []time.Duration
	for {
		name, rest := cutWord(st.text)
		if name != "timeout" {
			return st, limits
		}
		duration, command := cutWord(rest)
		if first, _ := cutWord(command); !shell.Digits(duration) || first == "" {
			return st, limits
		}
		_, rest = cutWord(st.whole)
		_, st.whole = cutWord(rest)
		st.text = command
		// Too large a number comes back as the largest, which is 68 years.
		if seconds, _ := strconv.ParseInt(duration, 10, 32); seconds > 0 {
			limits = append(limits, time.Duration(seconds)*time.Second)
		}
	}
}

// timeUp answers an alarm. job is nil if there is nothing to kill.
func (s *smash) timeUp(job *kernel.Job) {
	s.Stdout.Say("got_alarm")
	if job != nil && job.State != kernel.Done && s.succeeds(s.Kernel.Kill(job)) {
		s.Stdout.Say("timed_out", shell.JobFields(job)...)
	}
}
