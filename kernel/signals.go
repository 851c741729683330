package kernel

import (
	"os"
	"slices"
	"syscall"

	"golang.org/x/sys/unix"

	"gosh/kernel/internal/inherited"
	"gosh/kernel/internal/raw"
)

// A Disposition is what a process does on a signal.
type Disposition int

// Default and Ignore are SIG_DFL and SIG_IGN. Catch turns the signal into a
// [SignalReceived] event, and means Default in a child, as exec makes it.
const (
	Default Disposition = iota
	Ignore
	Catch

	drop    // caught for the kernel's sake; the dialect is not told
	tidyDie // caught, to tidy up before dying of it
)

// Dispositions gives some signals a disposition each.
type Dispositions map[syscall.Signal]Disposition

// keyboardSignals are those that the terminal sends to its foreground group.
var keyboardSignals = [...]syscall.Signal{unix.SIGINT, unix.SIGQUIT, unix.SIGTSTP}

// fatalSignals are the usual ways to end a shell from outside.
var fatalSignals = [...]syscall.Signal{unix.SIGHUP, unix.SIGINT, unix.SIGQUIT, unix.SIGTERM, unix.SIGALRM, unix.SIGUSR1, unix.SIGUSR2, unix.SIGABRT, unix.SIGXCPU}

type signalState struct {
	pipe        int // the handler writes each signal's number here
	atStart     [raw.LastSignal + 1]Disposition
	current     [raw.LastSignal + 1]Disposition
	maskAtStart uint64
	queue       []syscall.Signal // read from the pipe, not yet handled
}

func isRuntimeSignal(sig syscall.Signal) bool { return slices.Contains(raw.RuntimeSignals[:], sig) }

// openSignals takes Go's handlers away, so that the shell treats each signal
// as a C program would: SIGQUIT prints no trace, and SIGUSR1 is not swallowed.
func (k *Kernel) openSignals() error {
	pipe, err := newPipe()
	if err != nil {
		return failed("pipe", "", err)
	}
	unix.SetNonblock(pipe[0], true)
	unix.SetNonblock(pipe[1], true) // a handler must never wait
	k.signals.pipe, k.signals.maskAtStart = pipe[0], raw.BlockedMask()
	raw.DeliverTo(pipe[1])

	ignored := inherited.Ignored()
	for _, sig := range [...]syscall.Signal{unix.SIGHUP, unix.SIGINT, unix.SIGTSTP, unix.SIGTTIN, unix.SIGTTOU} {
		if raw.Ignored(sig) { // Go has left these as they came
			ignored |= 1 << (sig - 1)
		}
	}
	for sig := syscall.Signal(1); sig <= raw.LastSignal; sig++ {
		if ignored&(1<<(sig-1)) != 0 {
			k.signals.atStart[sig] = Ignore
		}
		if sig != unix.SIGKILL && sig != unix.SIGSTOP && !isRuntimeSignal(sig) {
			k.SetDisposition(sig, k.signals.atStart[sig])
		}
	}
	return nil
}

// SetDisposition changes what the shell does on a signal from now on.
func (k *Kernel) SetDisposition(sig syscall.Signal, disposition Disposition) {
	switch {
	case disposition == Catch:
	case sig == unix.SIGCHLD:
		disposition = drop // it wakes the reaper; ignored, it would discard statuses
	case sig == unix.SIGPIPE, sig == unix.SIGXFSZ:
		disposition = drop // a builtin's failed write must not end the shell
	case disposition == Default && k.needsTidying && slices.Contains(fatalSignals[:], sig):
		disposition = tidyDie
	}
	k.install(sig, disposition)
	if disposition == Ignore {
		// One that was caught a moment ago is now as unwanted as the next.
		k.collectSignals()
		k.signals.queue = slices.DeleteFunc(k.signals.queue, func(queued syscall.Signal) bool { return queued == sig })
	}
}

func (k *Kernel) install(sig syscall.Signal, disposition Disposition) {
	k.signals.current[sig] = disposition
	switch disposition {
	case Default:
		raw.Default(sig)
	case Ignore:
		raw.Ignore(sig)
	default:
		raw.Catch(sig)
	}
}

type signalReset struct {
	signal      syscall.Signal
	disposition Disposition
}

// childDispositions lists the signals that a child has to set, and to what.
func (k *Kernel) childDispositions(overrides Dispositions) []signalReset {
	wanted := k.signals.atStart
	for sig, disposition := range overrides {
		wanted[sig] = Default
		if disposition == Ignore {
			wanted[sig] = Ignore
		}
	}
	resets := make([]signalReset, 0, 10)
	for sig := syscall.Signal(1); sig <= raw.LastSignal; sig++ {
		discarded := k.policy.OwnGroups && slices.Contains(keyboardSignals[:], sig)
		if wanted[sig] != k.signals.current[sig] || discarded || isRuntimeSignal(sig) {
			resets = append(resets, signalReset{sig, wanted[sig]})
		}
	}
	return resets
}

// collectSignals moves signals from the pipe to the queue. A fatal one acts
// here, so that it also ends a shell that is blocked in a write.
func (k *Kernel) collectSignals() {
	var numbers [512]byte
	for {
		n, _ := unix.Read(k.signals.pipe, numbers[:])
		for _, number := range numbers[:max(n, 0)] {
			sig := syscall.Signal(number)
			if k.signals.current[sig] == tidyDie {
				k.dieOf(sig)
			}
			const mostQueued = 1 << 16 // past this they merge, as pending signals do
			if len(k.signals.queue) < mostQueued {
				k.signals.queue = append(k.signals.queue, sig)
			}
		}
		if n < len(numbers) {
			return
		}
	}
}

// dieOf ends the shell by the signal itself, so that its parent sees the truth.
func (k *Kernel) dieOf(sig syscall.Signal) {
	k.close(ShellEnded{Signal: sig})
	raw.Default(sig)
	unix.Kill(os.Getpid(), sig)
	os.Exit(128 + int(sig)) // process 1 of a namespace is immune
}

// Signal sends a signal to every process of a job: to its group, if it has one,
// which also reaches the children's children.
func (k *Kernel) Signal(job *Job, sig syscall.Signal) error {
	if job.State == Done {
		return failed("kill", "", unix.ESRCH) // the id may be somebody else's by now
	}
	// A new child may not be in its group yet, and would discard the signal.
	k.awaitExecs()
	var err error
	if job.Group != 0 {
		err = k.kill(-job.Group, sig)
	}
	for _, p := range job.Processes {
		if p.State == Done {
			continue
		}
		// A program may have left the group that it was given.
		if group, _ := unix.Getpgid(p.PID); group != job.Group {
			err = k.kill(p.PID, sig)
		}
	}
	return failed("kill", "", err)
}

func (k *Kernel) kill(target int, sig syscall.Signal) error {
	err := unix.Kill(target, sig)
	k.Announce(SignalSent{Target: target, Signal: sig, Errno: errnoOf(err)})
	return err
}
