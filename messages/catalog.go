// Package messages holds all that a shell says, so that a course can re-word it.
//
// A catalog is a YAML file:
//
//	version: 1
//	messages:
//	  job_started: "[{jid}] ({pid}) {line}"
//
// A name in braces is a field, and "{{" and "}}" are braces themselves. Values
// are put in as they are: nothing that a user types is read as a format.
package messages

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Version is the catalog format that this package reads and writes.
const Version = 1

// A Catalog maps keys to messages.
type Catalog struct {
	keys     []string // in the order of the files
	messages map[string]message
}

type message struct {
	template template
	source   string
	fields   []string // those that the shell supplies, used or not
	comment  string
}

// A Field is a named value for a message.
type Field struct{ name, value string }

// Text is a field that holds a string.
func Text(name, value string) Field { return Field{name, value} }

// Number is a field that holds an integer.
func Number(name string, value int) Field { return Field{name, strconv.Itoa(value)} }

// Load reads built-in catalogs; a later one adds to and replaces the earlier.
// A message there may be a mapping of "text" and "fields", to offer fields that
// its default text does not use.
func Load(sources ...string) (*Catalog, error) {
	c := &Catalog{messages: map[string]message{}}
	for _, source := range sources {
		entries, err := parse("built-in catalog", []byte(source))
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			if _, known := c.messages[e.key]; !known {
				c.keys = append(c.keys, e.key)
			}
			for _, name := range e.template.fields() {
				if !slices.Contains(e.fields, name) {
					e.fields = append(e.fields, name)
				}
			}
			c.messages[e.key] = e.message
		}
	}
	return c, nil
}

// Override re-words messages from a user's file. An error names the file, the
// line and the nearest valid name, and leaves the catalog as it was.
func (c *Catalog) Override(path string) error {
	entries, err := parseFile(path)
	if err != nil {
		return err
	}
	return c.override(path, entries)
}

// OverrideWith is Override for a catalog's text. name stands for it in an error.
func (c *Catalog) OverrideWith(name, text string) error {
	entries, err := parse(name, []byte(text))
	if err != nil {
		return err
	}
	return c.override(name, entries)
}

func (c *Catalog) override(path string, entries []entry) error {
	changed := maps.Clone(c.messages)
	for _, e := range entries {
		m, known := changed[e.key]
		if !known {
			return fmt.Errorf("%s:%d: unknown message %q; did you mean %q?", path, e.line, e.key, Nearest(e.key, c.keys))
		}
		for _, name := range e.template.fields() {
			if len(m.fields) == 0 {
				return fmt.Errorf("%s:%d: unknown field {%s}: %s has no fields; write {{ for a brace", path, e.line, name, e.key)
			}
			if !slices.Contains(m.fields, name) {
				return fmt.Errorf("%s:%d: unknown field {%s} in %s; did you mean {%s}?", path, e.line, name, e.key, Nearest(name, m.fields))
			}
		}
		m.template, m.source = e.template, e.source
		changed[e.key] = m
	}
	c.messages = changed
	return nil
}

// Format returns a message with its fields filled in. A key that is not in the
// catalog is a mistake in the shell, and comes back as it is.
func (c *Catalog) Format(key string, fields ...Field) string {
	m, known := c.messages[key]
	if !known {
		return key
	}
	return m.template.fill(fields)
}

// Print writes the catalog as a file that Override accepts.
func (c *Catalog) Print(w io.Writer) error {
	var out strings.Builder
	fmt.Fprintf(&out, "version: %d\nmessages:\n", Version)
	for _, key := range c.keys {
		m := c.messages[key]
		for line := range strings.Lines(m.comment) {
			fmt.Fprintf(&out, "  %s\n", strings.TrimSpace(line))
		}
		fmt.Fprintf(&out, "  %s: %s", key, strconv.Quote(m.source))
		if len(m.fields) > 0 {
			fmt.Fprintf(&out, "  # fields: %s", strings.Join(m.fields, ", "))
		}
		out.WriteByte('\n')
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// Read returns the wordings in a user's catalog, by their keys.
func Read(path string) (map[string]string, error) {
	entries, err := parseFile(path)
	wordings := map[string]string{}
	for _, e := range entries {
		wordings[e.key] = e.source
	}
	return wordings, err
}

// Write returns a catalog that has these wordings alone.
func Write(wordings map[string]string) string {
	text := fmt.Sprintf("version: %d\nmessages:\n", Version)
	for _, key := range slices.Sorted(maps.Keys(wordings)) {
		text += fmt.Sprintf("  %s: %s\n", key, strconv.Quote(wordings[key]))
	}
	return text
}
