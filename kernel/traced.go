package kernel

import (
	"syscall"
	"time"
)

// These events come only from package trace. They are what a shell in C does, and
// the kernel has no need of. Child is the child that did it, or 0 for the shell.

// ActionSet is a sigaction. Handler is "SIG_DFL", "SIG_IGN" or a function's name.
type ActionSet struct {
	isEvent
	Child   int
	Signal  syscall.Signal
	Handler string
	Restart bool
	Errno   syscall.Errno
}

// MaskChanged is a sigprocmask. How is "SIG_BLOCK", "SIG_UNBLOCK" or "SIG_SETMASK".
type MaskChanged struct {
	isEvent
	Child   int
	How     string
	Signals []syscall.Signal
}

// Suspended is the start of a "sigsuspend" with its mask, a "pause" or a "sleep".
type Suspended struct {
	isEvent
	Child   int
	Call    string
	Signals []syscall.Signal
	For     time.Duration
}

// HandlerReturned ends what a [SignalReceived] began.
type HandlerReturned struct {
	isEvent
	Child  int
	Signal syscall.Signal
}

// Waited is a waitpid. It is told when it begins too, if it may block.
type Waited struct {
	isEvent
	Child           int
	Target, Options int
	Begins          bool
	Process         *Process // what it reported, or nil
	HasStatus       bool     // the caller asked for the status
	Errno           syscall.Errno
}

// ChildEnded is a child that exited before any exec had worked.
type ChildEnded struct {
	isEvent
	Child, Status int
}

// Repeated stands for more of what has just been told, as in a loop.
type Repeated struct{ isEvent }
