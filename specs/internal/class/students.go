package class

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"gosh/specs/internal/result"
	"gosh/specs/internal/submission"
)

// A Student is one submission.
type Student struct {
	Name string
	path string
	file string // the stem of its files in Out
}

// Find lists the submissions in a folder, in order of name.
func Find(folder string) ([]Student, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("%s must be a folder of submissions: %w", folder, errors.Unwrap(err))
	}
	var students []Student
	namesakes := map[string]int{}
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(folder, entry.Name())
		if submission.IsJunk(name) || strings.HasPrefix(name, ".") {
			continue
		}
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			name = strings.TrimSuffix(name, cmp.Or(submission.ArchiveSuffix(name), filepath.Ext(name)))
		}
		namesakes[name]++
		students = append(students, Student{Name: name, path: path})
	}
	if len(students) == 0 {
		return nil, fmt.Errorf("%s holds no submission", folder)
	}
	for i := range students {
		s := &students[i]
		whole := filepath.Base(s.path)
		if namesakes[s.Name] > 1 || slices.ContainsFunc(students, func(other Student) bool { return other.path != s.path && filepath.Base(other.path) == s.Name }) {
			s.Name = whole
		}
		s.file = s.Name
		if len(s.file) > 200 || !utf8.ValidString(s.file) || result.OneLine(s.file) != s.file {
			s.file = fmt.Sprintf("%s-%.4x", result.Clip(result.OneLine(s.file), 150), sha256.Sum256([]byte(whole)))
		}
		s.Name = result.OneLine(s.Name)
	}
	return students, nil
}
