package class

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"unicode/utf8"

	"gosh/specs/internal/grade/submission"
	"gosh/specs/internal/tell/result"
)

// A Student is one submission.
type Student struct {
	Name   string
	source submission.Source
	file   string // the stem of its files in Out
}

// handedIn names what lies in the folder of submissions.
func (s Student) handedIn() string {
	names := []string{filepath.Base(s.source.Path)}
	for _, upload := range s.source.Uploads[min(1, len(s.source.Uploads)):] {
		names = append(names, filepath.Base(upload.Path))
	}
	return result.OneLine(strings.Join(names, ", "))
}

// Find lists the submissions in a folder, in order of name. With canvas, the
// files that Canvas has named after one student are one submission.
func Find(folder string, canvas bool) ([]Student, error) {
	entries, err := os.ReadDir(folder)
	if errors.Is(err, syscall.ENOTDIR) && submission.ArchiveSuffix(folder) != "" {
		return nil, fmt.Errorf("%s must be a folder of submissions; unpack it first", folder)
	} else if err != nil {
		return nil, fmt.Errorf("%s must be a folder of submissions: %w", folder, errors.Unwrap(err))
	}
	var students []Student
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(folder, entry.Name())
		if submission.IsJunk(name) || strings.HasPrefix(name, ".") {
			continue
		}
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			name = strings.TrimSuffix(name, cmp.Or(submission.ArchiveSuffix(name), filepath.Ext(name)))
		}
		students = append(students, Student{Name: name, source: submission.Source{Path: path}})
	}
	if len(students) == 0 {
		return nil, fmt.Errorf("%s holds no submission", folder)
	}
	if canvas {
		students = groupByCanvasName(students)
	}
	settleNames(students)
	return students, nil
}

// settleNames makes each name unique, and fit to show and to name a file.
func settleNames(students []Student) {
	namesakes := map[string]int{}
	for _, s := range students {
		namesakes[s.Name]++
		if whole := filepath.Base(s.source.Path); whole != s.Name {
			namesakes[whole]++
		}
	}
	for i := range students {
		s := &students[i]
		whole := filepath.Base(s.source.Path)
		if namesakes[s.Name] > 1 {
			s.Name = whole
		}
		s.file = s.Name
		if len(s.file) > 200 || !utf8.ValidString(s.file) || result.OneLine(s.file) != s.file {
			s.file = fmt.Sprintf("%s-%.4x", result.Clip(result.OneLine(s.file), 150), sha256.Sum256([]byte(whole)))
		}
		s.Name = result.OneLine(s.Name)
	}
}
