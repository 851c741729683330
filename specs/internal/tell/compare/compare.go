// Package compare sets the calls of a student's shell beside gosh's, and marks the
// first difference that is likely to matter. Right shells differ in many harmless
// ways, so this explains a failure and never decides one.
package compare

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gosh/specs/internal/tell/result"
)

// A Segment is something that was done to a shell, and the explanation, in JSON,
// of what it then did.
type Segment struct{ Action, Explanation string }

// A step is one object of that explanation.
type step struct {
	PID, Child, Target       int
	Kind, Text, Path, Signal string
	State, Error             string
	Args                     []string
	FDs                      []int
	row, index               int // of its line
}

// A side is all that one shell did.
type side struct {
	shell int
	steps []step
	calls [][]result.Call // by row
}

func read(segments []Segment) (s side) {
	for row, segment := range segments {
		for line := range strings.Lines(segment.Explanation) {
			each := step{row: row}
			if json.Unmarshal([]byte(line), &each) == nil {
				s.steps = append(s.steps, each)
			}
		}
	}
	if len(s.steps) > 0 {
		s.shell = s.steps[0].PID
	}
	s.calls = make([][]result.Call, len(segments))
	return s
}

func (s side) children() (pids []int) {
	for _, each := range s.steps {
		if each.Kind == "fork" && each.Child != 0 {
			pids = append(pids, each.Child)
		}
	}
	return pids
}

// takePIDsOf gives each process the pid that its like has on the other side.
func (s *side) takePIDsOf(other side) {
	theirs := append([]int{other.shell}, other.children()...)
	like := map[int]int{}
	for i, pid := range append([]int{s.shell}, s.children()...) {
		if i < len(theirs) && theirs[i] != 0 {
			like[pid], like[-pid] = theirs[i], -theirs[i]
		} else if slices.Contains(theirs, pid) { // it has no like, and must not seem to
			like[pid], like[-pid] = slices.Max(theirs)+i, -slices.Max(theirs)-i
		}
	}
	swap := func(pid int) int { return cmp.Or(like[pid], pid) }
	number := regexp.MustCompile(`\d+`)
	for i := range s.steps {
		each := &s.steps[i]
		each.PID, each.Child, each.Target = swap(each.PID), swap(each.Child), swap(each.Target)
		each.Text = number.ReplaceAllStringFunc(each.Text, func(digits string) string {
			if pid, _ := strconv.Atoi(digits); like[pid] != 0 {
				return strconv.Itoa(like[pid])
			}
			return digits
		})
	}
	s.shell = swap(s.shell)
}

// gosh has one thread and blocks nothing.
const (
	beforeFork = "a C shell with a SIGCHLD handler blocks it here, until the job is in its table"
	beforeExec = "a C child unblocks it here, since exec keeps the mask"
)

func (s *side) lay(withAdvice bool) {
	advised := map[string]bool{}
	for i := range s.steps {
		each := &s.steps[i]
		if each.index = -1; slices.Contains([]string{"line", "argv", "job"}, each.Kind) {
			continue
		}
		if advice := map[string]string{"fork": beforeFork, "execve": beforeExec}[each.Kind]; withAdvice && advice != "" && !advised[advice] {
			s.calls[each.row], advised[advice] = append(s.calls[each.row], result.Call{Text: advice, Advice: true}), true
		}
		text := result.OneLine(each.Text)
		if each.PID != s.shell {
			text = fmt.Sprintf("%d: %s", each.PID, text)
		}
		each.index = len(s.calls[each.row])
		s.calls[each.row] = append(s.calls[each.row], result.Call{Text: text})
	}
}

func (s *side) mark(each *step) {
	if each != nil && each.index >= 0 {
		s.calls[each.row][each.index].Marked = true
	}
}

// Sides compares two plays of one case.
func Sides(yourSegments, goshSegments []Segment) *result.Comparison {
	yours, gosh := read(yourSegments), read(goshSegments[:min(len(goshSegments), len(yourSegments))])
	gosh.takePIDsOf(yours)
	yours.lay(false)
	gosh.lay(true)
	c := &result.Comparison{Note: "No difference in the calls seems to matter; look at what was printed."}
	if d, found := firstDifference(yours, gosh); found {
		yours.mark(d.yours)
		gosh.mark(d.gosh)
		c.Note = result.OneLine(d.note)
	}
	for row, segment := range yourSegments {
		r := result.Row{Action: result.OneLine(segment.Action), Yours: shortened(yours.calls[row])}
		if row < len(gosh.calls) {
			r.Gosh = shortened(gosh.calls[row])
		}
		c.Rows = append(c.Rows, r)
	}
	return c
}

func shortened(calls []result.Call) []result.Call {
	const most = 40
	if len(calls) <= most {
		return calls
	}
	marked := slices.DeleteFunc(slices.Clone(calls[most:]), func(c result.Call) bool { return !c.Marked })
	return slices.Concat(calls[:most], []result.Call{{Text: "..."}}, marked)
}
