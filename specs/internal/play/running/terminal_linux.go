package running

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"gosh/specs/internal/judge"
	"gosh/specs/internal/play/disposition"
)

// A Terminal is the case's controlling terminal. It has one also when it runs on
// pipes: ps lists only processes that do.
type Terminal struct {
	master, slave int
	name          string
	modes         unix.Termios // as the shell found them
}

func (t *Terminal) open(user int) error {
	master, slave, err := pty.Open()
	if err != nil {
		return fmt.Errorf("opening a terminal: %w", err)
	}
	defer master.Close()
	defer slave.Close()
	t.name = strings.TrimPrefix(slave.Name(), "/dev/")
	t.master, _ = unix.FcntlInt(master.Fd(), unix.F_DUPFD_CLOEXEC, 3)
	t.slave, _ = unix.FcntlInt(slave.Fd(), unix.F_DUPFD_CLOEXEC, 3)
	unix.SetNonblock(t.master, true)
	unix.Fchown(t.slave, user, -1)
	modes, err := unix.IoctlGetTermios(t.slave, unix.TCGETS)
	if err != nil {
		return err
	}
	// The output is the shell's alone: no echo, no added \r, nothing lost to Ctrl-C.
	modes.Lflag = modes.Lflag&^unix.ECHO | unix.NOFLSH
	modes.Oflag &^= unix.ONLCR
	t.modes = *modes
	if err := cmp.Or(unix.IoctlSetTermios(t.slave, unix.TCSETS, modes), unix.IoctlSetInt(t.slave, unix.TIOCSCTTY, 0)); err != nil {
		return fmt.Errorf("taking a terminal: %w", err)
	}
	return nil
}

// Look returns who owns the terminal, and its modes.
func (t *Terminal) Look() judge.Terminal {
	owner, _ := unix.IoctlGetUint32(t.master, unix.TIOCGPGRP)
	modes, err := unix.IoctlGetTermios(t.slave, unix.TCGETS)
	return judge.Terminal{Owner: int(owner), Raw: err == nil && modes.Lflag&unix.ICANON == 0, Initial: err == nil && *modes == t.modes}
}

// flush makes the terminal act on what was written to it, which it otherwise
// does a moment later. Polling its other end waits for that.
func (t *Terminal) flush() {
	unix.Poll([]unix.PollFd{{Fd: int32(t.slave), Events: unix.POLLIN}}, 0)
}

// RawModes returns the modes of a program that takes each key as it comes.
func (t *Terminal) RawModes() unix.Termios {
	modes := t.modes
	modes.Iflag &^= unix.ICRNL | unix.IXON
	modes.Oflag &^= unix.OPOST
	modes.Lflag &^= unix.ICANON | unix.ISIG | unix.IEXTEN
	return modes
}

// close gives the terminal up. Linux hangs up on its session's leader for that.
func (t *Terminal) close() {
	if t.name == "" {
		return
	}
	disposition.Ignore(unix.SIGHUP)
	unix.IoctlSetInt(t.slave, unix.TIOCNOTTY, 0) // closing it is not enough for gVisor
	closeAll(t.slave, t.master)
	disposition.Default(unix.SIGHUP)
}
