package class

// The adjustments are staff's own file, so a copy of them as they were last
// applied is what tells whose grade an edit has changed.

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"gosh/specs/internal/grade/gradebook"
	"gosh/specs/internal/tell/report"
)

const appliedVersion = 1

type applied struct {
	Version   int                              `json:"version"`
	ByStudent map[string]gradebook.Adjustments `json:"by_student"`
}

// logAdjusted returns a line for each grade that the adjustments have changed since the last run.
func (c *Class) logAdjusted(rows []row) (changes []string, err error) {
	path := filepath.Join(c.Out, "results", ".adjustments.applied")
	var last applied
	// Without a copy that can be read, every adjustment is told as new.
	if data, _ := os.ReadFile(path); json.Unmarshal(data, &last) != nil || last.Version != appliedVersion || last.ByStudent == nil {
		last = applied{appliedVersion, map[string]gradebook.Adjustments{}}
	}
	for _, s := range c.Matching.Missing {
		rows = append(rows, row{Student: s})
	}
	for _, r := range rows {
		if r.Pending {
			continue
		}
		before, now := last.ByStudent[r.Label], c.Adjustments[r.Label]
		if change := describeAdjustment(r.tested, before, now); change != "" {
			if err := c.logChange(r.Label, change); err != nil {
				return nil, err
			}
			changes = append(changes, r.Label+": "+change)
		}
		if last.ByStudent[r.Label] = now; now == nil {
			delete(last.ByStudent, r.Label)
		}
	}
	return changes, report.Replace(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(last) })
}

// describeAdjustment is "" if both give the same grade.
func describeAdjustment(tested testedGrade, before, now gradebook.Adjustments) string {
	grade := func(adjustments gradebook.Adjustments) string {
		if points, scored := tested.adjusted(adjustments); scored {
			return report.Points(points)
		}
		return "no grade"
	}
	if grade(before) == grade(now) {
		return ""
	}
	change := fmt.Sprintf("%s -> %s; adjusted for: %s", grade(before), grade(now), cmp.Or(now.Reasons(), "nothing"))
	if was := before.Reasons(); was != "" && was != now.Reasons() {
		change += " (was: " + was + ")"
	}
	return change
}
