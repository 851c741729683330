package kernel

import (
	"errors"
	"io"

	"golang.org/x/sys/unix"
)

// ErrInterrupted ends a wait that the dialect has called off.
var ErrInterrupted = errors.New("interrupted")

// An Input is where a shell's lines come from.
type Input struct {
	fd     int
	lines  lines
	buffer [4096]byte // stdio's size, so a child finds as much left as under a C shell
}

// StandardInput reads descriptor 0.
func StandardInput() *Input { return &Input{fd: unix.Stdin} }

// TextInput reads a string.
func TextInput(text string) *Input {
	in := &Input{fd: none}
	in.lines.hadLF = true // a CR in an argument is no editor's line end
	in.lines.add([]byte(text))
	in.lines.add(nil)
	return in
}

// OpenScript reads a file, which children do not inherit.
func OpenScript(path string) (*Input, error) {
	fd, err := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0)
	for err == unix.EINTR {
		fd, err = unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0)
	}
	if err != nil {
		return nil, failed("open", path, err)
	}
	var info unix.Stat_t
	if unix.Fstat(fd, &info) == nil && info.Mode&unix.S_IFMT == unix.S_IFDIR {
		unix.Close(fd)
		return nil, failed("open", path, unix.EISDIR)
	}
	return &Input{fd: fd}, nil
}

// ReadLine handles events until a line has come, and returns it with its
// newline, if it has one. A signal sent before the line is handled before it.
//
// The error is io.EOF, ErrLineTooLong, ErrLineHasNUL, a failed read, or
// ErrInterrupted once cancelled holds; a half-read line is then dropped.
func (k *Kernel) ReadLine(in *Input, cancelled func() bool) (string, error) {
	k.awaitExecs()
	for {
		k.Poll()
		if cancelled() {
			in.lines.dropPartial()
			return "", ErrInterrupted
		}
		if line, err := in.lines.next(); line != "" || err != nil {
			return line, err
		}
		if in.lines.ended {
			return "", io.EOF
		}
		// Nothing reads unless a line is wanted, and only what poll has promised:
		// the rest is the foreground job's.
		if !k.sleep(unix.PollFd{Fd: int32(in.fd), Events: unix.POLLIN}) {
			continue
		}
		k.Poll()
		if cancelled() {
			continue // before the new bytes join a half line that is to be dropped
		}
		switch n, err := unix.Read(in.fd, in.buffer[:]); err {
		case nil:
			in.lines.add(in.buffer[:n])
		case unix.EINTR, unix.EAGAIN:
		case unix.EIO: // the terminal has hung up
			return "", io.EOF
		default:
			return "", failed("read", "", err)
		}
	}
}
