package running

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/play/holdproto"
)

// A switchboard is the socket that helpers report to.
type switchboard struct {
	listener   int
	connecting []int // helpers that have not yet reported
}

func (s *Setup) socketPath() string { return filepath.Join(s.Base, "hold.sock") }

func (b *switchboard) listen(path string, user int) (err error) {
	if b.listener, err = unix.Socket(unix.AF_UNIX, unix.SOCK_SEQPACKET|unix.SOCK_CLOEXEC|unix.SOCK_NONBLOCK, 0); err != nil {
		return err
	}
	if err := unix.Bind(b.listener, &unix.SockaddrUnix{Name: path}); err != nil {
		return fmt.Errorf("%s: %w; is TMPDIR too long?", path, err)
	}
	return cmp.Or(os.Chown(path, user, -1), unix.Listen(b.listener, 128))
}

// answer returns the helpers that have newly reported, with at most that many
// kept waiting. The pid comes from the kernel, not from the report.
func (b *switchboard) answer(buffer []byte, most int) (reported []*Job) {
	for len(b.connecting) < most {
		socket, _, err := unix.Accept4(b.listener, unix.SOCK_CLOEXEC|unix.SOCK_NONBLOCK)
		if err != nil {
			break
		}
		b.connecting = append(b.connecting, socket)
	}
	b.connecting = slices.DeleteFunc(b.connecting, func(socket int) bool {
		n, err := unix.Read(socket, buffer)
		if err == unix.EAGAIN {
			return false
		}
		var report holdproto.Report
		peer, err := unix.GetsockoptUcred(socket, unix.SOL_SOCKET, unix.SO_PEERCRED)
		if err != nil || json.Unmarshal(buffer[:max(n, 0)], &report) != nil {
			unix.Close(socket)
		} else {
			reported = append(reported, &Job{Name: report.Name, PID: int(peer.Pid), socket: socket, report: report})
		}
		return true
	})
	return reported
}

// Give sends a helper an order.
func (j *Job) Give(order holdproto.Order) {
	packet, _ := json.Marshal(order)
	unix.Sendto(j.socket, packet, unix.MSG_NOSIGNAL, nil)
}
