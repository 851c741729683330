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
	lines    []spec.Text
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
			step := spec.StepNodes(cases[change.caseName])[change.step]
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

func setLines(node *yaml.Node, lines []spec.Text) {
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

// reword writes those of the suite's re-worded messages that a file states.
func reword(source spec.Source, suite *spec.Suite) (data []byte, changed bool, err error) {
	names := slices.DeleteFunc(slices.Clone(suite.Reworded), func(name string) bool { return suite.Messages[name].Source != source.Path })
	if len(names) == 0 {
		return source.Data, false, nil
	}
	data, err = edit(source.Data, func(root *yaml.Node) {
		*root = *unshared(root)
		for _, name := range names {
			m := suite.Messages[name]
			unused := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(m.Unused))), func(field string) bool { return slices.Contains(m.Fields(), field) })
			node := spec.Child(spec.Child(root, "messages"), name)
			node.Encode(struct {
				Text   spec.Template `yaml:"text"`
				Prompt bool          `yaml:"prompt,omitempty"`
				Fields []string      `yaml:"fields,omitempty"`
			}{m.Text, m.Prompt, unused})
			node.Style, node.Content[1].Style = yaml.FlowStyle, yaml.DoubleQuotedStyle
		}
	})
	return data, true, err
}
