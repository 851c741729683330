package result

import (
	"strings"
	"testing"
)

func TestControlBytesBecomeText(t *testing.T) {
	if got := ShowBlanks("a b\t\x1b[2J\r\xff\u202eé\n"); got != `a·b\t\x1b[2J\r\xff\u202eé\n` {
		t.Error(got)
	}
}

func TestLongLineIsCutAroundTheDifference(t *testing.T) {
	same := strings.Repeat("é", 5000)
	d := Differ(same+"A"+same, same+"B"+same, len(same))
	if len(d.Received) > 400 || []rune(d.Expected)[d.Column] != 'A' || []rune(d.Received)[d.Column] != 'B' {
		t.Errorf("%+v", d)
	}
}

func TestSkippedIsNeitherEarnedNorLost(t *testing.T) {
	got := Summarize([]Case{{Points: 1, Verdict: Passed}, {Points: 3, Verdict: Failed}, {Points: 5, Verdict: Skipped}})
	if want := (Summary{Score: 1, MaxScore: 4, FullScore: 9, Passed: 1, Failed: 1, Skipped: 1}); got != want {
		t.Errorf("%+v", got)
	}
}
