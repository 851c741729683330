package kernel

import (
	"slices"

	"golang.org/x/sys/unix"
)

// none stands for a descriptor that does not exist.
const none = -1

// failStatus is the exit status of a child that could not reach its program.
const failStatus = 1

// A setup is everything that a child does between fork and exec.
type setup struct {
	command  Command
	ownGroup bool
	group    int   // the group to join; 0 to lead a new one
	terminal bool  // make that group the terminal's owner
	in, out  int   // pipe ends, or none
	unused   []int // pipe ends that belong to other stages
	signals  Dispositions
	held     bool // wait to be released before going on to the program
}

// pipeTarget returns the descriptor that goes to the next stage.
func (s *setup) pipeTarget() int {
	if s.command.PipeStderr {
		return unix.Stderr
	}
	return unix.Stdout
}

// Start starts a pipeline and returns its job, not yet listed. A foreground job
// must then be given to Wait. A child whose redirection or exec fails is still
// a child, as in C; a [StartFailed] event follows.
//
// The error is a failed fork or pipe. Nothing of the job is then left.
func (k *Kernel) Start(pipeline Pipeline) (*Job, error) {
	if k.Observed() {
		k.Announce(JobPlanned{Pipeline: pipeline})
	}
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
	case pipeline.Background && slices.ContainsFunc(job.Processes, mayRun):
		// It stays held until the shell next reads, so that its output always
		// follows the prompt. One that is bound to fail may as well do so now.
	case !pipeline.Background && len(pipeline.Commands) == 1 && !k.Observed():
		// It is not held, and nothing depends on its exec until it is signalled.
		// Not waking for that is most of the difference in speed from dash.
	case !pipeline.Background && len(pipeline.Commands) > 1:
		k.awaitGates()
		k.giveTerminal(job)
		k.openGates()
	default:
		k.releaseHeld()
	}
	return job, nil
}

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
			s := setup{
				command: command, signals: pipeline.Signals, in: in, out: out,
				ownGroup: k.policy.OwnGroups, group: job.Group,
				// A lone child takes the terminal itself, or it could read too soon. For
				// a pipeline the shell does that, while every stage is still held.
				terminal: k.terminal != nil && !pipeline.Background && len(pipeline.Commands) == 1,
				// No stage runs until all exist. Otherwise a Ctrl-Z could stop the first
				// and miss the last, and a failed fork would leave half a job done.
				held: pipeline.Background || len(pipeline.Commands) > 1,
			}
			if pipe[0] != none {
				s.unused = append(s.unused, pipe[0])
			}
			for _, feed := range feeds {
				s.unused = append(s.unused, feed.sink)
			}
			upstream, err = k.startProcess(job, &s, upstream)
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

func (k *Kernel) startProcess(job *Job, s *setup, upstream *Process) (*Process, error) {
	pid, starting, err := k.fork(s)
	if !k.quieted {
		k.quieted = true
		quietRuntime(err == nil)
	}
	if err != nil {
		k.Announce(Called{Op: OpFork, Errno: errnoOf(err)})
		return nil, err
	}
	p := &Process{PID: pid, Job: job, Command: s.command, starting: starting}
	k.processes[pid] = p
	job.Processes = append(job.Processes, p)
	if s.ownGroup && job.Group == 0 {
		// The group outlives a leader that exits at once: nothing is reaped until
		// every stage has started, and a zombie still holds its group.
		job.Group = pid
	}
	if k.Observed() {
		k.Announce(Forked{Process: p, Upstream: upstream})
	}

	if s.ownGroup && s.held {
		// Both sides call setpgid, because either may run first, and the next
		// stage needs the group to exist. A lone child is waited for instead.
		err := unix.Setpgid(pid, job.Group)
		k.Announce(Called{Op: OpSetpgid, Target: pid, Group: job.Group, Errno: errnoOf(err)})
	}
	k.held = append(k.held, p)
	return p, nil
}

// abandon ends the stages of a pipeline that could not be completed.
func (k *Kernel) abandon(job *Job) {
	if len(job.Processes) == 0 {
		return
	}
	k.held = nil // they die at the gate, with nothing run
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
