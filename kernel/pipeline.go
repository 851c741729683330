package kernel

import (
	"slices"

	"golang.org/x/sys/unix"
)

// startPipeline is Start for several stages, or for the background. Their
// children wait at gates: no stage runs until all exist. Otherwise a Ctrl-Z could
// stop the first and miss the last, and a failed fork would leave half a job done.
func (k *Kernel) startPipeline(pipeline Pipeline) (*Job, error) {
	job := &Job{Line: pipeline.Line}
	feeds, err := k.startStages(job, pipeline)
	if err != nil {
		for _, feed := range feeds {
			closeAll(feed.sink)
		}
		for _, command := range pipeline.Commands {
			command.Feed.Close()
		}
		k.abandon(job)
		return nil, err
	}
	k.feeds = append(k.feeds, feeds...)
	job.update()
	if job.State == Done { // it has builtins alone
		k.dropFeeds(job)
	}
	switch {
	case !pipeline.Background:
		k.awaitGates()
		k.giveTerminal(job)
		k.openGates()
	case !slices.ContainsFunc(job.Processes, mayRun):
		// A background job's gates stay shut until the shell next reads, so that its
		// output always follows the prompt. This one is bound to fail, and may do so now.
		k.awaitExecs()
	}
	return job, nil
}

func mayRun(p *Process) bool { return unix.Access(p.Command.Programs[0].Path, unix.X_OK) == nil }

func (k *Kernel) startStages(job *Job, pipeline Pipeline) (feeds []*transfer, err error) {
	var upstream *Process
	in := none
	for i, command := range pipeline.Commands {
		// Pipes are made one at a time, so any length needs three descriptors.
		pipe := [2]int{none, none}
		if i+1 < len(pipeline.Commands) {
			pipe, err = newPipe()
			k.Announce(Called{Op: OpPipe, FD: pipe[0], Target: pipe[1], Errno: errnoOf(err)})
			if err != nil {
				k.closePipeEnds(in)
				return feeds, failed("pipe", "", err)
			}
		}
		out := pipe[1]
		if len(command.Programs) > 0 {
			// The group outlives a leader that exits at once: nothing is reaped until
			// every stage has started, and a zombie still holds its group.
			s := setup{command: command, signals: pipeline.Signals, in: in, out: out, ownGroup: k.policy.OwnGroups, group: job.Group, gated: true}
			if pipe[0] != none {
				s.unused = append(s.unused, pipe[0])
			}
			for _, feed := range feeds {
				s.unused = append(s.unused, feed.sink)
			}
			upstream, err = k.startStage(job, upstream, &s)
		} else if upstream = nil; command.Feed != nil && out != none {
			feeds, out = append(feeds, newPipeTransfer(command.Feed, out, job)), none
		}
		// A reader sees end of file only when every copy of the write end is closed.
		k.closePipeEnds(in, out)
		in = pipe[0]
		if err != nil {
			k.closePipeEnds(in)
			return feeds, failed("fork", "", err)
		}
	}
	return feeds, nil
}

func (k *Kernel) startStage(job *Job, upstream *Process, s *setup) (*Process, error) {
	p, err := k.startProcess(job, upstream, s)
	if err == nil && s.ownGroup {
		// Both sides call setpgid, because either may run first, and the next
		// stage needs the group to exist.
		err := unix.Setpgid(p.PID, job.Group)
		k.Announce(Called{Op: OpSetpgid, Target: p.PID, Group: job.Group, Errno: errnoOf(err)})
	}
	return p, err
}

// pipeTarget returns the descriptor that goes to the next stage.
func (s *setup) pipeTarget() int {
	if s.command.PipeStderr {
		return unix.Stderr
	}
	return unix.Stdout
}

// abandon ends the stages of a pipeline that could not be completed.
func (k *Kernel) abandon(job *Job) {
	if len(job.Processes) == 0 {
		return
	}
	k.newborn = nil // they die at the gate, with nothing run
	handle := k.handle
	k.handle = func(Event) {} // the dialect never saw this job
	k.Kill(job)
	k.handle = handle
	k.takeTerminal(job)
}

func (k *Kernel) closePipeEnds(fds ...int) {
	for _, fd := range fds {
		if fd != none {
			closeAll(fd)
			k.Announce(Called{Op: OpClose, FD: fd})
		}
	}
}

func closeAll(fds ...int) {
	for _, fd := range fds {
		unix.Close(fd)
	}
}
