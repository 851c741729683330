package kernel

// none stands for a descriptor that does not exist.
const none = -1

// failStatus is the exit status of a child that could not reach its program.
const failStatus = 1

// Start starts a pipeline and returns its job, not yet listed. A foreground job
// must then be given to Wait. A child whose redirection or exec fails is still
// a child, as in C; a [StartFailed] event follows.
//
// The error is a failed fork or pipe. Nothing of the job is then left.
func (k *Kernel) Start(pipeline Pipeline) (*Job, error) {
	if k.Observed() {
		k.Announce(JobPlanned{Pipeline: pipeline})
	}
	k.makeTerminalBlock()
	if !pipeline.isOneForegroundProgram() {
		return k.startPipeline(pipeline)
	}

	// The plain case: one fork here, and one wait in Wait.
	job := &Job{Line: pipeline.Line}
	_, err := k.startProcess(job, nil, &setup{
		command: pipeline.Commands[0], signals: pipeline.Signals, in: none, out: none,
		ownGroup: k.policy.OwnGroups,
		// The child takes the terminal itself, or it could read too soon.
		terminal: k.terminal != nil,
	})
	if err != nil {
		return nil, failed("fork", "", err)
	}
	// Nothing depends on the child's exec until it is signalled, and not waking for
	// it is what keeps a command as quick as dash's. Only an observer wants it now.
	if k.Observed() {
		k.awaitExecs()
	}
	return job, nil
}

// A setup is everything that a child does between fork and exec.
type setup struct {
	command  Command
	ownGroup bool
	group    int   // the group to join; 0 to lead a new one
	terminal bool  // make that group the terminal's owner
	in, out  int   // pipe ends, or none
	unused   []int // pipe ends that belong to other stages
	signals  Dispositions
	gated    bool // wait before going on to the program; see gates.go
}

// startProcess forks one child of a job. upstream writes to its input, or is nil.
func (k *Kernel) startProcess(job *Job, upstream *Process, s *setup) (*Process, error) {
	pid, starting, err := k.fork(s) // the child's half is planChild
	k.runtime.quiet(err == nil)
	if err != nil {
		k.Announce(Called{Op: OpFork, Errno: errnoOf(err)})
		return nil, err
	}
	p := &Process{PID: pid, Job: job, Command: s.command, starting: starting}
	k.processes[pid] = p
	k.newborn = append(k.newborn, p)
	job.Processes = append(job.Processes, p)
	if s.ownGroup && job.Group == 0 {
		job.Group = pid
	}
	if k.Observed() {
		k.Announce(Forked{Process: p, Upstream: upstream})
	}
	return p, nil
}
