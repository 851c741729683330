package kernel

import (
	"time"

	"golang.org/x/sys/unix"
)

// A File is a descriptor that the shell itself reads or writes.
type File int

// The shell's own output streams.
const (
	Stdout File = 1
	Stderr File = 2
)

// Close closes the file.
func (f File) Close() { unix.Close(int(f)) }

// Block makes a file from Open one that a program can be given.
func (f File) Block() { unix.SetNonblock(int(f), false) }

// IsTerminal reports whether the file is a terminal.
func (f File) IsTerminal() bool {
	_, err := unix.IoctlGetTermios(int(f), getModes)
	return err == nil
}

// Open opens a file for a builtin. It handles events while a FIFO lacks a
// reader, and gives up with ErrInterrupted once cancelled holds.
func (k *Kernel) Open(r Redirect, cancelled func() bool) (File, error) {
	for {
		// This description is the shell's alone, so it may be non-blocking.
		fd, err := unix.Open(r.Path, r.Flags|unix.O_CLOEXEC|unix.O_NONBLOCK|unix.O_NOCTTY, r.Perm)
		var info unix.Stat_t
		if err != unix.ENXIO || unix.Stat(r.Path, &info) != nil || info.Mode&unix.S_IFMT != unix.S_IFIFO {
			k.Announce(Called{Op: OpOpen, Path: r.Path, Flags: r.Flags, FD: fd, Errno: errnoOf(err)})
			return File(fd), failed("open", r.Path, err)
		}
		// No event tells a writer that a reader has come.
		retry := false
		k.schedule(20*time.Millisecond, func() { retry = true })
		k.WaitUntil(func() bool { return retry || cancelled() })
		if cancelled() {
			return none, ErrInterrupted
		}
	}
}

// Write writes all of text. No event is handled meanwhile, so one message is
// never cut by another.
func (k *Kernel) Write(f File, text string) error {
	for data := []byte(text); len(data) > 0; {
		n, err := unix.Write(int(f), data)
		data = data[max(n, 0):]
		if err != nil && err != unix.EINTR && err != unix.EAGAIN {
			return failed("write", "", err)
		}
		if len(data) > 0 {
			k.collectSignals()
		}
		if err == unix.EAGAIN {
			unix.Poll([]unix.PollFd{{Fd: int32(f), Events: unix.POLLOUT}}, -1)
		}
	}
	return nil
}

// MergeStderr makes standard error a copy of standard output, for children too.
func (k *Kernel) MergeStderr() {
	err := unix.Dup2(unix.Stdout, unix.Stderr)
	k.Announce(Called{Op: OpDup2, FD: unix.Stdout, Target: unix.Stderr, Errno: errnoOf(err)})
}

// Chdir changes the shell's working folder.
func (k *Kernel) Chdir(path string) error {
	err := unix.Chdir(path)
	k.Announce(Called{Op: OpChdir, Path: path, Errno: errnoOf(err)})
	return failed("chdir", path, err)
}

// CheckChdir fails as Chdir would, and changes nothing.
func (k *Kernel) CheckChdir(path string) error {
	return failed("chdir", path, unix.Access(path+"/.", unix.X_OK))
}

// Getcwd returns the working folder with no symbolic link in it.
func (k *Kernel) Getcwd() (string, error) {
	folder, err := unix.Getwd()
	return folder, failed("getcwd", "", err)
}
