// Package warden plays one case against one shell. It runs as a process of its
// own, the parent of the shell and the heir of all that the shell leaves behind,
// so that it can see every descendant and end each by its id.
//
// It has one thread and one way to wait (watch_linux.go): look at the output,
// the helpers and /proc until something holds or the time is up.
package warden

import (
	"time"

	"gosh/specs/internal/play/sandbox"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// Name is the program name under which the gosh binary is a warden.
const Name = "gosh-warden"

// A Task is what a warden reads, as JSON, from its standard input. It gives up
// when that input is closed.
type Task struct {
	Case    spec.Case
	Shell   []string
	Sandbox sandbox.Sandbox
	User    int
	Bin     string // the folder with gosh and the helpers
	Path    string // where else to look for programs
	Base    string // an empty folder, when there is no private /tmp
	// Folder, if set, is worked in instead of a fresh one.
	Folder   string
	Patience time.Duration // for each step
	Scale    float64       // stretches "within"

	Capture bool // return all the output, and leave judging it to the caller
	Record  bool // return the lines that came where others were expected
	Explain bool // the shell is gosh; put its explanation in the dialogue
}

// An Outcome is what a warden writes, as JSON, to its standard output.
type Outcome struct {
	Error    string // the case could not be run, through no fault of the shell
	Verdict  result.Verdict
	Failure  *result.Failure
	Dialogue []result.Turn
	Capture  *result.Capture
	Recorded map[int]spec.Lines // by the index of the step
}
