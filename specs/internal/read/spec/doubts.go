package spec

import (
	"cmp"
	"fmt"
	"slices"

	"gosh/specs/internal/read/pattern"
)

// doubt notes a likely mistake. It is no error, since version 1 of the format
// allows it.
func (l *loader) doubt(source string, line int, format string, values ...any) {
	l.suite.Doubts = append(l.suite.Doubts, fmt.Sprintf("%s:%d: %s", l.Show(source), line, fmt.Sprintf(format, values...)))
}

// noteDoubts looks over the steps of a valid case.
func (l *loader) noteDoubts(c *Case) {
	known := append([]string{"shell"}, c.Holds...)
	for _, s := range c.Steps {
		switch {
		case s.Tell != "" && s.Say == "" && s.Do == "":
			l.doubt(c.Source, s.Line, `"tell" does nothing without "say" or "do"`)
		case s.Status > 255:
			l.doubt(c.Source, s.Line, "a status has 8 bits, so %d is %d", s.Status, s.Status%256)
		case s.File != nil && s.File.Absent && (s.File.Content != nil || s.File.Mode != ""):
			l.doubt(c.Source, s.Line, `a file that is "absent" has no "content" or "mode"`)
		}
		known = append(append(known, s.Await), jobsIn(slices.Concat(s.Expect, s.Or)...)...)
		if typed := cmp.Or(s.Type, s.Send); typed != nil {
			for _, name := range jobsIn(*typed) {
				if !slices.Contains(known, name) {
					l.doubt(c.Source, s.Line, "{%s.pid} is typed as it is, since no job is called %[1]q yet", name)
				}
			}
		}
	}
}

func jobsIn(texts ...Text) (names []string) {
	for _, text := range texts {
		p, _ := pattern.Parse(string(text))
		names = append(names, p.Jobs()...)
	}
	return names
}
