// Package dialects lists the shells that gosh can be, and runs one.
//
// Each dialect is a package below this one, with its grammar, its builtins and
// its messages.yaml. What a dialect is, and the read-run loop that they all
// share, are in internal/shell.
package dialects

import (
	"fmt"
	"io"
	"strings"

	"gosh/dialects/bsh"
	"gosh/dialects/internal/shell"
	"gosh/dialects/myshell"
	"gosh/dialects/smallsh"
	"gosh/dialects/smash"
	"gosh/dialects/tsh"
	"gosh/messages"
)

func registry() []*shell.Dialect {
	return []*shell.Dialect{
		smash.Dialect(),
		tsh.Dialect(),
		tsh.CSAPP(),
		bsh.Dialect(),
		smallsh.Dialect(),
		smallsh.Classic(),
		myshell.Dialect(),
	}
}

// Options are what the command line asks of a shell.
type Options = shell.Options

// A Dialect is one course's shell, or one edition of it.
type Dialect struct {
	Name    string
	Summary string
	Program string   // what the course calls the executable
	Helpers []string // the programs that the course's tests run beside it
	Flags   string   // the letters of its one-letter flags

	definition *shell.Dialect
}

// All returns every dialect.
func All() []Dialect {
	var all []Dialect
	for _, d := range registry() {
		all = append(all, Dialect{d.Name, d.Summary, d.Program, d.Helpers, d.Flags, d})
	}
	return all
}

// Find returns the dialect of that name. The error suggests the nearest.
func Find(name string) (Dialect, error) {
	var names []string
	for _, d := range All() {
		if d.Name == name {
			return d, nil
		}
		names = append(names, d.Name)
	}
	return Dialect{}, fmt.Errorf("unknown dialect %q; did you mean %q? (there are %s)", name, messages.Nearest(name, names), strings.Join(names, ", "))
}

// Run makes this process the shell until it ends, and returns its exit status.
// The error is a reason why it could not start. It can be called only once.
func (d Dialect) Run(options Options) (int, error) { return shell.Run(d.definition, options) }

// CheckMessages returns the error that Run would for a catalog file.
func (d Dialect) CheckMessages(path string) error { return d.definition.Catalog().Override(path) }

// PrintCatalog writes the dialect's messages as a file for Options.Messages.
func (d Dialect) PrintCatalog(w io.Writer) error { return d.definition.Catalog().Print(w) }
