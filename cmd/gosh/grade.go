package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"gosh/specs"
)

func gradeCommand() *cobra.Command {
	var f suiteFlags
	var grade specs.Grade
	var shard string
	cmd := &cobra.Command{
		Use:   "grade --dialect D --out DIR SUBMISSIONS",
		Short: "Build and test a whole class",
		Long: `Build and test each folder, archive or source file in the folder SUBMISSIONS.
DIR gets grades.csv, grades.json, report.html and each student's feedback.

Run it again to resume: only what is new or has changed is graded. The exit status
is 0 if everybody passed every case, 1 if not, and 2 if it could not finish.`,
		Example: `  gosh grade --dialect tsh --starter handout --out marks submissions
  gosh grade --dialect tsh --shard 2/8 --out marks submissions`,
		Args: operands(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if shard != "" {
				fmt.Sscanf(shard, "%d/%d", &grade.Shard, &grade.Shards)
				if grade.Shard < 1 || grade.Shard > grade.Shards || shard != fmt.Sprintf("%d/%d", grade.Shard, grade.Shards) {
					return fmt.Errorf("--shard is I/N with I from 1 to N, not %q", shard)
				}
			}
			if err := cmp.Or(refuseEmpty(cmd, "out"), f.resolve(cmd, nil)); err != nil {
				return err
			}
			grade.Common, grade.Build, grade.Submissions = f.Common, f.build, args[0]
			return conclude(grade.Do, "interrupted; the same command goes on from here")
		},
	}
	f.declare(cmd)
	f.declareLocal(cmd)
	f.declareBuild(cmd)
	cmd.Flags().StringVar(&grade.Out, "out", "", "the folder `DIR` for the results")
	cmd.Flags().StringVar(&shard, "shard", "", "grade only part `I/N` of the class; shards may share DIR")
	cmd.Flags().BoolVar(&grade.Canvas, "canvas", false, "SUBMISSIONS is an unpacked Canvas download; gather each student's files")
	cmd.MarkFlagRequired("out")
	return cmd
}
