package kernel

import "golang.org/x/sys/unix"

// terminalFD is where the terminal is, if there is one.
const terminalFD = 0

type terminal struct {
	shellGroup int
	firstGroup int           // the shell's group, and the terminal's owner, at the start
	modes      *unix.Termios // the shell's
}

// claimTerminal makes the shell a group of its own and the terminal's owner.
// Without a controlling terminal on standard input it does nothing.
func (k *Kernel) claimTerminal() {
	if !k.awaitForeground() {
		return
	}
	modes, err := unix.IoctlGetTermios(terminalFD, getModes)
	if err != nil {
		return
	}
	// The shell will take the terminal back while it is in the background, and
	// that call raises SIGTTOU unless the signal is ignored or blocked.
	k.SetDisposition(unix.SIGTTOU, Ignore)
	t := &terminal{shellGroup: unix.Getpid(), firstGroup: unix.Getpgrp(), modes: modes}
	if t.firstGroup != t.shellGroup {
		err := unix.Setpgid(0, 0)
		k.Announce(Called{Op: OpSetpgid, Target: t.shellGroup, Group: t.shellGroup, Errno: errnoOf(err)})
	}
	k.terminal = t
	k.setOwner(t.shellGroup)
}

// awaitForeground stops a shell that was started in the background until its
// parent brings it forward. Taking the terminal at once would steal it.
func (k *Kernel) awaitForeground() bool {
	defer k.install(unix.SIGTTIN, k.signals.current[unix.SIGTTIN])
	k.install(unix.SIGTTIN, Default)
	for {
		owner, err := unix.IoctlGetInt(terminalFD, unix.TIOCGPGRP)
		if err != nil {
			return false
		}
		if int(int32(owner)) == unix.Getpgrp() {
			return true
		}
		// Reading nothing is enough to be sent SIGTTIN. It fails in an orphaned
		// group, which nobody would ever bring forward.
		switch _, err := unix.Read(terminalFD, nil); err {
		case nil:
			owner, _ = unix.IoctlGetInt(terminalFD, unix.TIOCGPGRP)
			if int(int32(owner)) != unix.Getpgrp() {
				return false // the read was let through, so we will never be stopped
			}
		case unix.EINTR:
			k.collectSignals()
		default:
			return false
		}
	}
}

// giveTerminal hands the terminal to a job that is coming back, with the modes
// that it left: an editor expects to find raw mode as it set it.
func (k *Kernel) giveTerminal(job *Job) {
	if k.terminal == nil || job.State == Done {
		return
	}
	if job.modes != nil {
		k.setModes(job.modes, job.Group)
	}
	k.setOwner(job.Group)
}

// takeTerminal makes the shell the owner again and undoes the job's modes.
func (k *Kernel) takeTerminal(job *Job) {
	if k.terminal == nil {
		return
	}
	k.setOwner(k.terminal.shellGroup)
	job.modes, _ = unix.IoctlGetTermios(terminalFD, getModes)
	if job.modes != nil && *job.modes != *k.terminal.modes {
		k.setModes(k.terminal.modes, k.terminal.shellGroup)
	}
}

// makeTerminalBlock undoes a child's O_NONBLOCK. All share that flag, and the next
// program to read the terminal would fail with EAGAIN.
func (k *Kernel) makeTerminalBlock() {
	if k.onTerminal {
		unix.SetNonblock(terminalFD, false)
	}
}

// releaseTerminal leaves the terminal to whoever had it, who may be a program
// that knows nothing of job control and would not take it back.
func (k *Kernel) releaseTerminal() {
	t := k.terminal
	if t == nil {
		return
	}
	k.terminal = nil
	// If the shell was itself sent to the background, the terminal is not its to give.
	owner, _ := unix.IoctlGetInt(terminalFD, unix.TIOCGPGRP)
	owner = int(int32(owner))
	if owner != t.shellGroup && !k.hasGroup(owner) {
		return
	}
	k.setModes(t.modes, t.shellGroup)
	k.setOwner(t.firstGroup)
	unix.Setpgid(0, t.firstGroup)
}

func (k *Kernel) hasGroup(group int) bool {
	for _, p := range k.processes {
		if p.Job.Group == group {
			return true
		}
	}
	return false
}

func (k *Kernel) setOwner(group int) {
	err := unix.IoctlSetPointerInt(terminalFD, unix.TIOCSPGRP, group)
	k.Announce(Called{Op: OpTcsetpgrp, FD: terminalFD, Group: group, Errno: errnoOf(err)})
}

func (k *Kernel) setModes(modes *unix.Termios, whose int) {
	err := unix.IoctlSetTermios(terminalFD, setModesAfterDrain, modes)
	for err == unix.EINTR {
		err = unix.IoctlSetTermios(terminalFD, setModesAfterDrain, modes)
	}
	k.Announce(Called{Op: OpTcsetattr, FD: terminalFD, Group: whose, Errno: errnoOf(err)})
}
