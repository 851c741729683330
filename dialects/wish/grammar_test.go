package wish

import (
	"fmt"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	const bad = "{[]  true}"
	for line, want := range map[string]string{
		" \t ":           "",
		"&a\t b&& &c>f&": "{[a b]  false} {[c] f false}",
		`# "a b" | <`:    `{[# "a b" | <]  false}`,
		"a >":            bad,
		"a > f g":        bad,
		"a >> f":         bad,
		"> f":            bad,
		"> & a":          bad + " {[a]  false}",
	} {
		if got := fmt.Sprint(parse(line)); got != "["+want+"]" {
			t.Errorf("%q: got %s, want [%s]", line, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("a b > f & c")
	f.Fuzz(func(t *testing.T, line string) {
		for _, c := range parse(line) {
			if c.malformed == (len(c.words) > 0) || strings.ContainsAny(strings.Join(c.words, "")+c.output, "&> \t") {
				t.Errorf("%+v", c)
			}
		}
	})
}
