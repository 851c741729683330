// Package shell is what every dialect stands on: the description of a dialect,
// the session that it talks through, and the one read-run loop.
package shell

import (
	_ "embed"

	"gosh/kernel"
	"gosh/messages"
)

// A Dialect is one course's shell, or one edition of it.
type Dialect struct {
	Name       string // from the registry
	Assignment string
	Term       string
	Summary    string
	Program    string   // what the course calls the executable
	Helpers    []string // the programs that the course's tests run beside it
	Catalogs   []string // YAML; each adds to and replaces the one before
	Flags      string   // the letters of its one-letter flags
	Policy     kernel.Policy

	// MergeStderr makes standard error a copy of standard output at start-up.
	MergeStderr bool
	// OnlyMessage, if set, is the key that is said in place of every other.
	OnlyMessage string
	// BadFlag, if set, answers a letter that is not in Flags, and exits.
	BadFlag func(s *Session, letter rune)
	// New starts a shell. It may exit, as for -h.
	New func(*Session) Interpreter
}

// An Interpreter is a running shell's own part of the loop.
type Interpreter interface {
	// BeforeRead comes before each line is read: notices, then the prompt.
	BeforeRead()
	// Run carries out one line, given without its newline.
	Run(line string)
	// Handle reacts to a signal or to a change in a job, whenever it comes.
	Handle(kernel.Event)
	// EndOfInput returns the shell's exit status.
	EndOfInput() int
}

//go:embed messages.yaml
var commonCatalog string

// Catalog returns a dialect's own wording.
func (d *Dialect) Catalog() *messages.Catalog {
	sources := d.Catalogs
	if d.OnlyMessage == "" {
		sources = append([]string{commonCatalog}, sources...)
	}
	catalog, err := messages.Load(sources...)
	if err != nil {
		panic(err) // the files are embedded, and a test loads each
	}
	return catalog
}
