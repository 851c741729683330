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
	"gosh/dialects/wish"
	"gosh/messages"
)

type entry struct {
	name     string
	describe func() *shell.Dialect
}

// registry is constant data, and a start describes one dialect alone, so that
// more of them cost nothing. An assignment's editions stand together.
var registry = [...]entry{
	{"smash", smash.Dialect},
	{"smash-2026-27", smash.Winter2026},
	{"smash-2025-26", smash.Winter2025},
	{"smash-2025", smash.Spring2025},
	{"smash-2024", smash.Spring2024},
	{"tsh", tsh.Dialect},
	{"tsh-csapp", tsh.CSAPP},
	{"tsh-cmu", tsh.CMU},
	{"bsh", bsh.Dialect},
	{"smallsh", smallsh.Dialect},
	{"smallsh-2025", smallsh.Of2025},
	{"smallsh-classic", smallsh.Classic},
	{"myshell", myshell.Dialect},
	{"wish", wish.Dialect},
}

func (e entry) dialect() Dialect {
	d := e.describe()
	d.Name = e.name
	return Dialect{
		Name: d.Name, Assignment: d.Assignment, Term: d.Term, Summary: d.Summary,
		Program: d.Program, Helpers: d.Helpers, Flags: d.Flags, definition: d,
	}
}

// Options are what the command line asks of a shell.
type Options = shell.Options

// A Dialect is one course's shell, or one edition of it.
type Dialect struct {
	Name       string
	Assignment string // the same for all of its editions
	Term       string // when or where this one is set
	Summary    string
	Program    string   // what the course calls the executable
	Helpers    []string // the programs that the course's tests run beside it
	Flags      string   // the letters of its one-letter flags

	definition *shell.Dialect
}

// All returns every dialect.
func All() []Dialect {
	var all []Dialect
	for _, e := range registry {
		all = append(all, e.dialect())
	}
	return all
}

// Lookup returns the dialect of that name, if there is one.
func Lookup(name string) (Dialect, bool) {
	for _, e := range registry {
		if e.name == name {
			return e.dialect(), true
		}
	}
	return Dialect{}, false
}

// Find is Lookup with an error, which suggests the nearest name.
func Find(name string) (Dialect, error) {
	if d, found := Lookup(name); found {
		return d, nil
	}
	var names []string
	for _, e := range registry {
		names = append(names, e.name)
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
