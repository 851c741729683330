package judge

import (
	"slices"
	"strings"

	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/tell/result"
)

// Prompt looks for text that no newline ends, and returns how many bytes it took.
// A failure is not final while more output could mend it.
func (r Reading) Prompt(text string, out Output) (used int, final bool, f *result.Failure) {
	r.Lenient = r.Trim // a blank line before a prompt shows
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

// Tail returns the text after the last newline, which is a waiting shell's prompt.
func (o Output) Tail() string { return o.Text[strings.LastIndexByte(o.Text, '\n')+1:] }

// NamedPrompt judges the prompt of a shell that has settled, on any of the outputs.
func (r Reading) NamedPrompt(want Wanted, outputs ...Output) *result.Failure {
	r.Prompts, r.Messages = nil, nil
	for _, out := range outputs {
		if _, fits := r.Fits(want, out.Tail()); fits {
			return nil
		}
	}
	out := outputs[0]
	f := &result.Failure{Message: "the prompt is not as expected", Difference: result.Differ(want.shown.Show(r.Values), out.Tail(), want.shown.Agreement(out.Tail(), r.Values))}
	if out.Tail() == "" {
		f.Message = "no prompt came in " + out.Name
	}
	return f
}

// NoPrompt fails an output that has a prompt, in the wording that this shell has shown.
func (r Reading) NoPrompt(out Output) *result.Failure {
	for line := range strings.Lines(out.Text) {
		if slices.ContainsFunc(r.Prompts, func(prompt string) bool { return strings.HasPrefix(line, prompt) }) || line == out.Tail() && !r.isBlank(line) {
			return result.Failf("no prompt should be printed here, but %q is", result.Clip(line, 200))
		}
	}
	return nil
}
