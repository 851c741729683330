package kernel

import (
	"time"

	"golang.org/x/sys/unix"
)

// State is what a process or a job is doing.
type State int

// A job is Running while any of its processes is, and Done when all are.
const (
	Running State = iota
	Stopped
	Done
)

// A Process is one child of the shell.
type Process struct {
	PID     int
	Job     *Job
	Command Command
	State   State
	Status  unix.WaitStatus // the last that wait reported

	starting starter    // non-nil until the child has reached its program
	failure  *CallError // why it never did
}

// A Job is the processes that one line started.
type Job struct {
	ID        int // 0 until it is listed
	Line      string
	Group     int // 0 when it shares the shell's process group
	Processes []*Process
	State     State
	Status    unix.WaitStatus // of the process that stopped, or of the last stage
	Since     time.Time       // when it was last listed

	modes *unix.Termios // the terminal's modes when it last left the foreground
}

// PID returns the first process's id, which is also the id of a job's own group.
func (j *Job) PID() int {
	if len(j.Processes) == 0 {
		return 0
	}
	return j.Processes[0].PID
}

// update derives the job's state from its processes and reports a change.
func (j *Job) update() (changed bool) {
	state, status := Done, j.Status
	for _, p := range j.Processes {
		if p.State <= state {
			state, status = p.State, p.Status
		}
	}
	changed = state != j.State
	j.State, j.Status = state, status
	return changed
}
