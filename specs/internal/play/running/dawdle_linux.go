package running

// Some courses link each shell with wrappers that pause at random, after a fork
// above all, to bring out races. A shell in such a pause is not yet at rest.

import (
	"time"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/play/ptrace"
)

// The wrappers pause for at most 0.1 s at a time.
const longerThanANap = 300 * time.Millisecond

// IsDawdle tells their pause from a shell's own sleep. CMU's lasts until a set time;
// the older fork.o's is for an odd number of microseconds, which nobody would write.
func IsDawdle(pid int, call string, args [6]uint64) bool {
	span, known := sleepSpan(pid, call, args)
	return call == "clock_nanosleep" && args[1]&unix.TIMER_ABSTIME != 0 ||
		known && time.Millisecond < span && span < longerThanANap && span%(50*time.Microsecond) != 0
}

// atWork has a process in such a pause count as running.
func (f *Family) atWork(p procfs.Process) procfs.Process {
	if !f.dawdles || p.State != 'S' || p.Threads != 1 {
		return p
	}
	number, args, asleep := procfs.SleepingCall(p.PID, p.PID)
	call := ptrace.CallName(number)
	span, known := sleepSpan(p.PID, call, args)
	justForked := known && span < longerThanANap && time.Since(f.lastFork) < longerThanANap           // a round number can come by chance
	if asleep && (justForked || IsDawdle(p.PID, call, args)) || !asleep && procfs.TellsCalls(p.PID) { // or it has just woken
		p.State = 'R'
	}
	return p
}

// LookAtShell is Scan for the shell alone.
func (c *Case) LookAtShell() (shell procfs.Process, alive bool) {
	shell, alive = procfs.Read(c.PID)
	return c.Family.atWork(shell), alive
}
