package specs

import (
	"fmt"

	"gosh/specs/internal/grade/submission"
)

// Build says how a submission becomes a program.
type Build struct {
	Program string // the executable's name
	Command string // "" for the suite's, else make
	Starter string // a folder of the course's files
}

// Check returns what is wrong with the starter files, if anything.
func (b Build) Check() error {
	if b.Starter == "" {
		return nil
	}
	if err := submission.CheckStarter(b.Starter); err != nil {
		return fmt.Errorf("--starter %s: %w", b.Starter, err)
	}
	return nil
}

func (b Build) recipe(suite *Suite) submission.Recipe {
	return submission.Recipe{Program: b.Program, Command: b.Command, Default: suite.suite.Build, Starter: b.Starter}
}
