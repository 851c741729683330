package warden

import (
	"os"
	"time"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/play/procfs"
)

func (w *warden) checkLimits() error {
	tasks, memory := 0, int64(0)
	for _, p := range w.scan() {
		tasks, memory = tasks+p.Threads, memory+p.Resident
	}
	if tasks > w.Sandbox.Processes {
		return failf("the shell started too many processes: more than %d at once", w.Sandbox.Processes)
	}
	if memory > w.Sandbox.Memory+int64(tasks)<<20 { // each counts its shared libraries again
		return failf("the shell used too much memory: more than %d MiB", w.Sandbox.Memory>>20)
	}
	return nil
}

func (w *warden) reap() {
	for {
		var status unix.WaitStatus
		pid, _ := unix.Wait4(-1, &status, unix.WNOHANG|unix.WUNTRACED|unix.WALL, nil)
		if pid <= 0 {
			return
		}
		if w.tracedStop(pid, status) || pid != w.shell.pid {
			continue
		}
		w.shell.status, w.shell.stopped, w.shell.ended = status, status.Stopped(), !status.Stopped()
	}
}

func (w *warden) scan() []procfs.Process {
	family := w.family.Scan()
	for _, p := range family {
		if w.Capture && p.Threads > 1 {
			for _, id := range procfs.ThreadIDs(p.PID) {
				w.seen[id] = false
			}
		}
		w.seen[p.PID] = true
	}
	return family
}

func (w *warden) quiet(family []procfs.Process) bool {
	for _, p := range family {
		if !p.Resting() {
			return false
		}
	}
	return true
}

// endDescendants kills until wait says that there is no child left. As a
// subreaper the warden inherits every orphan, so none can slip away.
func (w *warden) endDescendants() {
	if w.Sandbox.Namespaces && os.Getpid() == 1 {
		return // Linux ends the whole namespace with its first process
	}
	for giveUp := time.Now().Add(20 * time.Second); time.Now().Before(giveUp); {
		family := new(procfs.Family).Scan()
		// Stop them all first, or each death would make room for another fork.
		for _, sig := range []unix.Signal{unix.SIGSTOP, unix.SIGKILL} {
			for _, p := range family {
				unix.Kill(p.PID, sig)
			}
		}
		for {
			pid, err := unix.Wait4(-1, nil, unix.WNOHANG|unix.WALL, nil)
			if err == unix.ECHILD {
				return
			}
			if pid <= 0 {
				break
			}
		}
		time.Sleep(2 * time.Millisecond)
	}
}
