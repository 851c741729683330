//go:build amd64 || arm64

package raw

import (
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Poll is poll(2); a negative timeout means none. It starts without telling the
// Go scheduler, which would wake two threads for every short command.
func Poll(fds []unix.PollFd, timeout time.Duration) error {
	const brief = 8 * time.Millisecond
	if timeout < 0 || timeout > brief {
		limit := unix.NsecToTimespec(int64(brief))
		ready, _, errno := unix.RawSyscall6(unix.SYS_PPOLL, uintptr(unsafe.Pointer(&fds[0])), uintptr(len(fds)), uintptr(unsafe.Pointer(&limit)), 0, 0, 0)
		if errno != 0 {
			return errno
		}
		if ready > 0 {
			return nil
		}
	}
	var limit *unix.Timespec
	if timeout >= 0 {
		if timeout > brief {
			timeout -= brief
		}
		limit = new(unix.NsecToTimespec(int64(timeout)))
	}
	_, err := unix.Ppoll(fds, limit, nil)
	return err
}
