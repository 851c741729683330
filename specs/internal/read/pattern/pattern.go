// Package pattern matches a line of output against expected text with fields:
//
//	Job [1] ({a.pid}) stopped by signal {int}
//
// Braces around anything but a lower-case name or /regexp/ are plain text, as
// are those after "$". "{{" is a brace.
package pattern

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"gosh/messages"
)

// Values are the fields whose text is known, by name.
type Values map[string]string

// FieldOfPID returns the field, such as "a.pid", that has this pid, or "".
func (v Values) FieldOfPID(digits string) string {
	for name, value := range v {
		if value == digits && strings.HasSuffix(name, ".pid") {
			return name
		}
	}
	return ""
}

// A Pattern is parsed expected text.
type Pattern struct{ parts []part }

// A part is literal text if it has no name.
type part struct{ text, name, regexp string }

func wildcard(name string) string {
	switch name {
	case "int":
		return `-?\d+`
	case "nonzero":
		return `-?[1-9]\d*`
	case "any":
		return `.*`
	case "text":
		return `.*\S.*`
	case "blanks":
		return `[ \t]*`
	}
	if strings.HasSuffix(name, ".pid") {
		return `[1-9]\d*`
	}
	var low, high int
	if n, _ := fmt.Sscanf(strings.ReplaceAll(name, "_", " "), "from %d to %d", &low, &high); n == 2 && low <= high && high-low < 1000 {
		numbers := strconv.Itoa(high)
		for number := high - 1; number >= low; number-- {
			numbers += "|" + strconv.Itoa(number)
		}
		return numbers
	}
	return ""
}

// Parse reads a pattern. The error names the nearest valid field.
func Parse(source string) (Pattern, error) {
	var p Pattern
	var literal strings.Builder
	for i := 0; i < len(source); i++ {
		field, length, err := fieldAt(source, i)
		switch {
		case err != nil:
			return p, err
		case length > 0:
			p.parts = append(p.parts, part{text: literal.String()}, field)
			literal.Reset()
			i += length - 1
		case strings.HasPrefix(source[i:], "{{"):
			i++
			fallthrough
		default:
			literal.WriteByte(source[i])
		}
	}
	p.parts = append(p.parts, part{text: literal.String()})
	return p, nil
}

func fieldAt(source string, i int) (field part, length int, err error) {
	if source[i] != '{' || i > 0 && source[i-1] == '$' {
		return field, 0, nil
	}
	rest := source[i+1:]
	if expression, _, closed := strings.Cut(strings.TrimPrefix(rest, "/"), "/}"); closed && rest[0] == '/' {
		if _, err := regexp.Compile(widen(expression)); err != nil {
			return field, 0, fmt.Errorf("{/%s/}: %w", expression, err)
		}
		return part{name: "/" + expression + "/", regexp: widen(expression)}, len(expression) + len("{//}"), nil
	}
	name := rest[:len(rest)-len(strings.TrimLeft(rest, "abcdefghijklmnopqrstuvwxyz0123456789_."))]
	if name == "" || name[0] < 'a' || !strings.HasPrefix(rest[len(name):], "}") {
		return field, 0, nil
	}
	if wildcard(name) == "" && name != "dir" && name != "prompt" && !strings.HasSuffix(name, ".value") {
		job, _, _ := strings.Cut(name, ".")
		nearest := messages.Nearest(name, []string{"int", "nonzero", "any", "text", "blanks", "dir", "prompt", job + ".pid"})
		return field, 0, fmt.Errorf("unknown field {%s}; did you mean {%s}? (write {{ for a brace)", name, nearest)
	}
	return part{name: name, regexp: wildcard(name)}, len(name) + len("{}"), nil
}

// CheckInput refuses wildcards in text that is to be typed.
func CheckInput(source string) error {
	p, err := Parse(source)
	for _, part := range p.parts {
		if part.regexp != "" && !strings.HasSuffix(part.name, ".pid") {
			return fmt.Errorf("{%s} matches output; it cannot be typed", part.name)
		}
	}
	return err
}

// Jobs returns the name in each {NAME.pid}.
func (p Pattern) Jobs() []string { return p.namesBefore(".pid") }

// Learned returns the name in each {NAME.value}.
func (p Pattern) Learned() []string { return p.namesBefore(".value") }

func (p Pattern) namesBefore(suffix string) []string {
	var names []string
	for _, part := range p.parts {
		if name, found := strings.CutSuffix(part.name, suffix); found {
			names = append(names, name)
		}
	}
	return names
}

// Show returns the text with known values filled in, and the rest in plain words, as <number>.
func (p Pattern) Show(values Values) string {
	var out strings.Builder
	for _, part := range p.parts {
		if text, known := part.value(values); known {
			out.WriteString(text)
		} else {
			out.WriteString("<" + plainly(part.name) + ">")
		}
	}
	return out.String()
}

func plainly(name string) string {
	if bounds, isRange := strings.CutPrefix(name, "from_"); isRange {
		return strings.ReplaceAll(bounds, "_", "-")
	}
	switch {
	case strings.HasSuffix(name, ".pid"):
		return "pid"
	case strings.HasPrefix(name, "/"):
		return "text"
	}
	return cmp.Or(map[string]string{"int": "number", "nonzero": "number-not-0", "any": "anything", "jid": "job-id"}[name], name)
}

func (p part) value(values Values) (string, bool) {
	if p.name == "" {
		return p.text, true
	}
	text, known := values[p.name]
	return text, known
}

// A Matcher is a pattern with the values known when it was made.
type Matcher struct {
	expression *regexp.Regexp
	binds      []string // the pid field of each group named "pid", in order
}

// Anchors say how much of the text a pattern must cover.
type Anchors int

// Whole is all of the text; Suffix is its end; Anywhere is any part.
const (
	Whole Anchors = iota
	Suffix
	Anywhere
)

// Compile prepares the pattern for matching.
func (p Pattern) Compile(values Values, anchors Anchors) Matcher {
	var m Matcher
	var source strings.Builder
	for _, part := range p.parts {
		if text, known := part.value(values); known {
			source.WriteString(regexp.QuoteMeta(widen(text)))
		} else if strings.HasSuffix(part.name, ".pid") {
			source.WriteString("(?P<gosh_pid>" + part.regexp + ")")
			m.binds = append(m.binds, part.name)
		} else {
			source.WriteString("(?:" + part.regexp + ")")
		}
	}
	form := [...]string{Whole: "^%s$", Suffix: "%s$", Anywhere: "%s"}[anchors]
	m.expression, _ = regexp.Compile(fmt.Sprintf(form, source.String()))
	return m
}

// Match reports whether the text fits, and the pids that it gives to fields
// that had none.
func (m Matcher) Match(text string) (Values, bool) {
	if m.expression == nil { // a part such as {/\Q/} is valid only on its own
		return nil, false
	}
	groups := m.expression.FindStringSubmatch(widen(text))
	if groups == nil {
		return nil, false
	}
	bound, names := Values{}, m.binds
	for i, group := range m.expression.SubexpNames() {
		if group != "gosh_pid" || len(names) == 0 {
			continue
		}
		if earlier, twice := bound[names[0]]; twice && earlier != groups[i] {
			return nil, false
		}
		bound[names[0]], names = groups[i], names[1:]
	}
	return bound, true
}

// Agreement returns how many bytes at the start of text fit the pattern.
func (p Pattern) Agreement(text string, values Values) int {
	at := 0
	for i, part := range p.parts {
		literal, known := part.value(values)
		if known {
			same := CommonPrefix(literal, text[at:])
			at += same
			if same < len(literal) {
				break
			}
			continue
		}
		prefix, err := regexp.Compile("^(?:" + part.regexp + ")")
		if err != nil || !prefix.MatchString(widen(text[at:])) {
			break
		}
		taken := narrowLength(prefix.FindString(widen(text[at:])))
		if next := p.parts[i+1].text; next != "" { // a wildcard stops at what follows it
			if stop := strings.Index(text[at:], next); stop >= 0 {
				taken = min(taken, stop)
			}
		}
		at += taken
	}
	return at
}

// CommonPrefix returns the length of the longest start that a and b share.
func CommonPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// Quote makes a pattern that matches text and nothing else.
func Quote(text string) string {
	if p, err := Parse(text); err == nil && len(p.parts) == 1 && p.parts[0].text == text {
		return text
	}
	return strings.ReplaceAll(text, "{", "{{")
}

// strayBytes is the start of 256 characters from Unicode's private area.
const strayBytes = 0x10FF00

// widen gives each byte that is not UTF-8 a character of its own, since package
// regexp sees them all as the same.
func widen(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 || r >= strayBytes {
			r, size = strayBytes+rune(text[0]), 1
		}
		out.WriteRune(r)
		text = text[size:]
	}
	return out.String()
}

// narrowLength returns how many bytes a text had before it was widened.
func narrowLength(wide string) (length int) {
	for _, r := range wide {
		if r >= strayBytes {
			length++
		} else {
			length += utf8.RuneLen(r)
		}
	}
	return length
}

// Literal returns the pattern of plain text.
func Literal(text string) Pattern { return Pattern{[]part{{text: text}}} }

// Unknown returns a pattern that matches anything, and shows as <name>.
func Unknown(name string) Pattern {
	return Pattern{[]part{{}, {name: name, regexp: wildcard("any")}, {}}}
}

// Join returns the patterns one after the other.
func Join(patterns ...Pattern) Pattern {
	joined := Literal("")
	for _, p := range patterns { // each starts and ends with text
		joined.parts[len(joined.parts)-1].text += p.parts[0].text
		joined.parts = append(joined.parts, p.parts[1:]...)
	}
	return joined
}

// Known returns the pattern's one text, if it has no wildcard left.
func (p Pattern) Known(values Values) (text string, known bool) {
	for _, part := range p.parts {
		if _, known := part.value(values); !known {
			return "", false
		}
	}
	return p.Show(values), true
}
