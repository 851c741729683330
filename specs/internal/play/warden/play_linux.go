package warden

import (
	"bytes"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

type input struct {
	fd    int
	ended bool
	ahead bool // a line was typed that the shell is not to read yet
}

func (w *warden) play() error {
	w.deadline, w.lastCheck = time.Now().Add(w.Patience), time.Now()
	if w.Folder == "" { // a build has no prompt to wait for
		if err := w.learnPrompt(); err != nil {
			return err
		}
	}
	w.lastTyped = time.Now()
	for i := range w.Case.Steps {
		w.step = &w.Case.Steps[i]
		w.deadline = time.Now().Add(w.patience())
		if err := w.take(i); err != nil {
			return err
		}
	}
	w.step, w.deadline = nil, time.Now().Add(w.Patience)
	return w.finish()
}

// learnPrompt takes what a shell prints before any input as its banner and its
// prompt. Only the cases about prompts then fail if those are wrong.
func (w *warden) learnPrompt() error {
	if _, err := w.settle(time.Duration(float64(spinAtStart) * w.Scale)); err != nil {
		return err
	}
	first := w.Case.Steps[0]
	if w.Case.Exact || w.Capture || w.Case.Script != nil || w.shell.ended || first.Expect != nil || first.Prompt != nil {
		return nil
	}
	for _, s := range w.streams {
		if prompt := s.data[bytes.LastIndexByte(s.data, '\n')+1:]; len(prompt) > 0 {
			w.prompts = append([]string{string(prompt)}, w.prompts...)
		}
		s.cursor = len(s.data)
	}
	return nil
}

func (w *warden) take(index int) error {
	switch s := w.step; {
	case w.shell.ended && !w.shell.expected && !w.Capture && w.Case.Script == nil && (s.Type != nil || s.Close != ""):
		// Or a program that does nothing would pass every case about exiting.
		return failf("the shell %s before it was given this input", w.shell.fate())
	case s.Type != nil:
		return w.typeLine(s)
	case s.Send != nil:
		return w.send(*s.Send)
	case s.Press != "":
		return w.press(s.Press)
	case s.Close != "":
		return w.closeInput()
	case s.Signal != 0:
		return w.signal(s)
	case s.Expect != nil && w.Record:
		return w.record(index)
	case s.Expect != nil:
		return w.expect(s)
	case s.Prompt != nil:
		return w.expectPrompt(s)
	case s.Silent != "":
		return w.expectSilence(s.Silent)
	case s.Absent != nil:
		return w.expectAbsent(s)
	case s.Exit != "":
		return w.expectExit(s.Exit)
	case s.File != nil:
		return w.expectFile(s.File)
	case s.Assert != nil:
		return w.assert(s.Assert)
	case s.Await != "":
		return w.await(s)
	case s.Release != "", s.Tell != "":
		return w.order(s)
	}
	if w.step.AfterRead {
		if err := w.catchUp(); err != nil {
			return err
		}
	}
	return w.sleep(time.Duration(w.step.Sleep * float64(time.Second)))
}

// finish holds the shell to what goes without saying: it is still there, and
// has printed nothing more on the streams that the case looks at.
func (w *warden) finish() error {
	if err := w.catchUp(); err != nil {
		return err
	}
	mayExit := w.input.ended || w.Case.Script != nil
	if s := w.shell; !s.expected && (s.stopped || s.ended && (s.status.Signaled() || !mayExit)) {
		return failf("the shell %s", s.fate())
	}
	for _, s := range w.streams {
		if s.examined && !w.Case.ExtraOutput && !w.Record {
			if err := w.nothingLeft(s); err != nil {
				return err
			}
		}
	}
	return nil
}

// fill puts real pids into text that is to be typed.
func (w *warden) fill(text spec.Text) (string, error) {
	if w.Capture { // the courses' formats have no fields
		return string(text), nil
	}
	p, err := w.prepare(text)
	return p.Show(w.values), err
}

// prepare parses a pattern once the helpers whose pids it names have reported.
func (w *warden) prepare(text spec.Text) (pattern.Pattern, error) {
	p, err := pattern.Parse(string(text))
	for _, name := range p.Jobs() {
		if err == nil && w.startsHelper(name) {
			_, err = w.job(name)
		}
	}
	return p, err
}

func (w *warden) typeLine(s *spec.Step) error {
	if err := w.catchUp(); err != nil {
		return err
	}
	defer func() { w.input.ahead = s.Ahead }()
	send := func() error { return w.send(*s.Type + "\n") }
	if s.Race == "" && (s.Ahead || s.Times > 1 || w.input.ahead || w.Capture) {
		return send()
	}
	return w.steer(s.Race, send)
}

func (w *warden) send(source spec.Text) error {
	text, err := w.fill(source)
	if err != nil {
		return err
	}
	text = strings.Repeat(text, max(w.step.Times, 1))
	w.dialogue.add(result.Typed, text)
	w.lastTyped = time.Now()
	return w.write(text)
}

func (w *warden) write(text string) error {
	data := []byte(text)
	err := w.until(func() bool {
		n, err := unix.Write(w.input.fd, data)
		data = data[max(n, 0):]
		// With nobody to read it, a later step will say what is missing.
		return len(data) == 0 || err != nil && err != unix.EAGAIN && err != unix.EINTR
	})
	w.flushTerminal()
	return w.explain(err, "the shell did not read its input")
}

// flushTerminal makes the terminal act on what was written to it, which it
// otherwise does a moment later. Polling its other end waits for that.
func (w *warden) flushTerminal() {
	if w.Case.Terminal {
		unix.Poll([]unix.PollFd{{Fd: int32(w.terminal.slave), Events: unix.POLLIN}}, 0)
	}
}

func (w *warden) unread() int {
	fd := w.input.fd
	if w.Case.Terminal {
		fd = w.terminal.slave
	}
	count, _ := unix.IoctlGetUint32(fd, unix.TIOCINQ)
	return int(count)
}

func (w *warden) press(key spec.Key) error {
	if key == spec.CtrlD {
		return w.closeInput()
	}
	if err := w.catchUp(); err != nil {
		return err
	}
	var char string
	var sig unix.Signal
	switch key {
	case spec.CtrlC:
		char, sig = "\x03", unix.SIGINT
	case spec.CtrlZ:
		char, sig = "\x1a", unix.SIGTSTP
	case spec.CtrlBackslash:
		char, sig = "\x1c", unix.SIGQUIT
	}
	w.dialogue.act("presses %s", key)
	if w.Case.Terminal {
		return w.write(char)
	}
	if !w.shell.ended {
		unix.Kill(-w.shell.pid, sig) // as a terminal would: to the whole foreground group
	}
	return nil
}

func (w *warden) closeInput() error {
	w.dialogue.act("ends the input")
	if w.Case.Terminal {
		w.input.ended = true
		return w.write("\x04")
	}
	unix.Close(w.input.fd)
	w.input.fd, w.input.ended = none, true
	return nil
}

func (w *warden) signal(s *spec.Step) error {
	target := w.jobs["shell"]
	var err error
	if s.To != "" {
		target, err = w.job(s.To)
	}
	w.input.ahead = w.input.ahead || s.Unread
	if err == nil {
		err = w.catchUp()
	}
	if err != nil {
		return err
	}
	w.dialogue.act("sends %v to %s", s.Signal, target.name)
	for _, p := range w.scan() { // the pid of one that has ended may be a stranger's
		if p.PID == target.pid {
			unix.Kill(p.PID, syscall.Signal(s.Signal))
		}
	}
	if target.pid == w.shell.pid && syscall.Signal(s.Signal) == unix.SIGCONT {
		w.shell.stopped, w.shell.expected = false, false
	}
	return nil
}

// sleep lets real time pass, for a shell's own clocks and the courses' traces.
func (w *warden) sleep(duration time.Duration) error {
	if duration >= time.Second/2 {
		w.dialogue.act("waits %v", duration)
	}
	for end := time.Now().Add(duration); time.Now().Before(end) && !w.shell.ended; {
		if err := w.gather(min(time.Until(end), 100*time.Millisecond)); err != nil {
			return err
		}
	}
	return nil
}

func (w *warden) expectExit(wanted spec.Exit) error {
	if err := w.until(func() bool { return w.shell.ended || w.shell.stopped }); err != nil {
		return w.explain(err, "the shell did not exit")
	}
	status := w.shell.status
	var fits bool
	goal := "exit with status " + string(wanted)
	switch wanted {
	case spec.ExitAny:
		fits, goal = w.shell.ended, "end"
	case spec.ExitNormal:
		fits, goal = status.Exited(), "exit"
	case spec.ExitNonzero:
		fits, goal = status.Exited() && status.ExitStatus() != 0, "exit with a status other than 0"
	case spec.ExitStopped:
		fits, goal = w.shell.stopped, "stop"
	default:
		if sig := unix.SignalNum(string(wanted)); sig != 0 {
			fits, goal = status.Signaled() && status.Signal() == sig, "be ended by "+string(wanted)
		} else {
			number, _ := strconv.Atoi(string(wanted))
			fits = status.Exited() && status.ExitStatus() == number
		}
	}
	if !fits {
		return failf("the shell %s; it should %s", w.shell.fate(), goal)
	}
	w.shell.expected = true
	return nil
}
