// Package class grades a folder of submissions.
//
// Each result is saved the moment it is known, in a file of its own, and the
// spreadsheet and the report are made from those files alone. That is all there
// is to resuming, and to shards that share a folder.
package class

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"gosh/specs/internal/grade/download"
	"gosh/specs/internal/grade/gradebook"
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
	Digests
	Out         string
	Students    []download.Student
	Adjustments map[string]gradebook.Adjustments // by label
	Roster      *gradebook.Roster                // or nil
	Matching    gradebook.Matching
	// Replaced counts the saved results that no longer held.
	Replaced atomic.Int32
}

// A Graded is one file in Out/results, and one element of grades.json.
type Graded struct {
	Student    string `json:"student"`
	Submission string `json:"submission"`
	stamp
	result.Run
	Memos    []memo    `json:"memos,omitempty"`    // one for each case
	Versions []version `json:"versions,omitempty"` // if it is unclear which is meant
}

func (c *Class) resultPath(s download.Student) string {
	return filepath.Join(c.Out, "results", s.File+".json")
}

func (c *Class) feedbackPath(s download.Student) string {
	return filepath.Join(c.Out, "feedback", s.File+".txt")
}

// load returns a saved result, or nil if there is none that can be read.
func load(path string) (*Graded, error) {
	var g Graded
	data, err := os.ReadFile(path)
	if err != nil || json.Unmarshal(data, &g) != nil {
		return nil, nil
	}
	if g.Version > result.Version {
		return nil, fmt.Errorf("%s has format version %d, from a newer gosh; this one reads version %d", path, g.Version, result.Version)
	}
	return &g, nil
}

// An Outcome is a student's result, and how it came about.
type Outcome struct {
	*Graded
	Rescored bool   // it differs from the saved one, though nothing was run
	Ran      int    // how many cases were
	Built    bool   // or a build was tried
	Change   string // how the grade differs from the saved one; "" if it does not
}

// Grade brings the results of the chosen students up to date. done gets each, one call at a time.
func (c *Class) Grade(ctx context.Context, chosen []download.Student, done func(Outcome)) error {
	ctx, abandon := context.WithCancelCause(ctx)
	defer abandon(nil)
	queue := make(chan download.Student, len(chosen))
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
				o, err := c.gradeOne(ctx, s)
				if err != nil {
					abandon(err)
					return
				}
				reporting.Lock()
				done(o)
				reporting.Unlock()
			}
		})
	}
	workers.Wait()
	return context.Cause(ctx)
}

func (c *Class) gradeOne(ctx context.Context, s download.Student) (o Outcome, err error) {
	saved, err := load(c.resultPath(s))
	if saved == nil && err == nil && s.Platform == download.Moodle { // the first release named it after the folder
		saved, err = load(filepath.Join(c.Out, "results", filepath.Base(s.Source.Path)+".json"))
	}
	if err != nil {
		return o, err
	}
	now := c.stampOf(s)
	wasCurrent := saved != nil && c.isCurrent(saved, now)
	if o, err = c.regrade(ctx, s, now, saved); err != nil {
		return o, err
	}
	if saved != nil {
		o.Change, o.Rescored = describeChange(saved, o.Graded), !o.Built && !wasCurrent
	}
	// The feedback first: a result that exists is then complete.
	if err := report.Replace(c.feedbackPath(s), func(w io.Writer) error { return c.writeFeedback(w, s, o.Graded) }); err != nil {
		return o, err
	}
	if !wasCurrent || o.Built {
		if err := c.keepResult(s, o.Change); err != nil {
			return o, err
		}
		if saved != nil && o.Built {
			c.Replaced.Add(1)
		}
	}
	return o, report.Replace(c.resultPath(s), func(w io.Writer) error { return report.WriteJSON(w, o.Graded) })
}

func (c *Class) writeFeedback(w io.Writer, s download.Student, g *Graded) error {
	if adjustments := c.Adjustments[s.Label]; adjustments != nil {
		if points, scored := g.tested().adjusted(adjustments); scored {
			fmt.Fprintf(w, "Your grade is %s/%s, as adjusted by the course's staff: %s\n\n", report.Points(points), report.Points(g.FullScore), adjustments.Reasons())
		}
	}
	return report.Plain.Text(w, report.ForStudent(&g.Run), true)
}

// A testedGrade is out of the full points, whatever the host had skipped. Work that
// could not be tested is not scored until a person has looked.
type testedGrade struct {
	points float64
	scored bool
}

func (t testedGrade) adjusted(by gradebook.Adjustments) (points float64, scored bool) {
	return by.Apply(t.points, t.scored)
}

func (g *Graded) tested() testedGrade {
	scored := (g.Problem == nil || g.Problem.Kind == result.BuildFailed) && report.TooLittleRan(&g.Run) == ""
	var earned, bonus, tried, all float64 // not rounded, as the summary's are
	for _, each := range g.Cases {
		if all += each.Due(); each.Verdict != result.Skipped {
			tried += each.Due()
		}
		if each.Bonus {
			bonus += each.Earned()
		} else {
			earned += each.Earned()
		}
	}
	return testedGrade{earned*all/cmp.Or(tried, 1) + bonus, scored}
}

// WasGraded reports whether there is a result for a student, whatever the download has.
func (c *Class) WasGraded(label string) bool {
	g, _ := load(c.resultPath(download.Student{File: filepath.Base(label)}))
	return g != nil
}
