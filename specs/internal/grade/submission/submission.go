// Package submission turns what a student handed in into a program. It works on
// a copy, and never writes to the original.
package submission

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"gosh/specs/internal/play/runner"
	"gosh/specs/internal/tell/result"
)

// A Recipe says how an assignment is built.
type Recipe struct {
	Program string // the executable's name
	Command string // the user's; it wins over Default
	Default string // the suite's, for a submission with a makefile
	Starter string // a folder of the course's files, which fill in what is missing
}

// A Built is a submission that is ready to test, unless it has a Problem.
type Built struct {
	Shell   runner.Shell
	Problem *result.Problem
	Notes   []string // what had to be guessed
	Choices []string // the versions that it holds, if it is unclear which is meant
	folder  string
}

// Remove deletes the copy.
func (b Built) Remove() { runner.Remove(b.folder) }

// Build copies and builds a folder, an archive or a single source file. A fault
// of the submission is a Problem; the error is a fault of the host.
func Build(ctx context.Context, r *runner.Runner, source Source, recipe Recipe) (b Built, err error) {
	if b.folder, err = r.NewFolder(); err != nil {
		return b, err
	}
	// A makefile may name the program after its folder.
	top := filepath.Join(b.folder, filepath.Base(recipe.Program))
	if err := os.Mkdir(top, 0o755); err != nil {
		return b, err
	}
	l, err := prepare(source, top, recipe)
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EMFILE) {
		return b, err
	} else if err != nil {
		b.Problem = &result.Problem{Kind: result.Refused, Message: result.OneLine(strings.ReplaceAll(err.Error(), top+"/", ""))}
		unclear, isUnclear := errors.AsType[unclearError](err)
		if b.Choices = unclear.choices; isUnclear || errors.As(err, new(unreadableError)) {
			b.Problem.Kind = result.NeedsALook
		}
		return b, nil
	}
	if command := l.command(); command == "" {
		b.Problem = &result.Problem{Kind: result.BuildFailed, Message: result.OneLine("there is no makefile and no C or C++ source; it holds " + listOf(l.files))}
	} else {
		b.Shell, b.Problem, err = r.Build(ctx, b.folder, l.folder, "", command, l.builtProgram)
		if b.Problem != nil && strings.Contains(b.Problem.Output, "when making a PIE object") {
			l.note("it was linked with -no-pie, as an object file from an older compiler needs")
			b.Shell, b.Problem, err = r.Build(ctx, b.folder, l.folder, withoutPIE, command, l.builtProgram)
		}
	}
	for _, note := range l.notes[:min(len(l.notes), 10)] {
		b.Notes = append(b.Notes, result.Clip(result.OneLine(note), 300))
	}
	return b, err
}

// CheckStarter finds a fault in the course's files before it is charged to a student.
func CheckStarter(starter string) error {
	if info, err := os.Stat(starter); err != nil || !info.IsDir() {
		return errors.New("it is not a folder")
	}
	trial, err := os.MkdirTemp("", "gosh-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(trial)
	return unpack(Source{Path: starter}, trial, false)
}
