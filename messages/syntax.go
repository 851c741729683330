package messages

import (
	"bytes"
	"fmt"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// syntaxError puts yaml's complaint in the usual file:line form.
func syntaxError(path string, data []byte, err error) error {
	line, problem := SyntaxProblem(data, err)
	return fmt.Errorf("%s:%d: %s", path, line, problem)
}

// SyntaxProblem words the error that package yaml gave for data: the line that
// is at fault, and what to do about it.
func SyntaxProblem(data []byte, err error) (line int, problem string) {
	problem, line = strings.TrimPrefix(err.Error(), "yaml: "), 1
	if _, err := fmt.Sscanf(problem, "line %d:", &line); err == nil {
		_, problem, _ = strings.Cut(problem, ": ")
	} else if strings.Contains(problem, "UTF-8") {
		for text := range bytes.Lines(data) {
			if !utf8.Valid(text) {
				break
			}
			line++
		}
		problem += "; save the file as UTF-8"
	}
	if strings.HasPrefix(problem, "did not find expected key") {
		line = firstBadLine(data, err)
		problem += `; put text that starts with [ or { in quotes, and check the indentation`
	}
	if strings.Contains(problem, "tab character") || strings.Contains(problem, "cannot start any token") {
		problem += "; indent with spaces, not tabs, and put text that starts with a symbol in quotes"
	}
	return line, "not valid YAML: " + problem
}

// firstBadLine finds where a syntax error is. yaml names the line on which the
// enclosing block starts, so this looks for the shortest start of the file that
// has the same error.
func firstBadLine(data []byte, err error) int {
	lines := slices.Collect(bytes.Lines(data))
	return 1 + sort.Search(len(lines), func(i int) bool {
		early := yaml.Unmarshal(slices.Concat(lines[:i+1]...), new(yaml.Node))
		return early != nil && early.Error() == err.Error()
	})
}
