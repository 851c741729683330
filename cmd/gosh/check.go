package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"gosh/specs"
)

func checkCommand() *cobra.Command {
	var f suiteFlags
	var check specs.Check
	var list, exitZero, debug bool
	cmd := &cobra.Command{
		Use:   "check [flags] [SHELL [ARG...]]",
		Short: "Test a shell against its assignment",
		Long: `Test a shell against its assignment, and say what is wrong. Without SHELL, test
gosh itself. Without --dialect, go by SHELL's name. All after SHELL is SHELL's.

The exit status is 0 if no case failed, 1 if one did, and 2 if gosh could not
run them.`,
		Example: `  gosh check ./tsh                          test your tsh
  gosh check --run ctrl-z ./tsh             only the cases about Ctrl-Z
  gosh check --run ctrl-z --explain ./tsh   and your calls beside gosh's
  gosh check --dialect tsh --suite traces ./tsh
  gosh check --dialect smash python3 smash.py`,
		RunE: func(cmd *cobra.Command, shell []string) error {
			err := cmp.Or(refuseEmpty(cmd, "submission"), f.resolve(cmd, shell))
			check.Common, check.Build, check.Shell, check.Colour = f.Common, f.build, shell, wantsColour(os.Stdout)
			if err = cmp.Or(err, checkCombination(check)); err != nil {
				if check.Stdout = cmd.OutOrStdout(); slices.Contains(specs.Platforms(), check.Format) && !specs.SameFile(check.Output, f.suitePath) {
					check.Abandon(err)
				}
				return err
			}
			check.Again = f.again(cmd)
			testsItself := len(shell) == 0 && check.Submission == ""
			if testsItself && len(f.typed(cmd, "build", "starter")) > 0 && !list {
				return errors.New("--build and --starter need --submission; without it gosh would test itself")
			}
			if debug && testsItself {
				return errors.New("--debug needs a shell to debug")
			} else if debug {
				check.Debug = cmd.InOrStdin()
			}
			if f.suitePath == "" && f.coursePath == "" && f.Run == "" && f.Messages == "" && !slices.Contains(specs.Platforms(), check.Format) {
				check.Siblings = siblingsOf(f.Dialect)
			}
			warnOfLateFlags(cmd, shell)
			if list {
				return check.List()
			}
			if testsItself && f.Progress != nil {
				fmt.Fprintln(f.Stderr, "gosh: note: no shell was named, so gosh is testing itself")
			}
			err = conclude(check.Do, "interrupted")
			if exitZero && err == exitStatus(exitFailed) {
				return nil
			}
			return err
		},
	}
	f.declare(cmd)
	f.declareLocal(cmd)
	f.declareBuild(cmd)
	flags := cmd.Flags()
	flags.SetInterspersed(false)
	flags.BoolVar(&list, "list", false, "list the cases (id, points, basis, name) and run none")
	flags.IntVar(&check.Repeat, "repeat", 1, "run each case `N` times; it must pass them all")
	flags.BoolVar(&check.Explain, "explain", false, "show the shell's system calls beside gosh's; without SHELL, gosh's alone")
	flags.BoolVar(&check.All, "all", false, "show every failure, and not only the first three causes")
	flags.BoolVar(&debug, "debug", false, "stop the first failure where it goes wrong, for a debugger")
	choiceFlag(cmd, &check.Format, "format", specs.Formats(), "the report's format")
	flags.StringVar(&check.Output, "output", "", "write the report to `FILE`, again after each case")
	flags.StringVar(&check.Submission, "submission", "", "build and test the folder, archive or source file at `PATH`")
	flags.DurationVar(&check.Deadline, "deadline", 0, "fail the cases that have not ended after `TIME`, such as 25s")
	flags.StringVar(&check.Problem, "problem", specs.DefaultProblem, "the problem's `NAME` in --format autolab")
	flags.BoolVar(&exitZero, "exit-zero", false, "exit 0 even if a case failed, as grading platforms want")
	return cmd
}

// again returns the start of a command that runs a case again, or nil if nobody else has the suite.
func (f *suiteFlags) again(cmd *cobra.Command) []string {
	flags := f.typed(cmd, "course", "suite", "messages", "time-scale", "isolation", "expose", "max-processes", "max-memory")
	switch checker := os.Getenv("GOSH_CHECKER"); {
	case checker != "": // a kit's script, which gives the flags itself
		return []string{checker}
	case f.suitePath == "-":
		return nil
	case slices.Contains(f.followed, "dialect"):
		return append([]string{"gosh", "check"}, flags...)
	}
	return append([]string{"gosh", "check", "--dialect", f.Dialect}, flags...)
}

// warnOfLateFlags tells of a flag of check's that has gone to the shell.
func warnOfLateFlags(cmd *cobra.Command, shell []string) {
	for _, word := range shell {
		flag, _, _ := strings.Cut(word, "=")
		name, isLong := strings.CutPrefix(flag, "--")
		if isLong && cmd.Flags().Lookup(name) != nil && cmd.Root().Flags().Lookup(name) == nil {
			fmt.Fprintf(cmd.ErrOrStderr(), "gosh: warning: %s goes to %s; gosh's own flags come before the shell\n", flag, shell[0])
		}
	}
}

var errNegativeDeadline = errors.New("--deadline may not be negative")

func checkCombination(c specs.Check) error {
	switch _, err := os.Stat(c.Submission); {
	case c.Repeat < 1:
		return errors.New("--repeat must be at least 1")
	case c.Deadline < 0:
		return errNegativeDeadline
	case c.Submission != "" && len(c.Shell) > 0:
		return errors.New("give either SHELL or --submission")
	case c.Submission != "" && err != nil:
		return fmt.Errorf("%s: %w", c.Submission, errors.Unwrap(err))
	}
	return checkProblemName(c.Problem)
}

func checkProblemName(name string) error {
	if strings.Contains(name, ":") {
		return errors.New("--problem: Autolab allows no colon in a problem's name")
	}
	return nil
}
