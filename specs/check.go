package specs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"gosh/specs/internal/grade/submission"
	"gosh/specs/internal/play/runner"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/report"
	"gosh/specs/internal/tell/result"
)

// Formats lists the values of Check.Format.
func Formats() []string { return report.Formats() }

// DefaultProblem is the name of Autolab's score when Check.Problem is empty.
const DefaultProblem = "Correctness"

// A Check is one shell against one suite.
type Check struct {
	Common
	// The shell is Shell, or is built from Submission, or is gosh itself.
	Shell      []string
	Submission string
	Build      Build

	Repeat   int
	Explain  bool          // show gosh's system calls in each dialogue
	Deadline time.Duration // for the whole run; 0 is none
	Format   string
	Problem  string // the name of Autolab's score
	Output   string // a file to keep up to date, instead of Stdout
	Colour   bool
	// Again is the command line so far, for telling how to run a case again.
	Again []string
}

func (c Check) isGosh() bool { return len(c.Shell) == 0 && c.Submission == "" }

// List prints the cases that Do would run.
func (c Check) List() error {
	cases, err := c.cases(c.isGosh())
	for _, each := range cases {
		if err == nil {
			_, err = fmt.Fprintf(c.Stdout, "%s\t%s\t%s\t%s\n", result.OneLine(each.ID), report.Points(each.Points), each.Basis, result.OneLine(each.Name))
		}
	}
	return err
}

// Do runs the check and reports whether no case failed. The error says why it
// could not run.
func (c Check) Do(ctx context.Context) (passed bool, err error) {
	if err := spareInputs("--output", c.Output, c.inputs()); err != nil {
		return false, err
	}
	if passed, err = c.do(ctx); errors.Is(err, context.Canceled) {
		c.Abandon(errors.New("it was interrupted"))
	} else if err != nil {
		c.Abandon(err)
	}
	return passed, err
}

func (c Check) inputs() []string {
	inputs := append([]string{c.Submission, c.Messages}, c.Shell...)
	if c.Suite != nil {
		inputs = append(inputs, c.Suite.files...)
	}
	return inputs
}

// Abandon puts the cause in the place of a result, so that no platform publishes
// a score. Do calls it; it is for a check that fails before that.
func (c Check) Abandon(cause error) {
	write := func(w io.Writer) error { return report.WriteUngraded(w, c.Format, c.Dialect, cause.Error()) }
	if c.Output != "" && spareInputs("", c.Output, c.inputs()) == nil {
		report.Replace(c.Output, write)
	} else if report.IsPlatforms(c.Format) || c.Format == "tap" {
		write(c.Stdout)
	}
}

func (c Check) do(ctx context.Context) (passed bool, err error) {
	cases, err := c.cases(c.isGosh())
	if err != nil {
		return false, err
	}
	if c.Deadline > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.Deadline)
		defer cancel()
	}
	s := &checking{Check: c, start: time.Now(), done: make([]bool, len(cases)), style: report.Style(c.Colour)}
	s.progress = report.Progress{Terminal: c.Progress, Total: len(cases)}
	s.run = result.Run{
		Version: result.Version, Dialect: c.Dialect, Cases: runner.Unrun(cases, runner.NotReached),
		Shell: result.OneLine(cmp.Or(strings.Join(c.Shell, " "), c.Submission, "gosh")),
	}
	// A platform that kills the run must find a result, and a bad path must show now.
	if err := s.save(); err != nil {
		return false, err
	}
	var hide []string
	if c.Output != "" && report.Replaceable(c.Output) {
		hide = append(hide, c.Output)
	}
	r, err := c.newRunner(!c.isGosh(), hide...)
	if err != nil {
		return false, err
	}
	defer r.Close()
	s.run.Unprotected = r.Unprotected()
	err = s.test(ctx, r, cases)
	s.progress.Clear()
	if err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return false, err
	}
	return s.finish()
}

// checking is a Check under way.
type checking struct {
	Check
	start    time.Time
	run      result.Run
	done     []bool
	finished bool
	printed  int // cases whose line is out
	style    report.Style
	progress report.Progress
}

func (s *checking) test(ctx context.Context, r *runner.Runner, cases []*spec.Case) error {
	gosh, err := r.Gosh(s.Dialect, s.Messages)
	shell := gosh
	if err == nil && len(s.Shell) > 0 {
		shell, err = r.Command(s.Shell)
	} else if err == nil && s.Submission != "" {
		var built submission.Built
		built, err = submission.Build(ctx, r, submission.Source{Path: s.Submission}, s.Build.recipe(s.Common))
		s.run.Notes = built.Notes
		if built.Problem != nil {
			s.run.Problem, s.run.Cases = built.Problem, runner.Unrun(cases, "not run: "+built.Problem.Kind)
			return nil
		}
		shell = built.Shell
	}
	if err != nil {
		return err
	}
	if err := s.fillOutputs(ctx, r, gosh, cases); err != nil {
		return err
	}
	s.progress.Show()
	_, err = r.Run(ctx, runner.Plan{Shell: shell, Cases: cases, Repeat: s.Repeat, Explain: s.Explain, Done: s.caseDone})
	return err
}

func (s *checking) showsText() bool { return cmp.Or(s.Format, "text") == "text" && s.Output == "" }

func (s *checking) caseDone(index int, c result.Case) {
	if c.Verdict == result.Failed && s.Again != nil {
		c.Rerun = s.again(c.ID, s.subject()...)
		c.Explain = s.again(c.ID) + " --explain"
	}
	s.run.Cases[index], s.done[index] = c, true
	s.progress.Step(c.Verdict == result.Failed)
	s.progress.Clear()
	for ; s.showsText() && s.printed < len(s.done) && s.done[s.printed]; s.printed++ {
		io.WriteString(s.Stdout, s.style.Line(s.run.Cases[s.printed]))
	}
	s.progress.Show()
	s.save() // finish reports a write that keeps failing
}

// subject is the end of the command line: what is being tested.
func (c Check) subject() (words []string) {
	if c.Submission == "" {
		if slices.ContainsFunc(c.Shell, func(word string) bool { return strings.HasPrefix(word, "-") }) {
			words = append(words, "--")
		}
		return append(words, c.Shell...)
	}
	for _, flag := range [][2]string{{"--starter", c.Build.Starter}, {"--build", c.Build.Command}, {"--program", c.Build.Program}, {"--submission", c.Submission}} {
		if flag[1] != "" {
			words = append(words, flag[:]...)
		}
	}
	return words
}

func (s *checking) again(id string, subject ...string) string {
	words := slices.Concat(s.Again, []string{"--run", id}, subject)
	for i, word := range words {
		words[i] = submission.Quote(word)
	}
	return result.OneLine(strings.Join(words, " "))
}

func (s *checking) write(w io.Writer) error {
	return report.Write(w, s.Format, &s.run, cmp.Or(s.Problem, DefaultProblem))
}

func (s *checking) save() error {
	s.run.Summary, s.run.Seconds = result.Summarize(s.run.Cases), result.Round(time.Since(s.start).Seconds())
	if s.Output == "" || !s.finished && !report.Replaceable(s.Output) {
		return nil
	}
	return report.Replace(s.Output, s.write)
}

func (s *checking) finish() (passed bool, err error) {
	s.finished = true
	if err := s.save(); err != nil {
		return false, err
	}
	if cause := report.TooLittleRan(&s.run); cause != "" && report.IsPlatforms(s.Format) {
		return false, errors.New(cause)
	}
	switch {
	case s.Output != "":
	case !s.showsText():
		err = s.write(s.Stdout)
	default:
		for ; s.run.Problem == nil && s.printed < len(s.done); s.printed++ {
			io.WriteString(s.Stdout, s.style.Line(s.run.Cases[s.printed]))
		}
		_, err = io.WriteString(s.Stdout, s.style.Ending(&s.run))
	}
	return s.run.Failed == 0, err
}
