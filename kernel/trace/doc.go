// Package trace follows any shell with ptrace, and tells what it does in the
// kernel's own events, so that package explain and package timeline can show it.
//
// The tracer is not the shell's parent. The shell keeps the pid, the parent and the
// terminal that it would have had, so job control works as it does without it.
// Each child is followed until its exec has worked, and no further.
package trace

import (
	"errors"

	"gosh/kernel"
)

// A Session is one shell to follow.
type Session struct {
	PID     int      // of a process that is about to exec the shell
	Args    []string // the shell's; a file among them may be its script
	Observe func(kernel.Event)
	// ChildFirst holds the shell after each fork, until the child has ended or sleeps.
	ChildFirst bool
	// Where describes the place of a stopped thread, and FunctionAt names a
	// function. Either may return "".
	Where      func(thread int) string
	FunctionAt func(pid int, address uint64) string
}

// ErrTold is a tracer that could not start, and has said why.
var ErrTold = errors.New("the tracer did not start")
