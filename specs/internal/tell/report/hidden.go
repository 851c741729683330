package report

import (
	"fmt"

	"gosh/specs/internal/tell/result"
)

// ForStudent returns a run in which a case that is not visible shows its
// verdict and its points, and nothing of what it does.
func ForStudent(run *result.Run) *result.Run {
	shown, hidden := *run, 0
	shown.Cases = nil
	for _, c := range run.Cases {
		if c.Visibility != result.Visible {
			hidden++
			c = result.Case{
				ID: fmt.Sprint("hidden/", hidden), Name: fmt.Sprint("Hidden case ", hidden),
				Visibility: c.Visibility, Points: c.Points, Bonus: c.Bonus, Verdict: c.Verdict, Stage: c.Stage,
			}
			if c.Verdict != result.Passed {
				c.Failure = &result.Failure{Message: "the details of this case are hidden"}
			}
			if c.Verdict == result.Failed {
				c.Cause = result.HiddenCause
			}
		}
		shown.Cases = append(shown.Cases, c)
	}
	return &shown
}
