package kernel

import (
	"syscall"
	"time"
)

// An Event is something that has happened. The types in this file and in traced.go are all
// there are.
type Event interface{ event() }

type isEvent struct{}

func (isEvent) event() {}

// SignalReceived is a signal that the policy catches.
type SignalReceived struct {
	isEvent
	Signal syscall.Signal
	Child  int // in a trace, the child that caught it; 0 for the shell
}

// JobChanged is a job that has stopped, ended or gone on.
type JobChanged struct {
	isEvent
	Job *Job
}

// StartFailed is a child that ended because a call before its program failed.
// It comes before the JobChanged for that end.
type StartFailed struct {
	isEvent
	Process *Process
	Err     *CallError
}

// LineRead is a line of input that is about to be run.
type LineRead struct {
	isEvent
	Line string
}

// BuiltinRun is a command that the shell carries out itself.
type BuiltinRun struct {
	isEvent
	Args []string
}

// JobPlanned is what a line became, before anything is started.
type JobPlanned struct {
	isEvent
	Pipeline Pipeline
}

// Forked is a new child. Upstream writes to its standard input, or is nil.
type Forked struct {
	isEvent
	Process, Upstream *Process
	Parent            int // in a trace, the child that forked; 0 for the shell
}

// Op names a call that sets up a process.
type Op string

// The calls reported by [Called], with the fields that each one fills.
const (
	OpFork      Op = "fork"      // only when it fails; see Forked
	OpPipe      Op = "pipe"      // FD is the read end and Target the write end
	OpSetpgid   Op = "setpgid"   // Target is the process; Group
	OpTcsetpgrp Op = "tcsetpgrp" // FD, Group
	OpTcsetattr Op = "tcsetattr" // FD; Group is whose modes they are
	OpOpen      Op = "open"      // Path, Flags; FD is the result
	OpDup2      Op = "dup2"      // FD, Target
	OpDup       Op = "dup"       // FD; Target is the result. Only in a trace
	OpClose     Op = "close"     // FD; Path is not empty if it is known to be no pipe
	OpExec      Op = "execve"    // Path, Args
	OpChdir     Op = "chdir"     // Path
)

// Called is a system call made by the shell, or by a child before its exec.
type Called struct {
	isEvent
	Child      int // the child that made it, or 0 for the shell
	Op         Op
	FD, Target int
	Group      int
	Path       string
	Flags      int
	Args       []string
	Errno      syscall.Errno // 0 on success
	Upstream   int           // in a trace, the child that writes to a pipe which has become the input
}

// SignalSent is a kill(2) by the shell. A negative Target is a process group.
type SignalSent struct {
	isEvent
	Target int
	Signal syscall.Signal
	Errno  syscall.Errno
	Child  int // in a trace, the child that sent it; 0 for the shell
}

// Reaped is what wait reported of one child; see its State and Status.
type Reaped struct {
	isEvent
	Process *Process
}

// TimerSet is a timer that has been started.
type TimerSet struct {
	isEvent
	After time.Duration
}

// TimerExpired is a timer whose time is up.
type TimerExpired struct{ isEvent }

// ShellEnded is the last event. Signal is 0 when the shell exits with Status.
type ShellEnded struct {
	isEvent
	Status int
	Signal syscall.Signal
	Where  string // in a trace, the function that the signal ended it in
}
