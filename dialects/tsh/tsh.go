// Package tsh is the "tiny shell" of the CS:APP shell lab, in two editions.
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

// Dialect is the edition of the implementation guide.
func Dialect() *shell.Dialect {
	return joblab.Edition{
		Name: "tsh", Program: "tsh", Catalogs: []string{catalog},
		Summary: "the tiny shell with job control, searching PATH",
		Find:    kernel.Execvp, StayForStopped: true,
	}.Dialect()
}

// CSAPP is the textbook's edition.
func CSAPP() *shell.Dialect {
	return joblab.Edition{
		Name: "tsh-csapp", Program: "tsh", Catalogs: []string{catalog},
		Summary: "tsh as in the CS:APP shell lab, with no PATH search",
		Find:    kernel.Execve,
	}.Dialect()
}
