package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"gosh/messages"
)

// A choice is a flag with a few values, of which the first is the default.
type choice struct {
	value  *string
	values []string
}

func (c choice) String() string { return *c.value }

func (c choice) Type() string { return "string" }

func (c choice) Set(value string) error {
	*c.value = value
	if !slices.Contains(c.values, value) {
		return fmt.Errorf("did you mean %q? (it is one of %s)", messages.Nearest(value, c.values), strings.Join(c.values, ", "))
	}
	return nil
}

func choiceFlag(cmd *cobra.Command, value *string, name string, values []string, usage string) {
	*value = values[0]
	cmd.Flags().Var(choice{value, values}, name, usage+": "+strings.Join(values, ", "))
	cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}
