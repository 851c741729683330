package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"gosh/dialects"
)

func dialectsCommand() *cobra.Command {
	var catalogOf string
	cmd := &cobra.Command{
		Use:     "dialects",
		Short:   "List the dialects, or print one's messages",
		Example: "  gosh dialects --messages tsh > ours.yaml    then edit it, and use --messages ours.yaml",
		Args:    operands(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if catalogOf == "" {
				listDialects(cmd.OutOrStdout())
				return nil
			}
			dialect, err := dialects.Find(catalogOf)
			if err != nil {
				return err
			}
			return dialect.PrintCatalog(cmd.OutOrStdout())
		},
	}
	cmd.Flags().StringVar(&catalogOf, "messages", "", "print the message catalog of dialect `D`")
	cmd.RegisterFlagCompletionFunc("messages", completeDialect)
	return cmd
}

// listDialects starts every line with a dialect's name, for scripts.
func listDialects(w io.Writer) {
	var last string
	for _, d := range dialects.All() {
		heading := d.Assignment
		if heading == last {
			heading = ""
		}
		last = d.Assignment
		fmt.Fprintf(w, "%-17s%-28s%-16s%s\n", d.Name, heading, d.Term, d.Summary)
	}
}

// chooseDialect takes the first name that is set, else GOSH_DIALECT.
func chooseDialect(names ...string) (dialects.Dialect, error) {
	name := cmp.Or(append(names, os.Getenv("GOSH_DIALECT"))...)
	if name == "" {
		return dialects.Dialect{}, errors.New(`which assignment? Give --dialect; "gosh dialects" lists them`)
	}
	return dialects.Find(name)
}

// siblingsOf lists the other editions of a dialect's assignment.
func siblingsOf(name string) (siblings []string) {
	own, _ := dialects.Find(name)
	for _, d := range dialects.All() {
		if d.Program == own.Program && d.Name != name {
			siblings = append(siblings, d.Name)
		}
	}
	return siblings
}
