package steps

import (
	"regexp"
	"slices"
	"strings"

	"gosh/specs/internal/play/running"
	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// record is expect for a reference shell. An expectation that the shell meets
// is kept, with its wildcards; each other line is replaced by what came.
func (p *Player) record(s *spec.Step, index int) error {
	c := p.c
	from := c.Streams.One(s.On)
	if s.Skip || c.Spec.ExtraOutput || s.On == spec.Either {
		return p.expect(s) // which line would be the one is anybody's guess
	}
	takesAll := p.ownsAllOutput(index, from)
	var lines spec.Lines
	for unused := slices.Clone(s.Expect); len(unused) > 0 || takesAll; {
		line, came, err := p.nextLine(from, len(unused) > 0)
		if err != nil {
			return err
		} else if !came {
			break
		}
		kept := slices.IndexFunc(unused, func(text spec.Text) bool { return p.meets(text, s.Or, line) })
		if kept >= 0 {
			lines = append(lines, unused[kept])
		} else if p.reading().IsNoise(line) {
			continue
		} else {
			c.Settle(running.SpinAtStep) // so that a helper just started has reported
			lines = append(lines, p.generalize(p.reading().WithoutPrompts(line)))
		}
		if len(unused) > 0 {
			unused = slices.Delete(unused, max(kept, 0), max(kept, 0)+1)
		}
	}
	if len(lines) == 0 {
		return result.Failf("the reference shell printed no line in %s at this step", c.Streams.Pending(from).Name)
	}
	if !slices.Equal(slices.Sorted(slices.Values(lines)), slices.Sorted(slices.Values(s.Expect))) || s.Order != spec.AnyOrder && !slices.Equal(lines, s.Expect) {
		p.Recorded[index] = lines
	}
	return nil
}

// nextLine takes a line. One that is not due is waited for only until the shell has settled.
func (p *Player) nextLine(from *running.Stream, due bool) (line string, came bool, err error) {
	look := func() bool {
		line, _, came = strings.Cut(p.c.Streams.Pending(from).Text, "\n")
		return came
	}
	if !due {
		err = p.c.CatchUp()
	} else if err = p.c.Until(look); running.GaveUp(err) {
		err = nil
	}
	if look() {
		from.Use(len(line) + 1)
	}
	return line, came, err
}

func (p *Player) meets(text spec.Text, others spec.Lines, line string) bool {
	want, err := p.want(text, others)
	values, fits := p.reading().Fits(want, line)
	if fits {
		p.c.Values = values
	}
	return err == nil && fits
}

// ownsAllOutput reports whether no later step can lay claim to what a stream has
// given so far. Otherwise an expect takes only as many lines as it had.
//
// It goes by one rule: the next step that reads the stream must answer input of
// its own, with none left unanswered before this step.
func (p *Player) ownsAllOutput(index int, from *running.Stream) bool {
	unanswered := 0 // lines typed since a step last read the stream
	for i, s := range p.c.Spec.Steps {
		reads := (s.Expect != nil || s.Prompt != nil) && slices.Contains(p.c.Streams.Named(s.On), from)
		switch {
		case i > index && reads:
			return unanswered == 1 && p.c.Spec.Steps[index+1].Type != nil
		case i < index && reads:
			unanswered = 0
		case i < index && s.Type != nil:
			unanswered += max(s.Times, 1)
		case i < index && s.Send != nil:
			unanswered += strings.Count(string(*s.Send), "\n")
		}
	}
	return true
}

// generalize turns the pids, seconds and folder in a line into fields.
func (p *Player) generalize(line string) spec.Text {
	c := p.c
	c.Family.Scan()
	evidence := c.Captured()
	text := regexp.MustCompile(`\d+( ?(?:secs?|seconds?|s)\b)?`).ReplaceAllStringFunc(
		strings.ReplaceAll(pattern.Quote(line), c.Dir(), "\x00"), func(number string) string {
			if unit := strings.TrimLeft(number, "0123456789"); unit != "" {
				return "{int}" + unit
			}
			if name := c.Values.FieldOfPID(number); name != "" {
				return "{" + name + "}"
			}
			if evidence.IsChildsPID(number) {
				name := "p" + string(rune('a'+len(c.Values)%26)) + ".pid"
				c.Values[name] = number
				return "{" + name + "}"
			}
			return number
		})
	return spec.Text(strings.ReplaceAll(text, "\x00", "{dir}"))
}
