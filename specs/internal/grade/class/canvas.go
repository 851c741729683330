package class

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"gosh/specs/internal/grade/submission"
)

const canvasPattern = `^(.+?)_(?:LATE_|late_)?(\d+)_\d+_(.+?)(?:-\d+)?(\.[^-]*)?$`

// canvasName reads NAME_[LATE_]USER_FILE_original-N.c, as Canvas names each file
// of a download, and returns NAME_USER and original.c. N counts resubmissions.
func canvasName(pattern *regexp.Regexp, path string) (student, original string, ok bool) {
	parts := pattern.FindStringSubmatch(filepath.Base(path))
	if info, err := os.Stat(path); parts == nil || err != nil || !info.Mode().IsRegular() {
		return "", "", false
	}
	return parts[1] + "_" + parts[2], parts[3] + parts[4], true
}

func groupByCanvasName(files []Student) (students []Student) {
	pattern := regexp.MustCompile(canvasPattern)
	for _, s := range files {
		name, original, ok := canvasName(pattern, s.source.Path)
		if !ok {
			students = append(students, s)
			continue
		}
		i := slices.IndexFunc(students, func(other Student) bool { return other.Name == name && other.source.Uploads != nil })
		if i < 0 {
			i, students = len(students), append(students, Student{Name: name, source: s.source})
		}
		uploads := &students[i].source.Uploads
		if slices.ContainsFunc(*uploads, func(u submission.Upload) bool { return u.Name == original }) {
			original = filepath.Base(s.source.Path) // part-1.c and part-2.c are two files after all
		}
		*uploads = append(*uploads, submission.Upload{Path: s.source.Path, Name: original})
	}
	return students
}

// SplitByCanvas reports whether some of the students look like the files of one.
// It is only a guess: hw_1_4711_ada.c and hw_1_4712_ben.c look so too.
func SplitByCanvas(students []Student) bool {
	return len(groupByCanvasName(students)) < len(students)
}
