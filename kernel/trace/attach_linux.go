//go:build amd64 || arm64

package trace

import (
	"errors"
	"fmt"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// The tracer's end of the line to the process that started it.
const handshakeFD = 3

// StartTracer runs this program again with those arguments, to call Follow, and
// returns once the calling thread, which must be the first, is traced.
func StartTracer(argv []string) error {
	line, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return err
	}
	defer unix.Close(line[0])
	self, _ := os.Executable()
	// As a sibling it cannot turn up in the shell's waitpid. As the leader of a
	// session it is beyond the terminal's signals.
	attributes := &syscall.ProcAttr{
		Env: append(os.Environ(), "GOMAXPROCS=1"), Files: []uintptr{2, 2, 2, uintptr(line[1])},
		Sys: &syscall.SysProcAttr{Setsid: true, Cloneflags: unix.CLONE_PARENT},
	}
	tracer, err := syscall.ForkExec(self, argv, attributes)
	if err == unix.EINVAL { // process 1 has no siblings
		attributes.Sys.Cloneflags = 0
		tracer, err = syscall.ForkExec(self, argv, attributes)
	}
	unix.Close(line[1])
	if err != nil {
		return fmt.Errorf("cannot start the tracer: %w", err)
	}
	unix.Prctl(unix.PR_SET_PTRACER, uintptr(tracer), 0, 0, 0) // Yama would allow only an ancestor
	unix.Sendto(line[0], []byte{1}, unix.MSG_NOSIGNAL, nil)
	if !heard(line[0]) {
		return ErrTold
	}
	return nil
}

func heard(fd int) bool {
	for {
		if n, err := unix.Read(fd, make([]byte, 1)); err != unix.EINTR {
			return n == 1
		}
	}
}

func (s Session) attach() error {
	const options = unix.PTRACE_O_TRACESYSGOOD | unix.PTRACE_O_TRACEEXEC | unix.PTRACE_O_TRACEEXIT |
		unix.PTRACE_O_TRACEFORK | unix.PTRACE_O_TRACEVFORK | unix.PTRACE_O_TRACECLONE
	if !heard(handshakeFD) {
		return errors.New("only gosh trace itself starts a tracer")
	}
	if err := request(unix.PTRACE_SEIZE, s.PID, 0, options); err != nil {
		return fmt.Errorf("tracing needs ptrace, which is forbidden here (%w): by the host, or because a debugger has this process already", err)
	}
	unix.Write(handshakeFD, []byte{1})
	return unix.Close(handshakeFD)
}

func request(what, thread int, address, data uintptr) error {
	if _, _, errno := unix.Syscall6(unix.SYS_PTRACE, uintptr(what), uintptr(thread), address, data, 0, 0); errno != 0 {
		return errno
	}
	return nil
}
