package kernel

import "golang.org/x/sys/unix"

// Wait handles events until a foreground job has stopped or ended, and then
// takes the terminal back. It also gives up once cancelled, if not nil, holds.
func (k *Kernel) Wait(job *Job, cancelled func() bool) {
	k.reapFailedStarts()
	for job.State == Running && (cancelled == nil || !cancelled()) {
		k.sleep()
		k.dispatch(job)
	}
	k.takeTerminal(job)
	k.makeTerminalBlock()
}

// Resume sends a job SIGCONT. For the foreground it first gives the job the
// terminal, or the job could read it too soon and be stopped again; Wait must
// follow, even after an error.
func (k *Kernel) Resume(job *Job, foreground bool) error {
	if foreground {
		k.giveTerminal(job)
	}
	if err := k.Signal(job, unix.SIGCONT); err != nil {
		return err
	}
	// wait will say so too, but not before the caller looks.
	for _, p := range job.Processes {
		if p.State == Stopped {
			p.State = Running
		}
	}
	if job.update() {
		k.Announce(JobChanged{Job: job})
	}
	return nil
}

// Kill sends a job SIGKILL and returns when it has been reaped, so that the
// next command cannot see it.
func (k *Kernel) Kill(job *Job) error {
	if err := k.Signal(job, unix.SIGKILL); err != nil {
		return err
	}
	for _, p := range job.Processes {
		// Signalling a group succeeds even if one member is beyond our rights.
		if p.State != Done && unix.Kill(p.PID, 0) == nil {
			k.wait(p.PID, 0)
		}
	}
	return nil
}
