// Package class grades a folder of submissions.
//
// Each result is saved the moment it is known, in a file of its own, and the
// spreadsheet and the report are made from those files alone. That is all there
// is to resuming, and to shards that share a folder.
package class

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"gosh/specs/internal/grade/submission"
	"gosh/specs/internal/play/runner"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/report"
	"gosh/specs/internal/tell/result"
)

// A Class is submissions, what they are held to, and where the results go.
type Class struct {
	Runner  *runner.Runner
	Dialect string
	Cases   []*spec.Case
	Recipe  submission.Recipe
	// Settings is all else that could change a grade. A saved result is reused
	// only if this and the submission are as they were.
	Settings string
	Out      string
	Students []Student
	// Replaced counts the saved results that no longer held, and were graded again.
	Replaced atomic.Int32
}

// A Graded is one file in Out/results, and one element of grades.json.
type Graded struct {
	Student     string `json:"student"`
	Submission  string `json:"submission"`
	Fingerprint string `json:"fingerprint"`
	result.Run
}

func (c *Class) resultPath(s Student) string { return filepath.Join(c.Out, "results", s.file+".json") }

func (c *Class) feedbackPath(s Student) string {
	return filepath.Join(c.Out, "feedback", s.file+".txt")
}

func (c *Class) fingerprint(s Student) string {
	return fmt.Sprintf("%.16x", sha256.Sum256([]byte(c.Settings+submission.Digest(s.source))))
}

// load returns a saved result, or nil if there is none that can be read.
func (c *Class) load(s Student) (*Graded, error) {
	var g Graded
	data, err := os.ReadFile(c.resultPath(s))
	if err != nil || json.Unmarshal(data, &g) != nil {
		return nil, nil
	}
	if g.Version > result.Version {
		return nil, fmt.Errorf("%s has format version %d, from a newer gosh; this one reads version %d", c.resultPath(s), g.Version, result.Version)
	}
	return &g, nil
}

// Grade grades those of the chosen students who have no current result. done
// gets each result, new or not, one call at a time.
func (c *Class) Grade(ctx context.Context, chosen []Student, done func(g *Graded, reused bool)) error {
	ctx, abandon := context.WithCancelCause(ctx)
	defer abandon(nil)
	queue := make(chan Student, len(chosen))
	for _, s := range chosen {
		queue <- s
	}
	close(queue)
	var reporting sync.Mutex
	var workers sync.WaitGroup
	// A few at a time: enough that some build while others wait for a slow case,
	// and few enough that an interruption costs little.
	for range max(2, c.Runner.Jobs()/6) {
		workers.Go(func() {
			for s := range queue {
				g, reused, err := c.gradeOne(ctx, s)
				if err != nil {
					abandon(err)
					return
				}
				reporting.Lock()
				done(g, reused)
				reporting.Unlock()
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}

func (c *Class) gradeOne(ctx context.Context, s Student) (g *Graded, reused bool, err error) {
	fingerprint := c.fingerprint(s)
	if g, err = c.load(s); err != nil {
		return nil, false, err
	}
	wasSaved := g != nil
	reused = wasSaved && g.Fingerprint == fingerprint && !slices.ContainsFunc(g.Cases, func(c result.Case) bool { return c.HostShortOf != "" })
	if !reused {
		g = &Graded{Student: s.Name, Submission: s.handedIn(), Fingerprint: fingerprint}
		if g.Run, err = c.test(ctx, s); err != nil {
			return nil, false, err
		}
	}
	// The feedback first: a result that exists is then complete.
	err = report.Replace(c.feedbackPath(s), func(w io.Writer) error {
		return report.Plain.Text(w, report.ForStudent(&g.Run), true)
	})
	if err == nil && !reused {
		err = report.Replace(c.resultPath(s), func(w io.Writer) error { return report.WriteJSON(w, g) })
		if err == nil && wasSaved {
			c.Replaced.Add(1)
		}
	}
	return g, reused, err
}

func (c *Class) test(ctx context.Context, s Student) (run result.Run, err error) {
	start := time.Now()
	built, err := submission.Build(ctx, c.Runner, s.source, c.Recipe)
	defer built.Remove()
	if err != nil {
		return run, err
	}
	run = result.Run{Version: result.Version, Dialect: c.Dialect, Shell: c.Recipe.Program, Problem: built.Problem, Notes: built.Notes, Unprotected: c.Runner.Unprotected()}
	if built.Problem != nil {
		run.Cases = runner.Unrun(c.Cases, "not run: "+built.Problem.Kind)
	} else {
		run.Cases, err = c.Runner.Run(ctx, runner.Plan{Shell: built.Shell, Cases: c.Cases})
	}
	run.Summary, run.Seconds = result.Summarize(run.Cases), result.Round(time.Since(start).Seconds())
	return run, err
}
