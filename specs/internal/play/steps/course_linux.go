package steps

// The steps that only the courses' own formats have.

import (
	"gosh/specs/internal/judge"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

func (p *Player) typeWithPID(s *spec.Step) error {
	pid, err := p.c.PIDOf(s.PIDOf)
	if err != nil {
		return err
	}
	return p.typeLine(&spec.Step{Type: new(*s.Type + spec.Text(" "+pid))})
}

func (p *Player) search(s spec.Search) error {
	from := p.c.Streams[0]
	var wrong *result.Failure
	err := p.c.Until(func() bool {
		text, cursor := from.Text()
		var end int
		end, wrong = judge.Search(s, p.c.Values, text, cursor)
		from.Use(end - cursor)
		return wrong == nil
	})
	return p.c.Missing(err, wrong)
}

func (p *Player) keep(s *spec.Step) error {
	if err := p.c.Until(func() bool { return s.KeepAfter == "" || p.c.File(s.KeepAfter).Err == nil }); err != nil {
		return p.c.Missing(err, result.Failf("the test's own preparation did not end"))
	}
	for _, name := range s.Keep {
		p.c.Keep(name)
	}
	return nil
}
