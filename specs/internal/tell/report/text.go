// Package report writes a run's results for people and for other programs.
package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"gosh/specs/internal/tell/result"
)

// Style is whether text is coloured.
type Style bool

// The two styles.
const (
	Plain  Style = false
	Colour Style = true
)

const red, green, yellow, cyan, faint, bold = "31", "32", "33", "36", "2", "1"

func (s Style) paint(code, text string) string {
	if s == Plain {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Points writes a score without needless decimals.
func Points(points float64) string { return strconv.FormatFloat(result.Round(points), 'f', -1, 64) }

// Line is a case's one line, with its newline.
func (s Style) Line(c result.Case) string {
	if c.Bonus {
		c.Name += s.paint(faint, " (bonus)")
	}
	switch c.Verdict {
	case result.Passed:
		return s.paint(green, "pass") + "  " + c.Name + "\n"
	case result.Skipped:
		return s.paint(yellow, "skip") + "  " + c.Name + s.paint(faint, ": "+c.Failure.Message) + "\n"
	}
	return s.paint(red, "FAIL") + "  " + c.Name + "\n"
}

// Details shows a case's dialogue and what went wrong in it.
func (s Style) Details(c result.Case) string {
	var out strings.Builder
	for _, turn := range c.Dialogue {
		switch turn.Kind {
		case result.Typed:
			fmt.Fprintf(&out, "%s %s\n", s.paint(faint, "  typed |"), s.paint(bold, turn.Text))
		case result.Action:
			fmt.Fprintf(&out, "%s\n", s.paint(faint, "        | (gosh "+turn.Text+")"))
		case result.Explanation:
			fmt.Fprintf(&out, "        %s\n", s.paint(cyan, turn.Text))
		default:
			fmt.Fprintf(&out, "%s %s\n", s.paint(faint, " "+string(turn.Kind)+" |"), turn.Text)
		}
	}
	if c.Failure == nil {
		return out.String()
	}
	if len(c.Dialogue) > 0 {
		out.WriteByte('\n')
	}
	fmt.Fprintf(&out, "problem:  %s\n", s.paint(red, c.Failure.Message))
	if d := c.Failure.Difference; d != nil {
		orNothing := func(text string) string {
			if text == "" {
				return "(nothing)"
			}
			return text
		}
		fmt.Fprintf(&out, "expected: %s\nreceived: %s\n", orNothing(d.Expected), orNothing(d.Received))
		if d.Expected != "" && d.Received != "" {
			fmt.Fprintf(&out, "          %s%s\n", strings.Repeat(" ", d.Column), s.paint(red, "^"))
		}
	}
	for _, extra := range [][2]string{{"hint:    ", c.Hint}, {"again:   ", c.Rerun}, {"on gosh: ", c.Explain}} {
		if text := strings.TrimSpace(extra[1]); text != "" {
			fmt.Fprintf(&out, "%s %s\n", extra[0], strings.ReplaceAll(text, "\n", "\n          "))
		}
	}
	return out.String()
}

// Ending is all that follows the cases' lines: each failure, then the score.
func (s Style) Ending(run *result.Run) string {
	var out strings.Builder
	for _, note := range run.Notes {
		fmt.Fprintf(&out, "%s %s\n", s.paint(yellow, "note:"), note)
	}
	if run.Problem != nil {
		fmt.Fprintf(&out, "%s\n", s.paint(red, problemText(run.Problem)))
	}
	for _, c := range run.Cases {
		if run.Problem == nil && (c.Verdict == result.Failed || len(c.Dialogue) > 0) {
			title := strings.TrimSuffix(s.Line(c), "\n")
			if c.Points > 0 {
				title += s.paint(faint, fmt.Sprintf("  (%s/%s)", Points(c.Earned()), Points(c.Points)))
			}
			fmt.Fprintf(&out, "\n%s\n%s\n%s", s.paint(faint, strings.Repeat("-", 72)), title, s.Details(c))
		}
	}
	fmt.Fprintf(&out, "\n%s\n%d passed, %d failed, %d skipped\n",
		s.paint(bold, fmt.Sprintf("Score: %s/%s in %.1f s", Points(run.Score), Points(run.MaxScore), run.Seconds)), run.Passed, run.Failed, run.Skipped)
	return out.String()
}

func problemText(p *result.Problem) string {
	return strings.TrimSpace(fmt.Sprintf("%s: %s\n%s", p.Kind, p.Message, p.Output))
}

// Text writes the whole report.
func (s Style) Text(w io.Writer, run *result.Run) error {
	var out strings.Builder
	for _, c := range run.Cases {
		if run.Problem == nil {
			out.WriteString(s.Line(c))
		}
	}
	_, err := io.WriteString(w, out.String()+s.Ending(run))
	return err
}
