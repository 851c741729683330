// Package record writes a suite's expected output from a reference shell.
package record

import (
	"context"
	"fmt"

	"gosh/specs/internal/legacy"
	"gosh/specs/internal/result"
	"gosh/specs/internal/runner"
	"gosh/specs/internal/spec"
	"gosh/specs/internal/warden"
)

// Changes returns the new text of each file that changes, by its path in the
// suite, and the cases that the reference could not get through.
func Changes(ctx context.Context, r *runner.Runner, reference runner.Shell, suite *spec.Suite, cases []*spec.Case) (files map[string][]byte, stuck []string, err error) {
	files = map[string][]byte{}
	if cases[0].Judge != nil {
		err := r.RecordOutputs(ctx, reference, cases, true)
		for _, c := range cases {
			if err == nil {
				c.Judge.(legacy.Recording).Save(files)
			}
		}
		return files, nil, err
	}
	outcomes := make([]warden.Outcome, len(cases))
	err = r.Each(ctx, cases, func(ctx context.Context, i int) (err error) {
		outcomes[i], err = r.Play(ctx, reference, warden.Task{Case: *cases[i], Record: true})
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	byFile := map[string]map[string]map[int]spec.Lines{}
	for i, c := range cases {
		if outcomes[i].Verdict != result.Passed {
			stuck = append(stuck, fmt.Sprintf("%s: %s", c.ID, outcomes[i].Failure.Message))
		} else if len(outcomes[i].Recorded) > 0 {
			if byFile[c.Source] == nil {
				byFile[c.Source] = map[string]map[int]spec.Lines{}
			}
			byFile[c.Source][c.Name] = outcomes[i].Recorded
		}
	}
	for _, source := range suite.Sources {
		if recorded := byFile[source.Path]; recorded != nil {
			if files[source.Path], err = rewrite(source.Data, recorded); err != nil {
				return nil, nil, err
			}
		}
	}
	return files, stuck, nil
}
