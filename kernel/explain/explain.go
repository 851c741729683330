// Package explain tells a kernel's events as the C calls that a student has to
// write, each with a few words of why.
package explain

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"syscall"
	"time"

	"gosh/kernel"
)

// Format is how steps are written.
type Format int

// Text and Colour write a line a step for people; JSON writes an object a line.
const (
	Text Format = iota
	Colour
	JSON
)

const jsonVersion = 1

// A step is one line of the explanation. docs/explain.md lists the JSON fields.
type step struct {
	Version      int      `json:"version"`
	Microseconds int64    `json:"time_us"`
	PID          int      `json:"pid"` // who did it
	Kind         string   `json:"kind"`
	Text         string   `json:"text"`
	Why          string   `json:"why,omitempty"`
	Child        int      `json:"child,omitempty"`
	Group        int      `json:"group,omitempty"`
	Target       int      `json:"target,omitempty"`
	FDs          []int    `json:"fds,omitempty"`
	Path         string   `json:"path,omitempty"`
	Args         []string `json:"args,omitempty"`
	Line         string   `json:"line,omitempty"`
	Signal       string   `json:"signal,omitempty"`
	Signals      []string `json:"signals,omitempty"`
	State        string   `json:"state,omitempty"`
	Status       *int     `json:"status,omitempty"`
	Job          int      `json:"job,omitempty"`
	Error        string   `json:"error,omitempty"`
}

// A Narrator writes each step as it happens.
type Narrator struct {
	out        io.Writer
	format     Format
	shell      int
	firstGroup int // the shell's process group when it started
	start      time.Time
	err        error
}

// New returns a Narrator for the shell that is this process.
func New(out io.Writer, format Format) *Narrator { return NewFor(os.Getpid(), out, format) }

// NewFor returns a Narrator for the shell with that pid.
func NewFor(shell int, out io.Writer, format Format) *Narrator {
	group, _ := syscall.Getpgid(shell)
	return &Narrator{out: out, format: format, shell: shell, firstGroup: group, start: time.Now()}
}

// Observe explains one event.
func (n *Narrator) Observe(event kernel.Event) {
	for _, s := range n.describe(event) {
		s.Version, s.Microseconds = jsonVersion, time.Since(n.start).Microseconds()
		if s.PID == 0 {
			s.PID = n.shell
		}
		if n.err == nil {
			n.err = n.write(s)
		}
	}
}

// Err returns the write error that cut the explanation short, if any.
func (n *Narrator) Err() error { return n.err }

func (n *Narrator) write(s step) error {
	if n.format == JSON {
		encoder := json.NewEncoder(n.out)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(s)
	}
	who := "shell"
	if s.PID != n.shell {
		who = strconv.Itoa(s.PID)
	}
	line := fmt.Sprintf("| %-7s %s", who, s.Text)
	if s.Why != "" {
		line = fmt.Sprintf("%-54s // %s", line, s.Why)
	}
	if n.format == Colour {
		line = "\x1b[36m" + line + "\x1b[0m"
	}
	_, err := io.WriteString(n.out, line+"\n")
	return err
}
