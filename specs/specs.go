// Package specs tests shells against suites of cases: it is gosh check, record,
// grade and bundle. The suites for the built-in dialects are the YAML files in
// the folders here.
//
// It imports neither the kernel nor the dialects, so that the judge cannot share
// a bug with the reference. It runs gosh as it runs any other shell.
package specs

import (
	"fmt"
	"io"
	"slices"

	"gosh/specs/internal/runner"
	"gosh/specs/internal/warden"
)

// Role returns the part that the gosh binary plays under that name, or nil.
// A program that runs suites must call it first, with its own name.
func Role(name string) func() int {
	if name == warden.Name {
		return warden.Main
	}
	return nil
}

// Common is what every command here is told.
type Common struct {
	Suite    *Suite
	Dialect  string
	Messages string // a catalog for gosh, where it is the shell or the reference
	Run      string // chooses cases; see gosh check --help
	Limits

	Stdout, Stderr io.Writer
	Progress       io.Writer // a terminal for the progress bar, or nil
}

// Limits say how cases are run. A zero field takes its default.
type Limits = runner.Options

// newRunner starts a runner that hides the suite, and says what it cannot protect.
func (c Common) newRunner(warn bool, hide ...string) (*runner.Runner, error) {
	options := c.Limits
	options.Hide = slices.Concat(options.Hide, hide, c.Suite.files)
	r, err := runner.New(options)
	if err == nil && warn {
		for _, off := range r.Unprotected() {
			fmt.Fprintf(c.Stderr, "gosh: protection off: %s\n", off)
		}
	}
	return r, err
}
