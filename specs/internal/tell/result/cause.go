package result

import (
	"cmp"
	"regexp"
	"slices"
)

// A Cause is why some of a run's cases failed.
type Cause struct {
	Title string
	Lead  Case     // shows it best
	Names []string // of all its cases
}

// HiddenCause is what a student is told of a hidden case's.
const HiddenCause = "A hidden case fails"

// Causes returns those of a run, in the order of their leads, but for
// those that can wait: bonus and hidden ones. A case from
// before causes were stored is its own.
func (r *Run) Causes() (causes []Cause) {
	names := map[string][]string{}
	for _, c := range r.Cases {
		if c.Verdict != Failed || r.Problem != nil {
			continue
		}
		title := cmp.Or(c.Cause, c.Name)
		if c.Lead || names[title] == nil {
			causes = append(slices.DeleteFunc(causes, func(known Cause) bool { return known.Title == title }), Cause{Title: title, Lead: c})
		}
		names[title] = append(names[title], c.Name)
	}
	for i := range causes {
		causes[i].Names = names[causes[i].Title]
	}
	canWait := func(c Cause) int {
		return map[bool]int{true: 1}[c.Lead.Bonus] + map[bool]int{true: 2}[c.Title == HiddenCause]
	}
	slices.SortStableFunc(causes, func(a, b Cause) int { return canWait(a) - canWait(b) })
	return causes
}

// CommonCauses returns each cause as another student could have it too: with no
// file or line.
func (r *Run) CommonCauses() (titles []string) {
	place := regexp.MustCompile(` \([^()]*:\d+\)$`)
	for _, cause := range r.Causes() {
		titles = append(titles, place.ReplaceAllString(cause.Title, ""))
	}
	return slices.Compact(slices.Sorted(slices.Values(titles)))
}

// A Stage is a run of cases that test one part of the assignment.
type Stage struct {
	Name  string // "" in a suite that has none
	Cases []Case
	Summary
}

// Stages cuts cases wherever the stage changes.
func Stages(cases []Case) (stages []Stage) {
	for start, end := 0, 0; start < len(cases); start = end {
		for end < len(cases) && cases[end].Stage == cases[start].Stage {
			end++
		}
		stages = append(stages, Stage{cases[start].Stage, cases[start:end], Summarize(cases[start:end])})
	}
	return stages
}

// A Comparison is a case as a student's shell and gosh each played it.
type Comparison struct {
	Rows []Row `json:"rows"`
	// Note says what the marked difference is, or why there is none.
	Note      string    `json:"note"`
	Timelines [2]string `json:"-"` // as HTML pages: the student's, and gosh's
}

// Excuse takes the marks off, for a case that passed.
func (c *Comparison) Excuse() {
	c.Note = "The case passed, so these differences are harmless."
	for _, row := range c.Rows {
		for _, calls := range [][]Call{row.Yours, row.Gosh} {
			for i := range calls {
				calls[i].Marked = false
			}
		}
	}
}

// A Row is something that was done to both shells, and what each then did.
type Row struct {
	Action string `json:"action"`
	Yours  []Call `json:"yours"`
	Gosh   []Call `json:"gosh"`
}

// A Call is one line of one side.
type Call struct {
	Text   string `json:"text"`
	Marked bool   `json:"marked,omitempty"`
	Advice bool   `json:"advice,omitempty"` // no such call was made
}
