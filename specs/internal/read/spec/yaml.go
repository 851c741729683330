package spec

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

func parseYAML(data []byte) (*yaml.Node, error) {
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) {
			return nil, mistakeAt(number, "not valid UTF-8; save the file as UTF-8")
		}
	}
	var document, extra yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	err := decoder.Decode(&document)
	if err == io.EOF {
		return nil, mistakeAt(1, "the file is empty")
	}
	if err == nil {
		if err = decoder.Decode(&extra); err == io.EOF || err == nil && extra.Content[0].Tag == "!!null" {
			return document.Content[0], nil
		} else if err == nil {
			return nil, mistakeAt(extra.Line, "a second YAML document; put it in a file of its own")
		}
	}
	problem, line := strings.TrimPrefix(err.Error(), "yaml: "), 1
	if _, err := fmt.Sscanf(problem, "line %d:", &line); err == nil {
		_, problem, _ = strings.Cut(problem, ": ")
	}
	if strings.HasPrefix(problem, "did not find expected key") {
		line = firstBadLine(data, err)
		problem += `; put text that starts with [ or { in quotes, and check the indentation`
	}
	if strings.Contains(problem, "tab character") || strings.Contains(problem, "cannot start any token") {
		problem += "; indent with spaces, not tabs, and put text that starts with a symbol in quotes"
	}
	return nil, mistakeAt(line, "not valid YAML: %s", problem)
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
