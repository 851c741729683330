package warden

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// readings returns a line as it is, and without each prompt at its start.
func (w *warden) readings(line string) []string {
	all := []string{line}
	for {
		i := slices.IndexFunc(w.prompts, func(prompt string) bool { return strings.HasPrefix(line, prompt) })
		if i < 0 {
			return all[max(len(all)-3, 0):] // a few are enough for text that looks like a prompt
		}
		line = line[len(w.prompts[i]):]
		all = append(all, line)
	}
}

func (w *warden) withoutPrompts(line string) string {
	readings := w.readings(line)
	return readings[len(readings)-1]
}

func (w *warden) isNoise(line string) bool {
	line = w.withoutPrompts(line)
	return slices.ContainsFunc(w.noise, func(noise *regexp.Regexp) bool { return noise.MatchString(line) })
}

// A wanted line has one or more wordings.
type wanted struct {
	patterns []pattern.Pattern
	matchers []pattern.Matcher
}

func (w *warden) want(wordings ...spec.Text) (*wanted, error) {
	line := new(wanted)
	for _, wording := range wordings {
		p, err := w.prepare(wording)
		if err != nil {
			return nil, err
		}
		line.patterns = append(line.patterns, p)
	}
	return line, nil
}

// fits matches a line, and binds the pids that it is the first to show.
func (w *warden) fits(want *wanted, line string) bool {
	anchors := pattern.Whole
	if w.Case.ExtraOutput {
		anchors = pattern.Suffix
	}
	for _, p := range want.patterns[len(want.matchers):] {
		want.matchers = append(want.matchers, p.Compile(w.values, anchors))
	}
	for _, matcher := range want.matchers {
		for _, reading := range slices.Backward(w.readings(line)) {
			if bound, ok := matcher.Match(reading); ok && w.bind(bound) {
				return true
			}
		}
	}
	return false
}

// bind accepts pids of processes that are not helpers, if each can be a child's
// and is no other job's.
func (w *warden) bind(bound pattern.Values) bool {
	if len(bound) == 0 {
		return true
	}
	w.scan()
	evidence := w.capture()
	for name, digits := range bound {
		if known, isKnown := w.values[name]; isKnown && known == digits {
			continue
		} else if pid, _ := strconv.Atoi(digits); isKnown || !evidence.MayBeChild(pid) || w.nameOfPID(digits) != "" {
			return false
		}
	}
	for name, digits := range bound {
		w.values[name] = digits
	}
	return true
}

func (w *warden) nameOfPID(digits string) string {
	for name, value := range w.values {
		if value == digits && strings.HasSuffix(name, ".pid") {
			return name
		}
	}
	return ""
}

func (w *warden) expect(s *spec.Step) error {
	var wants []*wanted
	for _, text := range s.Expect {
		want, err := w.want(append([]spec.Text{text}, s.Or...)...)
		if err != nil {
			return err
		}
		wants = append(wants, want)
	}
	streams := w.streamsOf(s.On)
	streams[0].examined = streams[0].examined || len(streams) == 1
	var wrong error
	var skipped []string // since the last match
	err := w.until(func() bool {
		for _, from := range streams {
			for line, whole := from.line(); whole && len(wants) > 0; line, whole = from.line() {
				candidates := wants[:1]
				if s.Order == spec.AnyOrder {
					candidates = wants
				}
				if i := slices.IndexFunc(candidates, func(want *wanted) bool { return w.fits(want, line) }); i >= 0 {
					wants, skipped = slices.Delete(wants, i, i+1), nil
				} else if !s.Skip && !w.Case.ExtraOutput && !w.isNoise(line) {
					wrong = w.mismatch(failf("%s is not as expected", w.describe(from)), wants[0], line+"\n")
					return true
				} else {
					skipped = append(skipped[max(len(skipped)-100, 0):], line+"\n")
				}
				from.cursor += len(line) + 1
			}
		}
		return len(wants) == 0
	})
	if err != nil {
		return w.mismatch(w.explain(err, "%s", w.lacking(streams[0], wants)), first(wants), append(skipped, streams[0].pending())...)
	}
	if early := time.Since(w.lastTyped); wrong == nil && early.Seconds() < s.NotBefore {
		return failf("the output came after %.1f s, which is too early; it is due after at least %v s", early.Seconds(), s.NotBefore)
	}
	return wrong
}

func first(wants []*wanted) *wanted {
	if len(wants) == 0 {
		return nil
	}
	return wants[0]
}

func (w *warden) describe(s *stream) string {
	if w.stream(spec.Stderr) == w.stream(spec.Stdout) {
		return "the output"
	}
	return string(s.kind)
}

// lacking words a line that never came, and looks for it on the wrong stream.
func (w *warden) lacking(from *stream, wants []*wanted) string {
	for _, other := range w.streamsOf(spec.Both) {
		for line := range strings.Lines(other.pending()) {
			if other != from && len(wants) > 0 && !w.fits(wants[0], "any line") && w.fits(wants[0], strings.TrimSuffix(line, "\n")) {
				return "the expected line went to " + string(other.kind) + ", not to " + string(from.kind)
			}
		}
	}
	return "the expected line did not come in " + w.describe(from)
}

// mismatch adds to a failure the difference from the line that came nearest, or
// from the last one if none is at all like it.
func (w *warden) mismatch(err error, want *wanted, lines ...string) error {
	f, ok := err.(*failure)
	if !ok || want == nil {
		return err
	}
	p := want.patterns[0]
	nearest := w.withoutPrompts(lines[len(lines)-1])
	for _, line := range lines {
		line = w.withoutPrompts(line)
		if p.Agreement(line, w.values) > p.Agreement(nearest, w.values) {
			nearest = line
		}
	}
	f.Difference = result.Differ(p.Show(w.values)+"\n", nearest, p.Agreement(nearest, w.values))
	return err
}

// expectPrompt matches text that no newline ends.
func (w *warden) expectPrompt(s *spec.Step) error {
	text, err := w.fill(*s.Prompt)
	if err != nil {
		return err
	}
	from := w.stream(s.On)
	from.examined = true
	err = w.until(func() bool {
		if line, whole := from.line(); whole && !strings.HasPrefix(line, text) && w.isNoise(line) {
			from.cursor += len(line) + 1
		}
		pending := from.pending()
		return len(pending) >= len(text) || !strings.HasPrefix(text, pending)
	})
	pending := from.pending()
	if strings.HasPrefix(pending, text) {
		from.cursor += len(text)
		return nil
	}
	if err == nil {
		err = failf("%s is not as expected", w.describe(from))
	}
	err = w.explain(err, "the expected text did not come in %s", w.describe(from))
	if f, ok := err.(*failure); ok {
		f.Difference = result.Differ(text, pending, pattern.CommonPrefix(text, pending))
	}
	return err
}

func (w *warden) expectSilence(name spec.Stream) error {
	err := w.catchUp()
	for _, s := range w.streamsOf(name) {
		if err == nil {
			err = w.nothingLeft(s)
		}
	}
	return err
}

func (w *warden) nothingLeft(s *stream) error {
	for line := range strings.Lines(s.pending()) {
		text, whole := strings.CutSuffix(line, "\n")
		line = w.withoutPrompts(line)
		if line != "" && !(whole && w.isNoise(text)) {
			return &failure{result.Failure{Message: w.describe(s) + " has more than was expected", Difference: result.Differ("", line, 0)}}
		}
	}
	return nil
}

// expectAbsent looks in what has come since the last match.
func (w *warden) expectAbsent(s *spec.Step) error {
	p, err := w.prepare(*s.Absent)
	if err == nil {
		err = w.catchUp()
	}
	if err != nil {
		return err
	}
	matcher := p.Compile(w.values, pattern.Anywhere)
	for _, from := range w.streamsOf(s.On) {
		for line := range strings.Lines(from.pending()) {
			if _, found := matcher.Match(strings.TrimSuffix(line, "\n")); found {
				return failf("%q should not be printed here, but is in %q", p.Show(w.values), result.Clip(line, 200))
			}
		}
	}
	return nil
}
