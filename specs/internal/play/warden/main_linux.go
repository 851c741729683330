package warden

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"time"

	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/play/sandbox"
	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

type warden struct {
	Task
	folder   string
	terminal terminal
	input    input
	streams  []*stream // standard output first
	dialogue dialogue
	buffer   [64 << 10]byte // for every read

	shell      shellState
	family     procfs.Family
	seen       map[int]bool // descendants; false for their other threads
	listener   int
	connecting []int // helpers that have not yet reported
	jobs       map[string]*job
	values     pattern.Values
	prompts    []string // skipped at the start of a line
	noise      []*regexp.Regexp
	traced     map[int]*tracee

	step      *spec.Step
	deadline  time.Time
	lastTyped time.Time
	lastCheck time.Time // of the limits
	recorded  map[int]spec.Lines
}

// A failure is a fault of the shell; a skip is a lack of the host. Any other
// error means that the case could not be run.
type (
	failure struct{ result.Failure }
	skip    struct{ reason string }
)

func (f *failure) Error() string { return f.Message }
func (s *skip) Error() string    { return s.reason }

func failf(format string, values ...any) error {
	return &failure{result.Failure{Message: fmt.Sprintf(format, values...)}}
}

// Main is the warden process, and returns its exit status.
func Main() int {
	runtime.LockOSThread() // ptrace and the shell's privileges belong to a thread
	w := &warden{seen: map[int]bool{}, jobs: map[string]*job{}, traced: map[int]*tracee{}, recorded: map[int]spec.Lines{}}
	if err := json.NewDecoder(os.Stdin).Decode(&w.Task); err != nil {
		fmt.Fprintln(os.Stderr, Name+": only gosh itself starts this:", err)
		return 2
	}
	sandbox.Guard(true)
	err := w.Sandbox.Enter(w.User)
	if err == nil {
		if err = w.start(); err == nil {
			err = w.play()
		}
	}
	// Limits are looked at only now and then, and a refused fork may end a shell sooner.
	if _, failed := errors.AsType[*failure](err); failed {
		err = cmp.Or(w.checkLimits(), err)
	}
	outcome := w.outcome(err)
	w.endDescendants()
	if json.NewEncoder(os.Stdout).Encode(outcome) != nil {
		return 2
	}
	return 0
}

func (w *warden) outcome(err error) Outcome {
	o := Outcome{Verdict: result.Passed, Recorded: w.recorded}
	if f, failed := errors.AsType[*failure](err); failed {
		o.Verdict, o.Failure = result.Failed, &f.Failure
		f.Message = result.OneLine(f.Message)
		if w.step != nil {
			f.Line = w.step.Line
		}
	} else if s, skipped := errors.AsType[*skip](err); skipped {
		o.Verdict, o.Failure = result.Skipped, &result.Failure{Message: s.reason}
	} else if err != nil {
		return Outcome{Error: err.Error()}
	}
	o.Dialogue = w.dialogue.turns(w.Capture || w.Explain)
	if w.Capture && w.shell.pid != 0 {
		o.Capture = w.capture()
	}
	return o
}

func (w *warden) capture() *result.Capture {
	c := &result.Capture{
		Stdout: w.streams[0].data, Folder: w.folder, Terminal: w.terminal.name,
		ShellPID: w.shell.pid, LastPID: procfs.LastPID(), Status: w.shell.status.ExitStatus(),
	}
	if stderr := w.stream(spec.Stderr); stderr != w.streams[0] {
		c.Stderr = stderr.data
	}
	for id, isProcess := range w.seen {
		if !isProcess {
			c.Threads = append(c.Threads, id)
		} else if id != w.shell.pid {
			c.Seen = append(c.Seen, id)
		}
	}
	return c
}
