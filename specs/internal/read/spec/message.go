package spec

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"gosh/messages"
)

// A Message is something that the shell says, which steps expect by its name.
type Message struct {
	Text Template   `yaml:"text"`
	Also []Template `yaml:"also"` // other wordings that are right
	// Free is set if the handout leaves the words to the student.
	Free   bool `yaml:"free"`
	Prompt bool `yaml:"prompt"` // no newline ends it
	// Unused are fields that steps may give, though no wording has them.
	Unused []string `yaml:"fields"`

	Source string `yaml:"-" json:"-"` // the path of its file
}

// UnmarshalYAML also takes the text alone.
func (m *Message) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.ScalarNode {
		return node.Decode(&m.Text)
	}
	type plain Message
	return node.Decode((*plain)(m))
}

// Wordings returns all that are right, the usual one first.
func (m Message) Wordings() []Template { return append([]Template{m.Text}, m.Also...) }

// Fields lists those that any wording has.
func (m Message) Fields() (names []string) {
	for _, wording := range m.Wordings() {
		names = append(names, wording.Fields()...)
	}
	return names
}

// A Template is a wording, written as in a catalog: "[{jid}] {line}".
type Template string

// A Piece is literal text, or the name of a field.
type Piece struct{ Text, Field string }

// Pieces cuts a template at its fields.
func (t Template) Pieces() (pieces []Piece) {
	for rest := string(t); rest != ""; {
		name, after, closed := strings.Cut(rest[1:], "}")
		switch {
		case strings.HasPrefix(rest, "{{"), strings.HasPrefix(rest, "}}"):
			pieces, rest = append(pieces, Piece{Text: rest[:1]}), rest[2:]
		case rest[0] == '{' && closed && name != "":
			pieces, rest = append(pieces, Piece{Field: name}), after
		default:
			end := 1 + strings.IndexAny(rest[1:]+"{", "{}")
			pieces, rest = append(pieces, Piece{Text: rest[:end]}), rest[end:]
		}
	}
	return pieces
}

// Fields lists the names in braces.
func (t Template) Fields() (names []string) {
	for _, piece := range t.Pieces() {
		if piece.Field != "" {
			names = append(names, piece.Field)
		}
	}
	return names
}

// Literal returns the text with that in the place of each field.
func (t Template) Literal(forField string) string {
	var out strings.Builder
	for _, piece := range t.Pieces() {
		out.WriteString(piece.Text)
		if piece.Field != "" {
			out.WriteString(forField)
		}
	}
	return out.String()
}

// Clone returns a suite that can be re-worded without changing this one.
func (s *Suite) Clone() *Suite {
	clone := *s
	clone.Messages, clone.Reworded, clone.Cases = maps.Clone(s.Messages), slices.Clone(s.Reworded), nil
	for _, c := range s.Cases {
		copied := *c
		copied.Messages = clone.Messages
		clone.Cases = append(clone.Cases, &copied)
	}
	return &clone
}

// WithEveryWordDemanded returns the case as gosh itself is held to it.
func (c Case) WithEveryWordDemanded() *Case {
	c.Messages = maps.Clone(c.Messages)
	for name, m := range c.Messages {
		m.Free, m.Also = false, nil
		c.Messages[name] = m
	}
	return &c
}

// Reword replaces wordings with a catalog's. One that a course has changed is
// demanded, and has no other.
func (s *Suite) Reword(catalog map[string]string) {
	for name, text := range catalog {
		if m, known := s.Messages[name]; known && string(m.Text) != text {
			s.Messages[name] = Message{Text: Template(text), Prompt: m.Prompt, Unused: append(m.Fields(), m.Unused...), Source: m.Source}
			s.Reworded = append(s.Reworded, name)
		}
	}
	slices.Sort(s.Reworded)
}

// resolveMessages checks each message that a case names, once all files are read.
func (l *loader) resolveMessages(c *Case) error {
	c.Messages = l.suite.Messages
	for _, s := range c.Steps {
		named := 0
		for _, line := range s.Lines() {
			if line.Message == "" {
				continue
			}
			named++
			if err := checkMessageUse(line, s, c.Messages); err != nil {
				return fmt.Errorf("%s:%d: %w", l.Show(c.Source), s.Line, err)
			}
		}
		if s.Words && named == 0 {
			return fmt.Errorf(`%s:%d: "words" needs a message, as in {message: NAME}`, l.Show(c.Source), s.Line)
		}
	}
	return nil
}

func checkMessageUse(line Line, s Step, all map[string]Message) error {
	m, known := all[line.Message]
	switch {
	case len(all) == 0:
		return fmt.Errorf(`unknown message %q; the suite has no "messages"`, line.Message)
	case !known:
		return fmt.Errorf("unknown message %q; did you mean %q?", line.Message, messages.Nearest(line.Message, slices.Sorted(maps.Keys(all))))
	case m.Prompt && s.Expect != nil:
		return fmt.Errorf(`%s is a prompt; expect it with "prompt"`, line.Message)
	case !m.Prompt && s.Prompt != nil:
		return fmt.Errorf(`%s is no prompt; expect it with "expect"`, line.Message)
	}
	for _, name := range slices.Sorted(maps.Keys(line.Fields)) {
		if fields := m.Fields(); !slices.Contains(fields, name) && !slices.Contains(m.Unused, name) {
			if len(fields) == 0 {
				return fmt.Errorf("unknown field %q: %s has no fields", name, line.Message)
			}
			return fmt.Errorf("unknown field %q of %s; did you mean %q?", name, line.Message, messages.Nearest(name, fields))
		}
	}
	return nil
}

// isJobName tells "a" from a number or a pattern, as the value of a "pid".
func isJobName(value Text) bool {
	return value != "" && value[0] >= 'a' && strings.Trim(string(value), "abcdefghijklmnopqrstuvwxyz0123456789_") == ""
}
