package judge

import (
	"slices"
	"strings"

	"gosh/specs/internal/read/pattern"
)

// A Wanted is one expected line, which may have several right forms.
type Wanted struct {
	shown    pattern.Pattern // in a failure
	matchers []pattern.Matcher
	gists    []gist
	message  string // its name, if it is a message
	// countsBlanks is set where a message's words are checked to the byte.
	countsBlanks bool
}

func (w Wanted) isLoose() bool { return len(w.gists) > 0 }

// Want prepares a line of plain expected text.
func (r Reading) Want(text pattern.Pattern) Wanted {
	anchors := pattern.Whole
	if r.ExtraOutput {
		anchors = pattern.Suffix
	}
	return Wanted{shown: text, matchers: []pattern.Matcher{text.Compile(r.Values, anchors)}}
}

// Or returns a line that may also have another form.
func (w Wanted) Or(other Wanted) Wanted {
	w.matchers, w.gists = slices.Concat(w.matchers, other.matchers), slices.Concat(w.gists, other.gists)
	return w
}

// Fits matches a line, and returns the values with the pids that it is the first to show.
func (r Reading) Fits(want Wanted, line string) (pattern.Values, bool) {
	readings := r.readings(line)
	if last := readings[len(readings)-1]; r.Trim {
		readings = append(readings, strings.Trim(last, blanks))
	} else if r.Lenient && !want.countsBlanks {
		readings = append(readings, strings.TrimRight(last, blanks))
	}
	for _, matcher := range want.matchers {
		for _, reading := range slices.Backward(readings) {
			if found, matches := matcher.Match(reading); matches {
				if values, ok := r.bind(found); ok {
					return values, true
				}
			}
		}
	}
	for _, g := range want.gists {
		if values, ok := r.carries(g, line); ok {
			return values, true
		}
	}
	return nil, false
}
