// Package tsh is the "tiny shell" of the CS:APP shell lab, in three editions.
// Its grammar and builtins are shared with bsh, in internal/joblab.
package tsh

import (
	_ "embed"

	"gosh/dialects/internal/joblab"
	"gosh/dialects/internal/shell"
	"gosh/kernel"
)

//go:embed messages.yaml
var catalog string

const assignment = "the tiny shell of CS:APP"

// Dialect is the edition of the implementation guide.
func Dialect() *shell.Dialect {
	return joblab.Edition{
		Assignment: assignment, Term: "the guide's", Program: "tsh", Catalogs: []string{catalog},
		Summary: "job control, searching PATH",
		Find:    kernel.Execvp, StayForStopped: true,
	}.Dialect()
}

// CSAPP is the textbook's edition.
func CSAPP() *shell.Dialect {
	return joblab.Edition{
		Assignment: assignment, Term: "the textbook's", Program: "tsh", Catalogs: []string{catalog},
		Summary: "job control, with no search",
		Find:    kernel.Execve,
	}.Dialect()
}

// CMU is the edition of its course 15-213.
func CMU() *shell.Dialect {
	return joblab.Edition{
		Assignment: assignment, Term: "CMU, from 2020", Program: "tsh", Catalogs: []string{catalog},
		Summary: "job control and redirection",
		Find:    kernel.Execve,
	}.AsAtCMU()
}
