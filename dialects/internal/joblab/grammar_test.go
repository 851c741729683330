package joblab

import (
	"fmt"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for line, want := range map[string]string{
		"":                  `[] false <nil>`,
		" a \t b ":          `["a" "b"] false <nil>`,
		"a &":               `["a"] true <nil>`,
		"a &x":              `["a"] true <nil>`,
		"a&":                `["a&"] false <nil>`,
		"&":                 `[] true <nil>`,
		"a & b":             `["a" "&" "b"] false <nil>`,
		"a 'b  c'd '' it's": `["a" "b  c" "d" "" "it's"] false <nil>`,
		"a\u00a0b":          `["a\u00a0b"] false <nil>`,
		"a 'b":              `[] false unclosed quote`,
	} {
		c, err := parse(line)
		if got := fmt.Sprintf("%q %v %v", c.words, c.background, err); got != want {
			t.Errorf("%q: got %s, want %s", line, got, want)
		}
	}
}

func TestLeadingNumber(t *testing.T) {
	for text, want := range map[string]string{"": "0", "x": "0", "-1": "0", "+2": "2", "007x": "7", "99999999999999999999": "99999999999999999999"} {
		if got := leadingNumber(text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("a 'b c' &")
	f.Fuzz(func(t *testing.T, line string) {
		c, _ := parse(line)
		for _, word := range c.words {
			var found bool
			_, line, found = strings.Cut(line, word)
			if !found {
				t.Errorf("%q is not the next piece of the line", word)
			}
		}
	})
}
