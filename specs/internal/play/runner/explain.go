package runner

// Playing a failed case again, to explain it. No verdict comes of that.

import (
	"context"
	"path/filepath"
	"slices"

	"gosh/specs/internal/judge/diagnose"
	"gosh/specs/internal/play/running"
	"gosh/specs/internal/play/warden"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/compare"
	"gosh/specs/internal/tell/result"
)

// locateCrash finds the place of a crash that came while the shell was not traced.
func (r *Runner) locateCrash(ctx context.Context, shell Shell, task warden.Task, e *diagnose.Evidence) {
	if !diagnose.Crashed(e.Fate) || e.Where != "" || task.Capture {
		return
	}
	task.Watch = true
	if again, err := r.playSoundly(ctx, shell, task, isAnyOutcome); err == nil && again.Evidence.Fate.Status == e.Fate.Status {
		e.Where, e.NullPointer = again.Evidence.Where, again.Evidence.NullPointer
	}
}

func isAnyOutcome(*warden.Outcome) bool { return true }

// upTo returns a case cut after a step, with no race that a second tracer would have to force.
func upTo(c *spec.Case, last int) (cut spec.Case, childFirst bool) {
	cut = *c
	cut.Steps = slices.Clone(c.Steps[:min(last+1, len(c.Steps))])
	for i := range cut.Steps {
		childFirst, cut.Steps[i].Race = childFirst || cut.Steps[i].Race == spec.ChildFirst, ""
	}
	return cut, childFirst
}

// Compare plays a case up to a step on a shell, under gosh trace, and on gosh.
func (r *Runner) Compare(ctx context.Context, shell, gosh Shell, c *spec.Case, last int) (*result.Comparison, error) {
	shell, done := r.Cast(shell, []*spec.Case{c})
	defer done()
	gosh.named = shell.named
	task := warden.Task{Setup: running.Setup{Capture: c.Judge != nil, Replay: running.OfGosh}}
	var childFirst bool
	task.Spec, childFirst = upTo(c, last)
	theirs, err := r.playSoundly(ctx, gosh, task, isAnyOutcome)
	if err != nil {
		return nil, err
	}
	if task.Replay = running.Traced; childFirst {
		task.Replay = running.TracedChildFirst
	}
	yours, err := r.playSoundly(ctx, shell, task, isAnyOutcome)
	if err != nil {
		return nil, err
	}
	comparison := compare.Sides(yours.Segments, theirs.Segments)
	comparison.Timelines = [2]string{yours.Timeline, theirs.Timeline}
	switch {
	case !slices.ContainsFunc(yours.Segments, func(s compare.Segment) bool { return s.Explanation != "" }):
		comparison.Note = "Nothing of yours could be traced; \"gosh trace\" on your shell says why."
	case slices.ContainsFunc(c.Steps, func(s spec.Step) bool { return s.Race == spec.SignalFirst }):
		comparison.Note = "The race is not forced here. See whether SIGCHLD is blocked from the test of the job's state up to the call that sleeps."
	}
	return comparison, nil
}

// Debug plays a case untraced, and stops before and after the action that leads to a step.
func (r *Runner) Debug(ctx context.Context, shell Shell, c *spec.Case, failing int, pause func(warden.Pause)) error {
	task := warden.Task{Setup: running.Setup{Capture: c.Judge != nil, Replay: running.Debugged}}
	task.Spec, _ = upTo(c, failing)
	shell.Argv, shell.pause = append([]string{filepath.Join(r.bin, warden.DebuggeeName)}, shell.Argv...), pause
	_, err := r.play(ctx, shell, task)
	return err
}
