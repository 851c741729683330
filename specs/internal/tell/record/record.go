// Package record writes a suite's expected output from a reference shell.
package record

import (
	"context"
	"fmt"

	"gosh/specs/internal/play/runner"
	"gosh/specs/internal/play/running"
	"gosh/specs/internal/play/warden"
	"gosh/specs/internal/read/courseformats"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// Changes returns the new text of each file that changes, by its path in the
// suite, and the cases that the reference could not get through.
func Changes(ctx context.Context, r *runner.Runner, reference runner.Shell, suite *spec.Suite, cases []*spec.Case) (files map[string][]byte, stuck []string, err error) {
	reference, done := r.Cast(reference, cases)
	defer done()
	outcomes := make([]warden.Outcome, len(cases))
	err = r.Each(ctx, cases, func(ctx context.Context, i int) (err error) {
		isCourseFormat := cases[i].Judge != nil
		outcomes[i], err = r.Play(ctx, reference, warden.Task{Setup: running.Setup{Spec: *cases[i], Capture: isCourseFormat}, Record: !isCourseFormat})
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	files = map[string][]byte{}
	wordings := map[string]string{}
	byFile := map[string][]newLines{}
	for i, c := range cases {
		switch outcome := outcomes[i]; {
		case outcome.Verdict != result.Passed:
			stuck = append(stuck, fmt.Sprintf("%s: %s", c.ID, outcome.Failure.Message))
		case c.Judge == nil:
			for name, wording := range outcome.Reworded {
				wordings[name] = string(wording)
			}
			for step, lines := range outcome.Recorded {
				byFile[c.Source] = append(byFile[c.Source], newLines{c.Name, step, lines})
			}
		case len(outcome.Capture.Stdout) == 0 && c.Judge.Recorded() && c.Judge.Compare(outcome.Capture) != nil:
			// More likely a reference that is broken than one that has nothing to say.
			stuck = append(stuck, fmt.Sprintf("%s: the shell printed nothing on stdout, and exited with status %d", c.ID, outcome.Capture.Status))
		default:
			c.Judge.Record(outcome.Capture)
			c.Judge.(courseformats.Recording).Save(files)
		}
	}
	suite.Reword(wordings)
	for _, source := range suite.Sources {
		data, changed, err := reword(source, suite)
		if changes := byFile[source.Path]; changes != nil && err == nil {
			changed = true
			data, err = rewrite(data, changes)
		}
		if err != nil {
			return nil, nil, err
		}
		if changed {
			files[source.Path] = data
		}
	}
	return files, stuck, nil
}
