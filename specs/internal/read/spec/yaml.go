package spec

import (
	"bytes"
	"io"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"gosh/messages"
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
	line, problem := messages.SyntaxProblem(data, err)
	return nil, mistakeAt(line, "%s", problem)
}
