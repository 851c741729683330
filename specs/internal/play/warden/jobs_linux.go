package warden

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/play/holdproto"
	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/read/spec"
)

// A job is a process that the case has a name for.
type job struct {
	name   string
	pid    int
	socket int // to a helper; none for any other process
	report holdproto.Report
}

func (w *warden) socketPath() string { return filepath.Join(w.Base, "hold.sock") }

func (w *warden) listen() (err error) {
	if w.listener, err = unix.Socket(unix.AF_UNIX, unix.SOCK_SEQPACKET|unix.SOCK_CLOEXEC|unix.SOCK_NONBLOCK, 0); err != nil {
		return err
	}
	if err := unix.Bind(w.listener, &unix.SockaddrUnix{Name: w.socketPath()}); err != nil {
		return fmt.Errorf("%s: %w; is TMPDIR too long?", w.socketPath(), err)
	}
	return cmp.Or(os.Chown(w.socketPath(), w.User, -1), unix.Listen(w.listener, 128))
}

// acceptHelpers takes the reports of helpers that have started. The pid comes
// from the kernel, not from the report.
func (w *warden) acceptHelpers() {
	for len(w.connecting) < w.Sandbox.Processes {
		socket, _, err := unix.Accept4(w.listener, unix.SOCK_CLOEXEC|unix.SOCK_NONBLOCK)
		if err != nil {
			break
		}
		w.connecting = append(w.connecting, socket)
	}
	w.connecting = slices.DeleteFunc(w.connecting, func(socket int) bool {
		packet := w.buffer[:]
		n, err := unix.Read(socket, packet)
		if err == unix.EAGAIN {
			return false
		}
		j := &job{socket: socket}
		peer, err := unix.GetsockoptUcred(socket, unix.SOL_SOCKET, unix.SO_PEERCRED)
		if err != nil || json.Unmarshal(packet[:max(n, 0)], &j.report) != nil || w.jobs[j.report.Name] != nil || !w.startsHelper(j.report.Name) {
			unix.Close(socket)
			return true
		}
		j.name, j.pid = j.report.Name, int(peer.Pid)
		w.name(j)
		return true
	})
}

func (w *warden) name(j *job) {
	w.jobs[j.name], w.values[j.name+".pid"] = j, strconv.Itoa(j.pid)
	w.dialogue.act("sees %s start, with pid %d", j.name, j.pid)
}

func (w *warden) startsHelper(name string) bool { return slices.Contains(w.Case.Holds, name) }

// job returns a named process, waiting for a helper to report if need be.
func (w *warden) job(name string) (*job, error) {
	if w.jobs[name] == nil {
		if err := w.until(func() bool { return w.jobs[name] != nil }); err != nil {
			return nil, w.explain(err, "\"hold %s\" was not started", name)
		}
	}
	return w.jobs[name], nil
}

// withChildren returns a job and the children that "--children" gave it.
func (w *warden) withChildren(name string) ([]*job, error) {
	var jobs []*job
	for member := name; member == name || w.startsHelper(member); member = fmt.Sprint(name, "_", len(jobs)) {
		j, err := w.job(member)
		if err != nil {
			return nil, err
		}
		jobs = append(jobs, j)
	}
	return jobs, nil
}

func (w *warden) await(s *spec.Step) error {
	if s.Command == "" {
		_, err := w.withChildren(s.Await)
		return err
	}
	err := w.until(func() bool {
		for _, p := range w.scan() {
			// A shell may have put the program's folder before its name, but "sh -c
			// sleep 9" is not yet the program.
			line := procfs.CommandLine(p.PID)
			program, _, _ := strings.Cut(line, " ")
			if named := w.nameOfPID(strconv.Itoa(p.PID)); named != "" && named != s.Await+".pid" {
				continue
			}
			if line == s.Command || strings.TrimPrefix(line, filepath.Dir(program)+"/") == s.Command {
				w.name(&job{name: s.Await, pid: p.PID, socket: none})
				return true
			}
		}
		return false
	})
	return w.explain(err, "%q was not started", s.Command)
}

// order is "tell" and "release". A release returns when the helper has ended.
func (w *warden) order(s *spec.Step) error {
	jobs, err := w.withChildren(s.Release + s.Tell)
	if err == nil {
		err = w.catchUp()
	}
	if err != nil {
		return err
	}
	order := holdproto.Order{Say: s.Say, Raw: s.Do == spec.MakeRaw, Copy: s.Do == spec.CopyInput, Read: s.Do == spec.ReadLine}
	if s.Tell != "" {
		w.dialogue.act("tells %s to %s", s.Tell, cmp.Or(s.Do, "print a line"))
		jobs[0].give(order)
		return nil
	}
	w.dialogue.act("lets %s exit with status %d", s.Release, s.Status)
	order.Exit = &s.Status
	for _, j := range slices.Backward(jobs) {
		if state := stateOf(j.pid); state != spec.Running {
			return failf("%s should be running, but is %s", j.name, describeState(state))
		}
		if j == jobs[0] {
			j.give(order)
		} else {
			j.give(holdproto.Order{Exit: new(0)})
		}
		if err := w.until(func() bool { return hasState(j.pid, spec.Ended) }); err != nil {
			return w.explain(err, "%s could not end; it is %s", j.name, describeState(stateOf(j.pid)))
		}
	}
	return nil
}

func (j *job) give(order holdproto.Order) {
	packet, _ := json.Marshal(order)
	unix.Sendto(j.socket, packet, unix.MSG_NOSIGNAL, nil)
}

// stateOf returns running, stopped, ended (a zombie) or reaped.
func stateOf(pid int) spec.State {
	switch p, exists := procfs.Read(pid); {
	case !exists || p.State == 'X':
		return spec.Reaped
	case p.Ended():
		return spec.Ended
	case p.State == 'T' && strings.Trim(p.ThreadStates(), "T") == "": // wait reports it only when every thread has stopped
		return spec.Stopped
	}
	return spec.Running
}

func hasState(pid int, wanted spec.State) bool {
	state := stateOf(pid)
	return state == wanted || wanted == spec.Ended && state == spec.Reaped
}

func describeState(state spec.State) string {
	switch state {
	case spec.Ended:
		return "a zombie: it has ended, and nobody has waited for it"
	case spec.Reaped:
		return "gone"
	}
	return string(state)
}
