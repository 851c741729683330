package kernel

import "golang.org/x/sys/unix"

// reap collects every change in the children. Signals are not queued, so one
// SIGCHLD may stand for many, and it loops until wait has no more to say.
func (k *Kernel) reap(expected *Job) {
	const changes = unix.WNOHANG | unix.WUNTRACED | unix.WCONTINUED
	// Asking for one pid is quick; asking for any child walks them all.
	if expected != nil && len(expected.Processes) == 1 && expected.State != Done {
		k.wait(expected.PID(), changes)
	}
	for k.wait(-1, changes) {
	}
}

// wait is the only place that takes a child's status, so none is lost or taken twice.
func (k *Kernel) wait(pid, options int) (reported bool) {
	var status unix.WaitStatus
	child, err := unix.Wait4(pid, &status, options, nil)
	for err == unix.EINTR {
		child, err = unix.Wait4(pid, &status, options, nil)
	}
	if child <= 0 {
		return false
	}
	// A child that is not in the map was inherited through exec.
	if p := k.processes[child]; p != nil {
		k.record(p, status)
	}
	return true
}

func (k *Kernel) record(p *Process, status unix.WaitStatus) {
	k.noteProgress(p)
	job := p.Job
	// Stopped twice in a row means that it went on in between, unseen.
	stoppedAgain := status.Stopped() && job.State == Stopped && len(job.Processes) == 1
	p.Status = status
	switch {
	case status.Stopped():
		p.State = Stopped
	case status.Continued():
		p.State = Running
	default:
		p.State = Done
		delete(k.processes, p.PID)
	}
	if k.Observed() {
		k.Announce(Reaped{Process: p})
	}
	if p.State == Done && p.failure != nil {
		k.emit(StartFailed{Process: p, Err: p.failure})
	}
	if job.update() || stoppedAgain {
		if job.State == Done {
			k.dropFeeds(job)
			if !k.policy.KeepDone {
				k.Forget(job)
			}
		}
		k.emit(JobChanged{Job: job})
	}
}
