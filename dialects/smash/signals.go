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
		if sig := job.Status.StopSignal(); sig == syscall.SIGTTIN || sig == syscall.SIGTTOU {
			// It wanted the terminal, which smash never hands over. To the user it is
			// still the foreground job, so Ctrl-C and Ctrl-Z must find it there.
			s.Kernel.WaitUntil(func() bool { return job.State != kernel.Stopped || s.foreground != job })
		} else {
			s.shelve(job)
		}
	}
	s.foreground = nil
	// After Ctrl-Z the prompt waits until the job has really stopped. One in the
	// middle of a vfork never does, so another key ends that wait.
	keys := s.keys
	s.Kernel.Wait(job, func() bool { return s.keys != keys || !s.marked[job] })
}

func (s *smash) shelve(job *kernel.Job) {
	s.foreground, s.marked[job] = nil, true
	s.Kernel.List(job)
}

func (s *smash) Handle(event kernel.Event) {
	switch e := event.(type) {
	case kernel.SignalReceived:
		switch e.Signal {
		case syscall.SIGINT:
			s.ctrlC()
		case syscall.SIGTSTP:
			s.ctrlZ()
		case syscall.SIGALRM:
			s.timeUp(nil)
		}
	case kernel.StartFailed:
		s.Stderr.ReportCall(e.Err)
	case kernel.JobChanged:
		if e.Job.State == kernel.Done {
			delete(s.marked, e.Job)
		}
	}
}

// keyPressed returns the job that a key should hit, or nil.
func (s *smash) keyPressed() *kernel.Job {
	s.keys++
	if s.foreground == nil || s.foreground.State == kernel.Done {
		s.Interrupt()
		return nil
	}
	return s.foreground
}

func (s *smash) ctrlC() {
	s.Stdout.Say("got_ctrl_c")
	if job := s.keyPressed(); job != nil && s.succeeds(s.Kernel.Kill(job)) {
		s.foreground = nil
		s.Stdout.Say("process_killed", jobFields(job)...)
	}
}

func (s *smash) ctrlZ() {
	s.Stdout.Say("got_ctrl_z")
	if job := s.keyPressed(); job != nil && s.succeeds(s.Kernel.Signal(job, syscall.SIGSTOP)) {
		s.shelve(job)
		s.Stdout.Say("process_stopped", jobFields(job)...)
	}
}

func (s *smash) succeeds(err error) bool {
	s.Stderr.ReportCall(err)
	return err == nil
}
