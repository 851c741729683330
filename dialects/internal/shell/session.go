package shell

import (
	"errors"
	"os"
	"strings"

	"gosh/kernel"
	"gosh/messages"
)

// A Session is one run of a shell, as its dialect sees it.
type Session struct {
	Kernel         *kernel.Kernel
	Stdout, Stderr *Output
	// Interactive is true without a script or -c, even if the input is a pipe.
	Interactive bool
	// InterruptibleRead lets Interrupt abandon the line being read, and start
	// over on a fresh line.
	InterruptibleRead bool
	// Status is that of the last command, for the dialects that keep one.
	Status int

	dialect     *Dialect
	options     Options
	catalog     *messages.Catalog
	interrupted bool
	writeFailed bool
}

// messages parses the catalog on first use; most scripts never need it.
func (s *Session) messages() *messages.Catalog {
	if s.catalog == nil {
		s.catalog = s.dialect.Catalog()
	}
	return s.catalog
}

// Flag reports whether a one-letter flag was given.
func (s *Session) Flag(letter rune) bool { return strings.ContainsRune(s.options.Flags, letter) }

// Word returns a message that is part of another.
func (s *Session) Word(key string) string { return s.messages().Format(key) }

// Argv0 returns the name that the shell was called by.
func (s *Session) Argv0() string { return s.options.Argv0 }

// Subshell returns the program that is this shell again, for one line.
func (s *Session) Subshell(line string) kernel.Program {
	self, _ := os.Executable() // if that is unknown, the exec says so
	return kernel.Program{Path: self, Args: []string{s.dialect.Program, "--dialect", s.dialect.Name, "-c", line}}
}

// Exit ends the shell. It does not return.
func (s *Session) Exit(status int) { panic(exit{status}) }

// Interrupt calls off what a builtin is waiting for on the current line.
func (s *Session) Interrupt() { s.interrupted = true }

// Interrupted reports whether Interrupt was called during the current line.
func (s *Session) Interrupted() bool { return s.interrupted }

// Fail says a message on standard error and sets the status to 1.
func (s *Session) Fail(key string, fields ...messages.Field) {
	s.Stderr.Say(key, fields...)
	s.Status = 1
}

// ReportCall tells of a failed system call and sets the status to 1.
func (s *Session) ReportCall(err error) {
	s.Stderr.ReportCall(err)
	s.Status = 1
}

// Start starts a job, or reports why it cannot and returns nil.
func (s *Session) Start(pipeline kernel.Pipeline) *kernel.Job {
	job, err := s.Kernel.Start(pipeline)
	if err != nil {
		s.ReportCall(err)
	}
	return job
}

func (s *Session) name() messages.Field { return messages.Text("shell", s.dialect.Program) }

// JobFields adds a job's {jid}, {pid} and {line} to other fields.
func JobFields(job *kernel.Job, more ...messages.Field) []messages.Field {
	return append(more, messages.Number("jid", job.ID), messages.Number("pid", job.PID()), messages.Text("line", job.Line))
}

// Reason is the field {error}: C's words for a failed call's errno.
func Reason(err error) messages.Field { return messages.Text("error", messages.Strerror(err)) }

func callName(err error) string {
	if call, ok := errors.AsType[*kernel.CallError](err); ok {
		return call.Call
	}
	return ""
}
