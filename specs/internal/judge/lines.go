package judge

import (
	"slices"
	"strings"
	"unicode"

	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/tell/result"
)

// An Output is what one of the shell's streams has given since its last match.
type Output struct {
	Name string // as a failure calls it: "stdout", "the output"
	Text string
}

// An Expectation is the lines that a step still waits for.
type Expectation struct {
	Lines    []Wanted
	AnyOrder bool
	Skip     bool     // other lines may come before
	skipped  []string // since the last match
	Said     []Said   // the messages that have come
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
			if last := len(e.skipped) - 1; e.Lines[i].countsBlanks && last >= 0 && r.isBlank(e.skipped[last]) {
				return Progress{e, used, r.Values, r.mismatch(out.Name+" has an empty line before the message", e.Lines[i], "\n")}
			}
			if name := e.Lines[i].message; name != "" {
				e.Said = append(slices.Clip(e.Said), Said{name, r.WithoutPrompts(text)})
			}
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

// Unended reports whether all that an output lacks is the newline after its last
// message. That is a slip of wording, and costs no case but the one for the words.
func (r Reading) Unended(e Expectation, out Output) bool {
	if len(e.Lines) != 1 || !e.Lines[0].isLoose() || strings.Contains(out.Text, "\n") {
		return false
	}
	_, fits := r.Fits(e.Lines[0], out.Text)
	return fits
}

// AfterWords fails an empty line that follows a message whose words were checked.
func (r Reading) AfterWords(want Wanted, out Output) *result.Failure {
	if want.countsBlanks && strings.HasPrefix(out.Text, "\n") {
		return &result.Failure{Message: out.Name + " has an empty line after the message", Difference: result.Differ("", "\n", 0)}
	}
	return nil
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
	for _, other := range others {
		for line := range strings.Lines(other.Text) {
			if _, fits := r.Fits(want, strings.TrimSuffix(line, "\n")); fits && r.resembles(want, line) {
				message = "the expected line went to " + other.Name + ", not to " + from.Name
			}
		}
	}
	return r.mismatch(message, want, append(e.skipped, from.Text)...)
}

// resembles is false for a line that fits only because any line would.
func (r Reading) resembles(want Wanted, line string) bool {
	_, takesAnything := r.Fits(want, "any line")
	return !takesAnything || want.message != "" && r.likeness(want.shown, r.WithoutPrompts(line)) > 5
}

// mismatch shows the difference from the line that came nearest, or from the
// last one if none is at all like it.
func (r Reading) mismatch(message string, want Wanted, lines ...string) *result.Failure {
	p := want.shown
	nearest := r.WithoutPrompts(lines[len(lines)-1])
	for _, line := range lines {
		line = r.WithoutPrompts(line)
		if r.likeness(p, line) > r.likeness(p, nearest) {
			nearest = line
		}
	}
	return &result.Failure{Message: message, Difference: result.Differ(p.Show(r.Values)+"\n", nearest, p.Agreement(nearest, r.Values))}
}

// likeness grows with the start and the words that a line shares with a pattern.
func (r Reading) likeness(p pattern.Pattern, line string) int {
	if r.isBlank(line) {
		return 0
	}
	score, tokens := 1+p.Agreement(line, r.Values), tokensIn(line)
	for _, token := range tokensIn(p.Show(r.Values)) {
		if slices.Contains(tokens, token) {
			score += len(token)
		}
	}
	return score
}

func tokensIn(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Silent fails an output that has more than prompts and noise.
func (r Reading) Silent(out Output) *result.Failure {
	for line := range strings.Lines(out.Text) {
		text, whole := strings.CutSuffix(line, "\n")
		line = r.WithoutPrompts(line)
		if line != "" && !((whole || r.Lenient) && r.IsNoise(text)) {
			return &result.Failure{Message: out.Name + " has more than was expected", Difference: result.Differ("", line, 0)}
		}
	}
	return nil
}

// Unsaid fails an output that has the message in any line.
func (r Reading) Unsaid(want Wanted, out Output) *result.Failure {
	for line := range strings.Lines(out.Text) {
		if _, fits := r.Fits(want, strings.TrimSuffix(line, "\n")); fits {
			return result.Failf("%q should not be printed here", result.Clip(strings.TrimSpace(r.WithoutPrompts(line)), 200))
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

// Holds reports whether any line of an output fits, also one that has not ended.
func (r Reading) Holds(want Wanted, out Output) bool {
	return slices.ContainsFunc(strings.Split(out.Text, "\n"), func(line string) bool {
		_, fits := r.Fits(want, line)
		return fits && r.resembles(want, line)
	})
}
