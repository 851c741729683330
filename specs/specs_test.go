package specs

import (
	"maps"
	"strings"
	"testing"

	"gosh/specs/internal/read/spec"
)

func TestBuiltinSuites(t *testing.T) {
	for _, dialect := range []string{"smash", "tsh", "tsh-csapp", "bsh", "smallsh", "smallsh-classic", "myshell"} {
		suite, err := Builtin(dialect)
		if err != nil {
			t.Fatal(err)
		}
		scored, _ := suite.choose("", false)
		if len(scored) < 40 || suite.Dialect() != dialect {
			t.Errorf("%s has %d scored cases and calls itself %s", dialect, len(scored), suite.Dialect())
		}
		if doubts := suite.suite.Doubts; len(doubts) > 0 {
			t.Error(doubts)
		}
		for _, c := range scored {
			if c.Hint == "" || c.Points == 0 || c.Basis == spec.Gosh {
				t.Errorf("%s: %s needs a hint and points", dialect, c.ID)
			}
		}
	}
}

func TestSmallshFollowsItsRubric(t *testing.T) {
	suite, _ := Builtin("smallsh")
	got := map[string]float64{}
	for _, c := range suite.suite.Cases {
		if topic, _, _ := strings.Cut(c.ID, "/"); c.Points > 0 {
			got[topic] += c.Points
		}
	}
	want := map[string]float64{"comments": 5, "expansion": 40, "builtins": 15, "redirection": 45, "background": 40, "interactive": 30, "robustness": 5}
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
