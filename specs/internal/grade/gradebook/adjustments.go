package gradebook

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"gosh/messages"
	"gosh/specs/internal/grade/download"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/report"
	"gosh/specs/internal/tell/result"
)

const adjustmentsVersion = 1

const noAdjustments = `# Your own changes to grades. gosh reads this file, and never writes to it again.
# Add a line for each, and grade again: nothing is run. A student's are applied in order.
#
#  - {student: ada_11, add: 5, reason: "Appeal: the handout allows it"}
#  - {student: ben_12, deduct_percent: 10, reason: One day late}
#  - {student: cy_13, score: 80, reason: Graded by hand}
#
# There is also "deduct", in points. The student is as in grades.csv, and sees the reason.
version: 1
adjustments:
`

// An Adjustment is one change that staff have made to a grade.
type Adjustment struct {
	Student       string   `yaml:"student"`
	Reason        string   `yaml:"reason"`
	Add           float64  `yaml:"add"`
	Deduct        float64  `yaml:"deduct"`
	DeductPercent float64  `yaml:"deduct_percent"`
	Score         *float64 `yaml:"score"`
}

// Adjustments are one student's.
type Adjustments []Adjustment

// Apply returns the final points, and whether there are any: a score gives some
// to a student whom the tests gave none.
func (all Adjustments) Apply(points float64, scored bool) (float64, bool) {
	for _, a := range all {
		if a.Score != nil {
			points, scored = *a.Score, true
		}
		points = max(points*(1-a.DeductPercent/100)+a.Add-a.Deduct, 0)
	}
	return points, scored
}

// Reasons joins them all.
func (all Adjustments) Reasons() string {
	var reasons []string
	for _, a := range all {
		reasons = append(reasons, result.OneLine(a.Reason))
	}
	return strings.Join(reasons, "; ")
}

// ReadAdjustments returns them by the student's label. If the file is not there, it starts one.
// One for a student who is only missing from this download does no harm.
func ReadAdjustments(path string, students []download.Student, gradedBefore func(label string) bool) (map[string]Adjustments, error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, report.Replace(path, func(w io.Writer) error { _, err := io.WriteString(w, noAdjustments); return err })
	}
	type contents struct {
		Version     int          `yaml:"version"`
		Adjustments []Adjustment `yaml:"adjustments" optional:"yes"`
	}
	file, root, err := spec.Decode[contents](spec.OnDisk(path), adjustmentsVersion)
	if err != nil {
		return nil, err
	}
	byLabel := map[string]Adjustments{}
	for i, a := range file.Adjustments {
		node := spec.Child(root, "adjustments").Content[i]
		label, err := labelOf(a.Student, students)
		if err != nil && gradedBefore(a.Student) {
			continue
		}
		switch {
		case strings.TrimSpace(a.Reason) == "":
			err = errors.New(`an adjustment needs a "reason"`)
		case len(node.Content) != 3*2 && err == nil:
			err = errors.New(`an adjustment has one of "add", "deduct", "deduct_percent" and "score"`)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, node.Line, err)
		}
		byLabel[label] = append(byLabel[label], a)
	}
	return byLabel, nil
}

// labelOf also takes a name or an id, if it is only one student's.
func labelOf(who string, students []download.Student) (string, error) {
	var labels, found []string
	for _, s := range students {
		if labels = append(labels, s.Label); who != "" && (who == s.Name || who == s.ID) {
			found = append(found, s.Label)
		}
	}
	switch {
	case slices.Contains(labels, who):
		return who, nil
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return "", fmt.Errorf("%q could be %s", who, strings.Join(found, " or "))
	}
	return "", fmt.Errorf("no student is called %q; did you mean %q?", who, messages.Nearest(who, labels))
}
