package diagnose

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

// wording recognises a line that is nearly the expected one.
func wording(_ Evidence, step *spec.Step, f *result.Failure) finding {
	if f.Difference == nil || !step.Words {
		return finding{}
	}
	slip := nearMiss(f.Difference.Expected, f.Difference.Received)
	if _, place, isBlank := strings.Cut(f.Message, "has an empty line "); isBlank {
		slip = "an empty line " + strings.Fields(place)[0] + " it"
	}
	if slip == "" {
		return finding{}
	}
	return finding{"A message has " + slip, "The line is nearly right, but has " + slip + "."}
}

// nearMiss puts a small difference into words, or is "". Another number is no
// matter of wording.
func nearMiss(expected, received string) string {
	plain := func(shown string) []rune {
		if strings.Contains(expected, "<") {
			shown = regexp.MustCompile(`<[\w-]+>|\d+`).ReplaceAllString(shown, "0")
		}
		return []rune(result.HideBlanks(shown))
	}
	want, got := plain(expected), plain(received)
	start, end := 0, 0
	for start < min(len(want), len(got)) && want[start] == got[start] {
		start++
	}
	for end < min(len(want), len(got))-start && want[len(want)-1-end] == got[len(got)-1-end] {
		end++
	}
	lacks, extra := string(want[start:len(want)-end]), string(got[start:len(got)-end])
	place := fmt.Sprintf("after %q", lastWord(string(want[:start])))
	if start == 0 {
		place = "at the start"
	} else if strings.Trim(string(want[len(want)-end:]), "\n") == "" {
		place = "at the end"
	}
	switch alike := start + end; {
	case lacks == extra, len(want) == 0, len(got) == 0:
		return ""
	case strings.EqualFold(lacks, extra) && len([]rune(extra)) == 1:
		return fmt.Sprintf("%s where %s is due", describe(extra), describe(lacks))
	case strings.EqualFold(lacks, extra):
		return fmt.Sprintf("other capitals: %q for %q", extra, lacks)
	case alike < len(lacks)+len(extra), digitsOf(lacks) != digitsOf(extra), min(len(lacks), len(extra)) > 3 && levenshtein.ComputeDistance(lacks, extra) > 3:
		return ""
	case lacks == "":
		return describe(extra) + " " + place
	case extra == "":
		return "no " + strings.TrimPrefix(describe(lacks), "a ") + " " + place
	}
	return fmt.Sprintf("%s where %s is due, %s", describe(extra), describe(lacks), place)
}

func digitsOf(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsDigit(r) }), " ")
}

func lastWord(text string) string {
	return text[strings.LastIndexByte(strings.TrimRight(text, " "), ' ')+1:]
}

func describe(text string) string {
	name, known := map[string]string{
		".": "full stop", ",": "comma", ":": "colon", ";": "semicolon", " ": "blank", "\t": "tab", "\n": "newline", "\r": "carriage return", "\x00": "NUL byte",
	}[text]
	switch letters := []rune(text); {
	case known:
		return "a " + name
	case len(letters) == 1 && unicode.IsUpper(letters[0]):
		return fmt.Sprintf("a capital %q", text)
	case len(letters) == 1 && unicode.IsLower(letters[0]):
		return fmt.Sprintf("a small %q", text)
	}
	return fmt.Sprintf("%q", text)
}
