package record

import (
	"bytes"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"gosh/specs/internal/read/spec"
)

// newLines are what one step is to expect from now on.
type newLines struct {
	caseName string
	step     int
	lines    spec.Lines
}

// rewrite replaces expectations. Going through the YAML tree keeps the comments.
func rewrite(data []byte, changes []newLines) ([]byte, error) {
	return edit(data, func(root *yaml.Node) {
		*root = *unshared(root)
		cases := map[string]*yaml.Node{}
		for _, c := range spec.Child(root, "cases").Content {
			cases[spec.Child(c, "name").Value] = c
		}
		for _, change := range changes {
			step := spec.Child(cases[change.caseName], "steps").Content[change.step]
			if len(change.lines) > 1 {
				remove(step, "or")
			}
			setLines(spec.Child(step, "expect"), change.lines)
		}
	})
}

// unshared copies a tree with its aliases written out, so that changing one case
// cannot change another.
func unshared(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	copied := *node
	copied.Anchor, copied.Content = "", nil
	for _, child := range node.Content {
		copied.Content = append(copied.Content, unshared(child))
	}
	return &copied
}

func setLines(node *yaml.Node, lines spec.Lines) {
	var items []*yaml.Node
	for _, line := range lines {
		item := new(yaml.Node)
		item.SetString(string(line))
		if item.Tag == "!!str" && !strings.Contains(item.Value, "\n") {
			item.Style = yaml.DoubleQuotedStyle
		}
		items = append(items, item)
	}
	replacement := yaml.Node{Kind: yaml.SequenceNode, Content: items}
	if len(items) == 1 {
		replacement = *items[0]
	}
	replacement.LineComment = node.LineComment
	*node = replacement
}

func remove(mapping *yaml.Node, key string) {
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		if mapping.Content[i].Value == key {
			mapping.Content = slices.Delete(mapping.Content, i, i+2)
			return
		}
	}
}

func edit(data []byte, change func(root *yaml.Node)) ([]byte, error) {
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil {
		return nil, err
	}
	change(document.Content[0])
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	err := encoder.Encode(&document)
	return out.Bytes(), err
}
