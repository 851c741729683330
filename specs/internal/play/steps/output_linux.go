package steps

// The steps about what the shell prints, or writes to a file.

import (
	"time"

	"gosh/specs/internal/judge"
	"gosh/specs/internal/play/running"
	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

func (p *Player) want(text spec.Text, others spec.Lines) (judge.Wanted, error) {
	var wordings []pattern.Pattern
	for _, wording := range append(spec.Lines{text}, others...) {
		parsed, err := p.parse(wording)
		if err != nil {
			return judge.Wanted{}, err
		}
		wordings = append(wordings, parsed)
	}
	return p.reading().Want(wordings...), nil
}

func (p *Player) expect(s *spec.Step) error {
	c := p.c
	progress := judge.Progress{Left: judge.Expectation{AnyOrder: s.Order == spec.AnyOrder, Skip: s.Skip}}
	for _, text := range s.Expect {
		want, err := p.want(text, s.Or)
		if err != nil {
			return err
		}
		progress.Left.Lines = append(progress.Left.Lines, want)
	}
	streams := c.Streams.Named(s.On)
	streams[0].Examined = streams[0].Examined || len(streams) == 1
	err := c.Until(func() bool {
		for _, from := range streams {
			progress = p.reading().Lines(progress.Left, c.Streams.Pending(from))
			from.Use(progress.Used)
			c.Values = progress.Values
			if progress.Failure != nil {
				return true
			}
		}
		return len(progress.Left.Lines) == 0
	})
	switch early := time.Since(p.lastTyped); {
	case running.GaveUp(err):
		return c.Missing(err, p.reading().Lacking(progress.Left, c.Streams.Pending(streams[0]), p.otherThan(streams[0])...))
	case err != nil:
		return err
	case progress.Failure == nil && early.Seconds() < s.NotBefore:
		return result.Failf("the output came after %.1f s, which is too early; it is due after at least %v s", early.Seconds(), s.NotBefore)
	}
	return progress.Failure.Err()
}

func (p *Player) otherThan(from *running.Stream) (others []judge.Output) {
	for _, other := range p.c.Streams.Named(spec.Both) {
		if other != from {
			others = append(others, p.c.Streams.Pending(other))
		}
	}
	return others
}

func (p *Player) expectPrompt(s *spec.Step) error {
	c := p.c
	text, err := p.fill(*s.Prompt)
	if err != nil {
		return err
	}
	from := c.Streams.One(s.On)
	from.Examined = true
	var wrong *result.Failure
	if err := c.Until(func() (final bool) {
		var used int
		used, final, wrong = p.reading().Prompt(text, c.Streams.Pending(from))
		from.Use(used)
		return final
	}); err != nil {
		return c.Missing(err, wrong)
	}
	return wrong.Err()
}

// judgeSettled judges each of the named streams once the shell has caught up.
func (p *Player) judgeSettled(name spec.Stream, verdict func(judge.Output) *result.Failure) error {
	err := p.c.CatchUp()
	for _, s := range p.c.Streams.Named(name) {
		if err == nil {
			err = verdict(p.c.Streams.Pending(s)).Err()
		}
	}
	return err
}

func (p *Player) expectSilence(name spec.Stream) error {
	return p.judgeSettled(name, p.reading().Silent)
}

func (p *Player) expectAbsent(s *spec.Step) error {
	text, err := p.parse(*s.Absent)
	if err != nil {
		return err
	}
	return p.judgeSettled(s.On, func(out judge.Output) *result.Failure { return p.reading().Absent(text, out) })
}

func (p *Player) expectFile(check *spec.FileCheck) error {
	c := p.c
	var content pattern.Pattern
	err := c.CatchUp()
	if err == nil && check.Content != nil {
		content, err = p.parse(*check.Content)
	}
	if err != nil {
		return err
	}
	var wrong *result.Failure
	err = c.Until(func() bool {
		c.Values, wrong = p.reading().File(check, content, c.File(check.Name))
		return wrong == nil
	})
	if running.GaveUp(err) {
		return wrong
	}
	return err
}
