package course

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"gosh/messages"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// namesOf lists what a course file may call a case by.
func namesOf(c *spec.Case) []string {
	topic, _, _ := strings.Cut(c.ID, "/")
	return []string{c.ID, c.Name, c.Stage, topic}
}

// each changes the cases that the names under a key stand for.
func (f *File) each(s *spec.Suite, key string, names []string, change func(c *spec.Case, name string)) error {
	for _, name := range names {
		found := false
		var valid []string
		for _, c := range s.Cases {
			if valid = append(valid, namesOf(c)...); name != "" && slices.Contains(namesOf(c), name) {
				found = true
				change(c, name)
			}
		}
		if !found {
			valid = slices.DeleteFunc(valid, func(name string) bool { return name == "" })
			return f.Mistake(key, name, `no case, stage or topic is called %q; did you mean %q? ("gosh check --list" shows the ids)`, name, messages.Nearest(name, valid))
		}
	}
	return nil
}

// Score gives a suite's cases the course's points and visibility.
func (f *File) Score(s *spec.Suite) error {
	leftOut := map[*spec.Case]bool{}
	// A case's own points win over those for its stage or topic, and so come last.
	breadth := func(name string) (count int) {
		for _, c := range s.Cases {
			if slices.Contains(namesOf(c), name) {
				count++
			}
		}
		return count
	}
	pointed := slices.SortedFunc(maps.Keys(f.Points), func(a, b string) int { return cmp.Or(breadth(b)-breadth(a), strings.Compare(a, b)) })
	if err := cmp.Or(
		f.each(s, "points", pointed, func(c *spec.Case, name string) {
			if c.Basis != spec.Gosh {
				c.Points = f.Points[name]
			}
		}),
		f.each(s, "bonus", f.Bonus, func(c *spec.Case, _ string) { c.Bonus = true }),
		f.each(s, "hidden", f.Hidden, func(c *spec.Case, _ string) { c.Visibility = result.Hidden }),
		f.each(s, "leave_out", f.LeaveOut, func(c *spec.Case, _ string) { leftOut[c] = true }),
	); err != nil {
		return err
	}
	s.Cases, s.Rescored = slices.DeleteFunc(s.Cases, func(c *spec.Case) bool { return leftOut[c] }), true
	if len(s.Cases) == 0 {
		return f.Mistake("leave_out", "", "every case is left out")
	}
	return f.weigh(s)
}

// worth is the points of some cases.
type worth struct{ due, bonus float64 }

func worthOfStages(s *spec.Suite) map[string]worth {
	stages := map[string]worth{}
	for _, c := range s.Cases {
		w := stages[c.Stage]
		if c.Bonus {
			w.bonus += c.Points
		} else {
			w.due += c.Points
		}
		stages[c.Stage] = w
	}
	return stages
}

// weigh scales each stage that has a weight to that many points, and has the others
// share what is left of the total. If there are no others, the weights are shares of it.
func (f *File) weigh(s *spec.Suite) error {
	stages, factors := worthOfStages(s), map[string]float64{}
	var weighed, others float64
	for _, stage := range slices.Sorted(maps.Keys(f.Weights)) {
		switch w := stages[stage]; {
		case len(s.Stages) == 0:
			return f.Mistake("weights", stage, `this suite has no stages; give "points" instead`)
		case !slices.Contains(s.Stages, stage):
			return f.Mistake("weights", stage, "no stage is called %q; did you mean %q?", stage, messages.Nearest(stage, s.Stages))
		case w.due > 0:
			factors[stage], weighed = f.Weights[stage]/w.due, weighed+f.Weights[stage]
		case w.bonus > 0:
			factors[stage] = f.Weights[stage] / w.bonus
		case f.Weights[stage] > 0:
			return f.Mistake("weights", stage, "the stage %q has a weight, but no case with points", stage)
		}
	}
	for _, stage := range slices.Sorted(maps.Keys(stages)) {
		if _, given := f.Weights[stage]; !given {
			others += stages[stage].due
		}
	}
	ofWeighed, ofOthers := 1.0, 1.0
	switch {
	case f.Total == 0:
	case others == 0 && weighed == 0:
		return f.Mistake("total", "", "no case has points to make up the total")
	case others == 0:
		ofWeighed, ofOthers = f.Total/weighed, f.Total/weighed
	case weighed >= f.Total:
		return f.Mistake("weights", "", "the weights come to %v of the total of %v, which leaves nothing for the stages without one", weighed, f.Total)
	default:
		ofOthers = (f.Total - weighed) / others
	}
	for _, c := range s.Cases {
		if factor, given := factors[c.Stage]; given {
			c.Points *= factor * ofWeighed
		} else {
			c.Points *= ofOthers
		}
	}
	return nil
}
