package smash

import (
	"syscall"

	"gosh/kernel"
)

// wait holds a job in the foreground until it ends or joins the list as stopped.
func (s *smash) wait(job *kernel.Job) {
	s.foreground = job
	for s.foreground == job && job.State != kernel.Done {
		s.Kernel.Wait(job, func() bool { return s.foreground != job })
		if job.State != kernel.Stopped || s.foreground != job {
			continue
		}
		if sig := job.Status.StopSignal(); sig == syscall.SIGTTIN || sig == syscall.SIGTTOU || !s.stoppedJobs {
			// It wanted the terminal, which smash never hands over, or there is no list of
			// stopped jobs. To the user it is still the foreground job, where the keys must find it.
			s.Kernel.WaitUntil(func() bool { return job.State != kernel.Stopped || s.foreground != job })
		} else {
			s.shelve(job)
		}
	}
	s.foreground = nil
	s.awaitStop(job)
}

// awaitStop holds the prompt back after Ctrl-Z until the job has really stopped.
// One in the middle of a vfork never does, so another key ends that wait.
func (s *smash) awaitStop(job *kernel.Job) {
	pressed := s.keyPresses
	s.Kernel.Wait(job, func() bool { return s.keyPresses != pressed || !s.shownStopped[job] })
}

func (s *smash) shelve(job *kernel.Job) {
	s.foreground, s.shownStopped[job] = nil, true
	s.Kernel.List(job)
}
