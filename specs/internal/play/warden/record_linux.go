package warden

import (
	"regexp"
	"slices"
	"strings"

	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/read/spec"
)

// record is expect for a reference shell. An expectation that the shell meets
// is kept, with its wildcards; each other line is replaced by what came.
func (w *warden) record(index int) error {
	s := w.step
	from := w.stream(s.On)
	if s.Skip || w.Case.ExtraOutput || s.On == spec.Either {
		return w.expect(s) // which line would be the one is anybody's guess
	}
	takesAll := w.ownsAllOutput(index, from)
	var lines spec.Lines
	for unused := slices.Clone(s.Expect); len(unused) > 0 || takesAll; {
		if len(unused) > 0 {
			if err := w.until(func() bool { _, whole := from.line(); return whole }); err == errTimeUp || err == errShellGone {
				break
			} else if err != nil {
				return err
			}
		} else if err := w.catchUp(); err != nil {
			return err
		}
		line, whole := from.line()
		if !whole {
			break
		}
		from.cursor += len(line) + 1
		kept := slices.IndexFunc(unused, func(text spec.Text) bool {
			want, err := w.want(append([]spec.Text{text}, s.Or...)...)
			return err == nil && w.fits(want, line)
		})
		if kept >= 0 {
			lines = append(lines, unused[kept])
		} else if w.isNoise(line) {
			continue
		} else {
			w.settle(spinAtStep) // so that a helper just started has reported
			lines = append(lines, w.generalize(w.withoutPrompts(line)))
		}
		if len(unused) > 0 {
			unused = slices.Delete(unused, max(kept, 0), max(kept, 0)+1)
		}
	}
	if len(lines) == 0 {
		return failf("the reference shell printed no line in %s at this step", w.describe(from))
	}
	if !slices.Equal(slices.Sorted(slices.Values(lines)), slices.Sorted(slices.Values(s.Expect))) || s.Order != spec.AnyOrder && !slices.Equal(lines, s.Expect) {
		w.recorded[index] = lines
	}
	return nil
}

// ownsAllOutput reports whether no later step can lay claim to what a stream has
// given so far. Otherwise an expect takes only as many lines as it had.
func (w *warden) ownsAllOutput(index int, from *stream) bool {
	before, after := w.Case.Steps[:index], w.Case.Steps[index+1:]
	next := slices.IndexFunc(after, func(later spec.Step) bool {
		return (later.Expect != nil || later.Prompt != nil) && slices.Contains(w.streamsOf(later.On), from)
	})
	if next < 0 {
		return true
	}
	// In a dialogue of one line and one answer, the next answer is the next line's.
	answersOneLine := index > 0 && before[index-1].Type != nil && (index == 1 || before[index-2].Expect != nil)
	return answersOneLine && after[0].Type != nil
}

// generalize turns the pids, seconds and folder in a line into fields.
func (w *warden) generalize(line string) spec.Text {
	w.scan()
	evidence := w.capture()
	text := regexp.MustCompile(`\d+( ?(?:secs?|seconds?|s)\b)?`).ReplaceAllStringFunc(
		strings.ReplaceAll(pattern.Quote(line), w.folder, "\x00"), func(number string) string {
			if unit := strings.TrimLeft(number, "0123456789"); unit != "" {
				return "{int}" + unit
			}
			if name := w.nameOfPID(number); name != "" {
				return "{" + name + "}"
			}
			if evidence.IsChildsPID(number) {
				name := "p" + string(rune('a'+len(w.values)%26)) + ".pid"
				w.values[name] = number
				return "{" + name + "}"
			}
			return number
		})
	return spec.Text(strings.ReplaceAll(text, "\x00", "{dir}"))
}
