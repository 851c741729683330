package shell

import (
	"cmp"
	"errors"
	"syscall"

	"gosh/kernel"
	"gosh/messages"
)

// An Output is where messages go: a file, or the next stage of a pipeline.
type Output struct {
	session *Session
	file    kernel.File
	feed    *kernel.Feed // if set, file is not used
}

func (s *Session) fileOutput(file kernel.File) *Output { return &Output{session: s, file: file} }

// Say prints a message from the catalog as a line. One that has been re-worded
// to nothing prints nothing.
func (o *Output) Say(key string, fields ...messages.Field) {
	key = cmp.Or(o.session.dialect.OnlyMessage, key)
	if text := o.session.messages().Format(key, fields...); text != "" {
		o.Print(text + "\n")
	}
}

// Prompt prints a message with no newline, if the shell is interactive.
func (o *Output) Prompt(key string, fields ...messages.Field) {
	if o.session.Interactive {
		o.Put(key, fields...)
	}
}

// Put prints a message with no newline.
func (o *Output) Put(key string, fields ...messages.Field) {
	o.Print(o.session.messages().Format(key, fields...))
}

// ReportCall tells of a failed system call. A wait that was called off is no failure.
func (o *Output) ReportCall(err error) {
	if err != nil && err != kernel.ErrInterrupted {
		o.Say("call_failed", o.session.name(), messages.Text("call", callName(err)), Reason(err))
	}
}

// Print writes text as it is.
func (o *Output) Print(text string) {
	if o.feed != nil {
		o.feed.Text = append(o.feed.Text, text...)
		return
	}
	o.checkWrite(o.session.Kernel.Write(o.file, text))
}

// Stream sends a feed of any size. It must be a builtin's last output.
func (o *Output) Stream(feed *kernel.Feed) {
	s := o.session
	if o.feed == nil {
		o.checkWrite(s.Kernel.Copy(o.file, feed, s.Interrupted))
		return
	}
	if s.Kernel.Prime(feed, s.Interrupted) == nil {
		feed.Text = append(o.feed.Text, feed.Text...)
		*o.feed = *feed
	}
}

func (o *Output) checkWrite(err error) {
	s := o.session
	if err == nil || err == kernel.ErrInterrupted {
		return
	}
	// Nobody reads the shell any more. In C, SIGPIPE would end it here.
	if errors.Is(err, syscall.EPIPE) && o.file <= kernel.Stderr {
		s.Exit(128 + int(syscall.SIGPIPE))
	}
	if !s.writeFailed { // once a line, and the report may fail too
		s.writeFailed = true
		s.Stderr.ReportCall(err)
	}
}
