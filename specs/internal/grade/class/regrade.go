package class

// A case is run only if no saved result has its verdict under the same conditions.

import (
	"context"
	"fmt"
	"slices"
	"time"

	"gosh/specs/internal/grade/download"
	"gosh/specs/internal/grade/submission"
	"gosh/specs/internal/judge/diagnose"
	"gosh/specs/internal/play/runner"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/report"
	"gosh/specs/internal/tell/result"
)

// A memo is what it takes to use a case's saved outcome again.
type memo struct {
	Behaviour string `json:"behaviour"`
	Step      int    `json:"step,omitempty"`
	Cause     string `json:"cause,omitempty"`
	Certain   bool   `json:"certain,omitempty"`
	TakesHint bool   `json:"takes_hint,omitempty"`
}

// A version is one of several in a submission, with the behaviours of the cases that it passes.
type version struct {
	Name   string   `json:"name"`
	Passes []string `json:"passes"`
}

// migrate gives a result of the first release the memos of the cases that it was made with.
func (c *Class) migrate(g *Graded, now stamp) {
	if g.Conditions != "" || g.Fingerprint != now.Fingerprint || g.Problem != nil { // a later gosh may get further with that one
		return
	}
	g.Conditions = now.Conditions
	for _, old := range g.Cases {
		m := memo{TakesHint: true}
		if i := slices.IndexFunc(c.Cases, func(each *spec.Case) bool { return result.OneLine(each.ID) == old.ID }); i >= 0 {
			m.Behaviour = c.behaviours[i]
			m.Step = slices.IndexFunc(append(slices.Clip(c.Cases[i].Steps), spec.Step{}), func(s spec.Step) bool {
				return s.Line == 0 || old.Failure != nil && s.Line == old.Failure.Line
			})
		}
		g.Memos = append(g.Memos, m)
	}
}

// recall puts what a saved result knows into cases, and returns the indexes still lacking.
func (c *Class) recall(g *Graded, cases []result.Case, lacking []int) []int {
	return slices.DeleteFunc(lacking, func(i int) bool {
		at := slices.IndexFunc(g.Memos, func(m memo) bool { return m.Behaviour == c.behaviours[i] })
		if at < 0 || at >= len(g.Cases) || g.Cases[at].HostShortOf != "" {
			return false
		}
		old, m, each := g.Cases[at], g.Memos[at], &cases[i]
		each.Verdict, each.Seconds, each.Failure, each.Dialogue, each.Diagnosis = old.Verdict, old.Seconds, old.Failure, old.Dialogue, old.Diagnosis
		each.Step, each.OwnCause, each.Certain, each.TakesHint, each.Cause = m.Step, m.Cause, m.Certain, m.TakesHint, ""
		return true
	})
}

func (c *Class) regrade(ctx context.Context, s download.Student, now stamp, saved *Graded) (o Outcome, err error) {
	g := &Graded{Student: s.Label, Submission: s.HandedIn(), stamp: now}
	g.Run = result.Run{Version: result.Version, Dialect: c.Dialect, Shell: c.Recipe.Program, Cases: runner.Unrun(c.Cases, runner.NotReached)}
	lacking := make([]int, len(c.Cases))
	for i := range lacking {
		lacking[i] = i
	}
	if saved != nil {
		c.migrate(saved, now)
	}
	for earlier := range c.earlierResults(s, saved) {
		if earlier.Conditions != now.Conditions {
			continue
		}
		g.Problem, g.Notes, g.Unprotected, g.Seconds, g.Versions = earlier.Problem, earlier.Notes, earlier.Unprotected, earlier.Seconds, earlier.Versions
		if earlier.Problem != nil && earlier.Versions == nil {
			lacking = nil // no case has a say in that
		}
		if lacking = c.recall(earlier, g.Cases, lacking); len(lacking) == 0 || earlier.Versions != nil {
			break
		}
	}
	o = Outcome{Graded: g, Built: len(lacking) > 0}
	if o.Built {
		if o.Ran, err = c.test(ctx, s, g, lacking); err != nil {
			return o, err
		}
	}
	if saved != nil && saved.Conditions == "" && saved.Fingerprint == now.Fingerprint && saved.Problem != nil && g.Problem != nil && saved.Problem.Kind == g.Problem.Kind {
		g.Problem, g.Notes, g.Seconds, o.Built = saved.Problem, saved.Notes, saved.Seconds, false
	}
	c.conclude(g)
	return o, nil
}

// conclude scores the cases, and finds their causes.
func (c *Class) conclude(g *Graded) {
	if g.Problem != nil {
		g.Cases = runner.Unrun(c.Cases, "not run: "+g.Problem.Kind)
	}
	for i := range g.Cases {
		each := &g.Cases[i]
		g.Memos = append(g.Memos, memo{c.behaviours[i], each.Step, each.OwnCause, each.Certain, each.TakesHint})
		if each.Verdict == result.Failed && g.Problem == nil {
			diagnose.Recall(c.Cases[i], each)
		}
	}
	if g.Problem == nil {
		diagnose.Group(c.Cases, g.Cases)
	}
	g.Summary = result.Summarize(g.Cases)
	if g.Versions != nil {
		g.Notes = nil
	}
	for _, v := range g.Versions {
		score := 0.0
		for i, each := range c.Cases {
			if slices.Contains(v.Passes, c.behaviours[i]) {
				score += each.Points
			}
		}
		g.Notes = append(g.Notes, fmt.Sprintf("%s would get %s", v.Name, report.Points(score)))
	}
}

// test builds the submission and runs the cases that are lacking.
func (c *Class) test(ctx context.Context, s download.Student, g *Graded, lacking []int) (ran int, err error) {
	start := time.Now()
	defer func() { g.Seconds = result.Round(time.Since(start).Seconds()) }()
	g.Unprotected, g.Versions = c.Runner.Unprotected(), nil
	if s.NoFiles {
		g.Problem = &result.Problem{Kind: result.NeedsALook, Message: "no file was handed in, only a text entry, a link or a receipt"}
		return 0, nil
	}
	var cases []*spec.Case
	for _, i := range lacking {
		cases = append(cases, c.Cases[i])
	}
	built, results, err := c.run(ctx, s.Source, cases)
	g.Problem, g.Notes = built.Problem, built.Notes
	for j, each := range results {
		g.Cases[lacking[j]] = each
	}
	if err != nil || built.Choices == nil {
		return len(results), err
	}
	return len(c.Cases), c.tryVersions(ctx, s.Source, built.Choices, g)
}

func (c *Class) run(ctx context.Context, source submission.Source, cases []*spec.Case) (built submission.Built, results []result.Case, err error) {
	built, err = submission.Build(ctx, c.Runner, source, c.Recipe)
	defer built.Remove()
	if err == nil && built.Problem == nil {
		results, err = c.Runner.Run(ctx, runner.Plan{Shell: built.Shell, Cases: cases})
	}
	return built, results, err
}

// tryVersions tests each, so that the person who must choose knows what hangs on it.
func (c *Class) tryVersions(ctx context.Context, source submission.Source, choices []string, g *Graded) error {
	const most = 4
	for _, choice := range choices[:min(len(choices), most)] {
		source.Choice = choice
		_, results, err := c.run(ctx, source, c.Cases)
		if err != nil {
			return err
		}
		v := version{Name: result.OneLine(choice)}
		for i, each := range results {
			if each.Verdict == result.Passed {
				v.Passes = append(v.Passes, c.behaviours[i])
			}
		}
		g.Versions = append(g.Versions, v)
	}
	return nil
}
