//go:build amd64 || arm64

package trace

// Which calls about files are told. The loader and a language's runtime open
// dozens, so a file counts only if a line has named it, or it is being made.

import (
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"gosh/kernel"
)

// A pipe is one end of one, by the number of the pipe; 0 is any other file.
type pipe struct {
	number  int
	isInput bool
}

// input is what the shell has read of its commands.
type input struct {
	script  int    // the descriptor of one, or 0
	partial string // a line that has not ended
	recent  string // the lines that may be running
	pipes   int
}

func (f *follower) returnedForFile(t *thread) kernel.Event {
	c := t.call
	called := kernel.Called{Child: t.child, FD: c.arg(0), Errno: c.errno}
	switch c.number {
	case unix.SYS_READ:
		if t.child == 0 && c.arg(0) == f.input.script && c.result > 0 {
			f.read(t, string(t.bytesAt(c.args[1], min(c.result, 1<<16))))
		}
		return nil
	case unix.SYS_OPENAT:
		return f.opened(t, t.stringAt(c.args[1]), c.arg(2))
	case sysOpen:
		return f.opened(t, t.stringAt(c.args[0]), c.arg(1))
	case sysCreat:
		return f.opened(t, t.stringAt(c.args[0]), kernel.Truncate)
	case sysPipe, unix.SYS_PIPE2:
		called.Op, called.FD, called.Target = kernel.OpPipe, t.intAt(c.args[0]), t.intAt(c.args[0]+4)
		if f.input.pipes++; c.errno == 0 {
			t.files[called.FD], t.files[called.Target] = pipe{f.input.pipes, true}, pipe{f.input.pipes, false}
		}
	case sysDup2, unix.SYS_DUP3, unix.SYS_DUP:
		called.Op, called.Target = kernel.OpDup2, c.arg(1)
		if c.number == unix.SYS_DUP {
			called.Op, called.Target = kernel.OpDup, c.result
		}
		if end := t.files[called.FD]; c.errno == 0 {
			t.files[called.Target] = end
			if end.isInput && called.Target == unix.Stdin {
				called.Upstream = f.writers[end.number]
			} else if end.number != 0 && !end.isInput {
				f.writers[end.number] = t.child
			}
		}
	case unix.SYS_CLOSE:
		end, isKnown := t.files[called.FD]
		if delete(t.files, called.FD); !isKnown && called.FD > unix.Stderr {
			return nil
		}
		if called.Op = kernel.OpClose; end.number == 0 {
			called.Path = "a file"
		}
	case unix.SYS_CHDIR:
		called.Op, called.Path = kernel.OpChdir, t.stringAt(c.args[0])
	case unix.SYS_IOCTL:
		switch c.arg(1) {
		case unix.TIOCSPGRP:
			called.Op, called.Group = kernel.OpTcsetpgrp, t.intAt(c.args[2])
		case unix.TCSETS, unix.TCSETSW, unix.TCSETSF:
			called.Op = kernel.OpTcsetattr
		default:
			return nil
		}
	default:
		return nil
	}
	return called
}

func (f *follower) read(t *thread, text string) {
	in := &f.input
	in.recent = in.recent[max(len(in.recent)-1<<16, 0):] + text
	text, in.partial = in.partial+text, ""
	for line := range strings.Lines(text) {
		if whole, ended := strings.CutSuffix(line, "\n"); ended {
			f.tell(t, kernel.LineRead{Line: whole})
		} else {
			in.partial = line[:min(len(line), kernel.MaxLine)]
		}
	}
}

func (f *follower) opened(t *thread, path string, flags int) kernel.Event {
	c := t.call
	// An interpreter's own script is among the arguments too, and is told by its name.
	if f.input.recent == "" && len(f.Args) > 1 && path == f.Args[len(f.Args)-1] && c.errno == 0 && !isSource(path) {
		f.input.script = c.result
	}
	isNamed := slices.Contains(strings.FieldsFunc(f.input.recent, func(r rune) bool { return strings.ContainsRune(" \t\r\n<>&|", r) }), path)
	if !isNamed && (f.input.recent == "" || path != "/dev/null" && flags&unix.O_CREAT == 0 && (t.child == 0 || strings.HasPrefix(path, "/"))) {
		return nil
	}
	if c.errno == 0 {
		t.files[c.result] = pipe{}
	}
	return kernel.Called{Child: t.child, Op: kernel.OpOpen, Path: path, Flags: flags, FD: c.result, Errno: c.errno}
}

func isSource(path string) bool {
	return slices.ContainsFunc([]string{".py", ".rb", ".pl", ".js", ".jar", ".lua", ".php", ".yaml"}, func(ending string) bool { return strings.HasSuffix(path, ending) })
}
