package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"gosh/dialects"
)

func linkCommand() *cobra.Command {
	var name, coursePath, catalog string
	var force bool
	cmd := &cobra.Command{
		Use:   "link --dialect D DIR",
		Short: "Put a dialect's shell and its helper programs in a folder",
		Long: `Put the shell in DIR under the name that the course uses, with the programs that
the course's tests run beside it, so that the course's own driver can run it.`,
		Example: "  gosh link --dialect tsh-csapp ref    then run ref/tsh",
		Args:    operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			course, err := loadCourse(coursePath)
			if err != nil {
				return err
			}
			followCourse(cmd, course)
			dialect, err := chooseDialect(name)
			dialect.Program = cmp.Or(course.Build.Program, dialect.Program)
			if _, taken := os.Lstat(filepath.Join(args[0], "hold")); taken != nil || editionOf(filepath.Join(args[0], "hold")) != "" {
				dialect.Helpers = append(slices.Clip(dialect.Helpers), "hold") // for playing a case by hand
			}
			if err == nil {
				err = link(dialect, catalog, args[0], force)
			}
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "%s: %s\n", args[0], strings.Join(append([]string{dialect.Program}, dialect.Helpers...), ", "))
			}
			return err
		},
	}
	dialectFlag(cmd, &name, "the shell to put there")
	courseFlag(cmd, &coursePath)
	cmd.Flags().StringVar(&catalog, "messages", "", "give it the wording of the catalog `FILE`")
	cmd.Flags().BoolVar(&force, "force", false, "replace programs that are not gosh's")
	return cmd
}

func link(dialect dialects.Dialect, catalog, folder string, force bool) error {
	mark, err := markFor(dialect, catalog)
	if err != nil {
		return err
	}
	for _, name := range append([]string{dialect.Program}, dialect.Helpers...) {
		path := filepath.Join(folder, name)
		if _, err := os.Lstat(path); err == nil && !force && editionOf(path) == "" {
			return fmt.Errorf("%s exists and was not put there by gosh link; choose another folder, or replace it with --force", path)
		}
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return cannotWrite(folder, err)
	}
	shell := filepath.Join(folder, dialect.Program)
	os.Remove(shell) // it may be running, or be a link to something else
	program = append(program, mark...)
	if err := os.WriteFile(shell, program, 0o755); err != nil {
		return cannotWrite(shell, err)
	}
	for _, name := range dialect.Helpers {
		helper := filepath.Join(folder, name)
		os.Remove(helper)
		os.Mkdir(filepath.Dir(helper), 0o777) // a failure shows below
		if os.Link(shell, helper) == nil {
			continue
		}
		if err := os.WriteFile(helper, program, 0o755); err != nil {
			return cannotWrite(helper, err)
		}
	}
	return nil
}
