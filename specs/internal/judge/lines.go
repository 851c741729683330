package judge

import (
	"slices"
	"strings"

	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/tell/result"
)

// An Output is what one of the shell's streams has given since its last match.
type Output struct {
	Name string // as a failure calls it: "stdout", "the output"
	Text string
}

// A Wanted is one expected line.
type Wanted struct {
	wordings []pattern.Pattern
	matchers []pattern.Matcher
}

// Want prepares a line that may have any of the wordings.
func (r Reading) Want(wordings ...pattern.Pattern) Wanted {
	anchors := pattern.Whole
	if r.ExtraOutput {
		anchors = pattern.Suffix
	}
	want := Wanted{wordings: wordings}
	for _, p := range wordings {
		want.matchers = append(want.matchers, p.Compile(r.Values, anchors))
	}
	return want
}

// Fits matches a line, and returns the values with the pids that it is the first to show.
func (r Reading) Fits(want Wanted, line string) (pattern.Values, bool) {
	for _, matcher := range want.matchers {
		for _, reading := range slices.Backward(r.readings(line)) {
			if found, matches := matcher.Match(reading); matches {
				if values, ok := r.bind(found); ok {
					return values, true
				}
			}
		}
	}
	return nil, false
}

// An Expectation is the lines that a step still waits for.
type Expectation struct {
	Lines    []Wanted
	AnyOrder bool
	Skip     bool     // other lines may come before
	skipped  []string // since the last match
}

// Progress is how far an output has met an expectation.
type Progress struct {
	Left    Expectation
	Used    int // bytes of the output
	Values  pattern.Values
	Failure *result.Failure
}

// Lines holds the whole lines of an output against an expectation.
func (r Reading) Lines(e Expectation, out Output) Progress {
	used := 0
	for line := range strings.Lines(out.Text) {
		text, whole := strings.CutSuffix(line, "\n")
		if !whole || len(e.Lines) == 0 {
			break
		}
		if i, values := r.firstFit(e, text); i >= 0 {
			e.Lines, e.skipped, r.Values = slices.Concat(e.Lines[:i], e.Lines[i+1:]), nil, values
		} else if e.Skip || r.ExtraOutput || r.IsNoise(text) {
			e.skipped = append(e.skipped[max(len(e.skipped)-100, 0):], line)
		} else {
			return Progress{e, used, r.Values, r.mismatch(out.Name+" is not as expected", e.Lines[0], line)}
		}
		used += len(line)
	}
	return Progress{e, used, r.Values, nil}
}

func (r Reading) firstFit(e Expectation, line string) (int, pattern.Values) {
	for i, want := range e.Lines {
		if values, ok := r.Fits(want, line); ok {
			return i, values
		}
		if !e.AnyOrder {
			break
		}
	}
	return -1, nil
}

// Lacking words a line that never came, and looks for it on the other streams.
func (r Reading) Lacking(e Expectation, from Output, others ...Output) *result.Failure {
	want, message := e.Lines[0], "the expected line did not come in "+from.Name
	_, takesAnything := r.Fits(want, "any line")
	for _, other := range others {
		for line := range strings.Lines(other.Text) {
			if _, fits := r.Fits(want, strings.TrimSuffix(line, "\n")); fits && !takesAnything {
				message = "the expected line went to " + other.Name + ", not to " + from.Name
			}
		}
	}
	return r.mismatch(message, want, append(e.skipped, from.Text)...)
}

// mismatch shows the difference from the line that came nearest, or from the
// last one if none is at all like it.
func (r Reading) mismatch(message string, want Wanted, lines ...string) *result.Failure {
	p := want.wordings[0]
	nearest := r.WithoutPrompts(lines[len(lines)-1])
	for _, line := range lines {
		line = r.WithoutPrompts(line)
		if p.Agreement(line, r.Values) > p.Agreement(nearest, r.Values) {
			nearest = line
		}
	}
	return &result.Failure{Message: message, Difference: result.Differ(p.Show(r.Values)+"\n", nearest, p.Agreement(nearest, r.Values))}
}

// Silent fails an output that has more than prompts and noise.
func (r Reading) Silent(out Output) *result.Failure {
	for line := range strings.Lines(out.Text) {
		text, whole := strings.CutSuffix(line, "\n")
		line = r.WithoutPrompts(line)
		if line != "" && !(whole && r.IsNoise(text)) {
			return &result.Failure{Message: out.Name + " has more than was expected", Difference: result.Differ("", line, 0)}
		}
	}
	return nil
}

// Absent fails an output that has the text in any line.
func (r Reading) Absent(text pattern.Pattern, out Output) *result.Failure {
	matcher := text.Compile(r.Values, pattern.Anywhere)
	for line := range strings.Lines(out.Text) {
		if _, found := matcher.Match(strings.TrimSuffix(line, "\n")); found {
			return result.Failf("%q should not be printed here, but is in %q", text.Show(r.Values), result.Clip(line, 200))
		}
	}
	return nil
}

// Prompt looks for text that no newline ends, and returns how many bytes it took.
// A failure is not final while more output could mend it.
func (r Reading) Prompt(text string, out Output) (used int, final bool, f *result.Failure) {
	rest := out.Text
	for {
		line, after, whole := strings.Cut(rest, "\n")
		if !whole || strings.HasPrefix(line, text) || !r.IsNoise(line) {
			break
		}
		rest = after
	}
	if strings.HasPrefix(rest, text) {
		return len(out.Text) - len(rest) + len(text), true, nil
	}
	f = &result.Failure{Message: out.Name + " is not as expected", Difference: result.Differ(text, rest, pattern.CommonPrefix(text, rest))}
	if strings.HasPrefix(text, rest) {
		f.Message = "the expected text did not come in " + out.Name
		return 0, false, f
	}
	return 0, true, f
}
