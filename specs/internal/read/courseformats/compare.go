package courseformats

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/tell/result"
)

// lines splits text and keeps each newline.
func lines(text string) []string { return slices.Collect(strings.Lines(text)) }

// firstDifference compares line by line. same may be nil for equality.
func firstDifference(what string, expected, received []string, same func(expected, received string) bool) *result.Failure {
	for i := range max(len(expected), len(received)) {
		var want, got string
		message := fmt.Sprintf("line %d of %s is not as expected", i+1, what)
		switch {
		case i >= len(received):
			want, message = expected[i], fmt.Sprintf("%s ends before its line %d", what, i+1)
		case i >= len(expected):
			got, message = received[i], fmt.Sprintf("%s should end after %d lines", what, i)
		case expected[i] == received[i], same != nil && same(expected[i], received[i]):
			continue
		default:
			want, got = expected[i], received[i]
		}
		return &result.Failure{Message: message, Difference: result.Differ(want, got, pattern.CommonPrefix(want, got))}
	}
	return nil
}

// pidNumbers numbers pids in the order in which they appear.
type pidNumbers map[string]int

func (p pidNumbers) of(pid string) int {
	if _, known := p[pid]; !known {
		p[pid] = len(p) + 1
	}
	return p[pid]
}

// asInTmp returns output as it would be had the case had a private /tmp.
func asInTmp(c *result.Capture, output []byte) string {
	return strings.ReplaceAll(strings.ReplaceAll(string(output), path.Dir(c.Folder), "/tmp"), "\r\n", "\n")
}
