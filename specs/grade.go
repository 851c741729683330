package specs

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gosh/specs/internal/grade/class"
	"gosh/specs/internal/grade/submission"
	"gosh/specs/internal/tell/report"
	"gosh/specs/internal/tell/result"
)

// A Grade is a folder of submissions against one suite.
type Grade struct {
	Common
	Submissions, Out string
	Build            Build
	// Shard, from 1, takes every Shards-th submission. 0 takes them all.
	Shard, Shards int
	// Canvas takes the files that Canvas has named after one student as one submission.
	Canvas bool
}

// Do grades, and reports whether every submission of this shard passed every
// case. What has been graded is kept, whatever the error.
func (g Grade) Do(ctx context.Context) (passed bool, err error) {
	c := &class.Class{Dialect: g.Dialect, Recipe: g.Build.recipe(g.Common), Out: g.Out, Settings: g.settings()}
	if c.Cases, err = g.cases(false); err != nil {
		return false, err
	}
	if c.Students, err = class.Find(g.Submissions, g.Canvas); err != nil {
		return false, err
	}
	if !g.Canvas && class.SplitByCanvas(c.Students) {
		tell(g.Stderr, "warning: each file counts as a student; if this is a download from Canvas, give --canvas")
	}
	if within(g.Out, g.Submissions) {
		return false, fmt.Errorf("--out %s is inside the submissions, which gosh never writes to", g.Out)
	}
	if err := checkOut(g.Out); err != nil {
		return false, err
	}
	for _, folder := range []string{"results", "feedback"} {
		// Closed to others: without namespaces, that is what keeps a submission out.
		if err := cmp.Or(os.MkdirAll(filepath.Dir(filepath.Clean(g.Out)), 0o777), os.MkdirAll(filepath.Join(g.Out, folder), 0o770)); err != nil {
			return false, err
		}
	}
	if c.Runner, err = g.newRunner(true, g.Submissions, g.Out); err != nil {
		return false, err
	}
	defer c.Runner.Close()
	gosh, err := c.Runner.Gosh(g.Dialect, g.Messages)
	if err == nil {
		err = g.fillOutputs(ctx, c.Runner, gosh, c.Cases)
	}
	if err != nil {
		return false, err
	}

	var chosen []class.Student
	for i, s := range c.Students {
		if g.Shards == 0 || i%g.Shards == g.Shard-1 {
			chosen = append(chosen, s)
		}
	}
	progress := report.Progress{Terminal: g.Progress, Total: len(chosen)}
	progress.Show()
	passed = true
	err = c.Grade(ctx, chosen, func(graded *class.Graded, reused bool) {
		passed = passed && graded.Failed == 0
		progress.Step(graded.Failed > 0)
		progress.Clear()
		fmt.Fprintln(g.Stdout, gradeLine(graded, reused))
		progress.Show()
	})
	progress.Clear()
	return passed, cmp.Or(err, g.merge(c))
}

func (g Grade) merge(c *class.Class) error {
	merged, err := c.Merge()
	if err != nil {
		return err
	}
	if n := c.Replaced.Load(); n > 0 {
		tell(g.Stderr, "note: %d earlier results were replaced, since the submission, the suite or the flags had changed", n)
	}
	graded := len(c.Students) - merged.Pending
	if merged.FailedBuilds == graded && graded > 1 {
		tell(g.Stderr, "warning: every build failed. If the cause is on this host, mend it and delete %s to grade again", filepath.Join(g.Out, "results"))
	}
	if len(merged.Stale) > 0 {
		tell(g.Stderr, "warning: %s has files from an earlier run that no longer hold: %s",
			filepath.Join(g.Out, "feedback"), result.Clip(result.OneLine(strings.Join(merged.Stale, ", ")), 200))
	}
	fmt.Fprintf(g.Stdout, "\n%d of %d graded: %s, %s\n", graded, len(c.Students), filepath.Join(g.Out, "grades.csv"), filepath.Join(g.Out, "report.html"))
	return nil
}

func gradeLine(g *class.Graded, reused bool) string {
	line := fmt.Sprintf("%9s  %s", report.Points(g.Score)+"/"+report.Points(g.MaxScore), g.Student)
	if g.Problem != nil {
		line += " (" + g.Problem.Kind + ")"
	}
	if reused {
		line += " (graded before)"
	}
	return line
}

// settings digests all but the submission that a grade depends on. Paths are
// left out, so that shards on different hosts agree.
func (g Grade) settings() string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %q %q %q %v %d %d\n", g.Dialect, g.Run, g.Build.Program, g.Build.Command, g.TimeScale, g.MaxProcesses, g.MaxMemoryMiB)
	fmt.Fprintln(hash, g.Isolation)
	for _, path := range g.Expose {
		fmt.Fprintln(hash, filepath.Base(path))
	}
	for _, source := range g.Suite.suite.Sources {
		fmt.Fprintf(hash, "%q %q\n", filepath.Base(source.Path), source.Data)
	}
	for _, path := range []string{g.Build.Starter, g.Messages} {
		if path != "" {
			fmt.Fprintln(hash, submission.Digest(submission.Source{Path: path}))
		}
	}
	return string(hash.Sum(nil))
}
