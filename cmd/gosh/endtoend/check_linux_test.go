package endtoend

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// slow is for tests that should pass: it costs nothing unless the host is busy.
const slow = "--time-scale=5"

func TestSuites(t *testing.T) {
	for _, dialect := range withLaterOnes {
		t.Run(dialect, func(t *testing.T) { check(t, "/", "--dialect", dialect, slow).allPass(t, 50) })
	}
	t.Run("without namespaces", func(t *testing.T) {
		check(t, "/", "--dialect", "myshell", "--isolation", "none", slow).allPass(t, 50)
		check(t, "/", "--dialect", "smash-2026-27", "--isolation", "none", "--run", "^(whoami|du|getfiletype)/", slow).allPass(t, 10)
	})
}

func TestPublicSets(t *testing.T) {
	public, _ := filepath.Abs(cmp.Or(os.Getenv("GOSH_PUBLIC"), "../../../../shared/public"))
	_, err := os.Stat(public)
	need(t, err == nil, "the courses' own test sets; set GOSH_PUBLIC to their folder")
	for _, c := range []struct {
		dialect, set string
		cases        int
	}{{"tsh", "tsh", 16}, {"tsh-csapp", "tsh", 16}, {"bsh", "bsh", 14}, {"smash", "smash", 23}, {"wish", "wish/tests", 22}, {"tsh-cmu", "tsh-cmu", 33}, {"smash-2026-27", "smash-editions/2026-27-winter", 10},
		{"smash-2025", "smash-editions/2024-25-winter", 8}} {
		t.Run(c.dialect, func(t *testing.T) {
			check(t, public, "--dialect", c.dialect, "--suite", c.set, slow).allPass(t, c.cases)
		})
	}
	// Each of these has one case that its own README sets aside.
	for set, c := range map[string][2]string{"2025-26-winter": {"smash-2025-26", "du"}, "2024-spring": {"smash-2024", "test_2024_redirect_pipe_quit_alias_commbined"}} {
		t.Run(c[0], func(t *testing.T) {
			r := check(t, public, "--dialect", c[0], "--suite", "smash-editions/"+set, slow)
			for _, each := range r.Cases {
				if each.Verdict == "failed" && each.Name != c[1] || r.Passed < 11 {
					t.Errorf("%+v", each)
				}
			}
		})
	}
	t.Run("a shell that does not answer CMU's driver", func(t *testing.T) {
		r := check(t, public, "--suite=tsh-cmu", "--run=trace(08|19|20|26|28)", slow, gosh, "--dialect=tsh-csapp")
		if r.Passed != 4 || r.Failed != 1 { // the last needs redirection
			t.Errorf("%+v", r)
		}
	})
	t.Run("wish without a private /tmp", func(t *testing.T) {
		check(t, public, "--suite=wish/tests", "--run=^(3|11)$", "--isolation=none", slow).allPass(t, 2)
	})
}

func TestClassicBugsAreCaught(t *testing.T) {
	need(t, hasCC(), "a C compiler")
	sources, _ := filepath.Glob("../../../testdata/faulty/*.c")
	if len(sources) < 20 {
		t.Fatalf("only %d faulty programs", len(sources))
	}
	for _, source := range sources {
		t.Run(filepath.Base(source), func(t *testing.T) {
			t.Parallel()
			header := regexp.MustCompile(`dialect: (.*)\n \* case: (.*)\n \* hint: (.*)\n \* failure: (.*)\n`).FindStringSubmatch(read(t, source))
			try := func(define string, flags ...string) report {
				r := check(t, filepath.Dir(compile(t, source, define)), append(flags, "--dialect", header[1], "--run", "^"+regexp.QuoteMeta(header[2])+"$", "./shell")...)
				need(t, r.Skipped == 0, "ptrace")
				return r
			}
			try("-DMENDED", slow).allPass(t, 1)
			if c := try("-DFAULTY").Cases[0]; !strings.Contains(c.Hint+c.Diagnosis, header[3]) || !strings.Contains(c.Failure.Message, header[4]) {
				t.Errorf("%s: %q, with the hint %q", c.Verdict, c.Failure.Message, c.Hint)
			}
		})
	}
}

const greeting = `version: 1
cases:
  - name: Greets
    steps:
      - type: hi
      - expect: hello
`

func TestRaceCaseIsSkippedWithoutPtrace(t *testing.T) {
	// A process can have only one tracer, and this shell takes its parent as one.
	need(t, hasCC(), "a C compiler")
	dir := folder(t, "shell.c", "#include <sys/ptrace.h>\n#include <unistd.h>\nint main(void) { char c; ptrace(PTRACE_TRACEME, 0, 0, 0); while (read(0, &c, 1) > 0) {} }\n")
	execute(t, dir, "", "cc", "-o", "shell", "shell.c").want(t, 0, "")
	if r := check(t, dir, "--dialect=tsh", "--run=to start still gets", "./shell"); r.Skipped != 2 || r.Score != 0 {
		t.Errorf("%+v", r)
	}
}

func TestFailureTellsHowToSeeMore(t *testing.T) {
	dir := folder(t, "ours.yaml", "messages:\n  job_stopped: 'Job [{jid}] ({pid}) halted'\n")
	r := check(t, dir, "--dialect=tsh", "--run=Ctrl-Z stops the foreground", "--repeat=2", gosh, "--dialect", "tsh", "--messages", "ours.yaml")
	sh := func(line string) outcome {
		return execute(t, dir, "", "env", "PATH="+filepath.Dir(gosh)+":/usr/bin:/bin", "sh", "-c", line)
	}
	if !strings.HasSuffix(r.Cases[0].Failure.Message, "(failed 2 of 2 runs)") {
		t.Errorf("%+v", r)
	}
	sh(r.Cases[0].Rerun).want(t, 1, `expected: Job·\[1\]·\(\d+\)·stopped·by·signal·20\\n\nreceived: Job·\[1\]·\(\d+\)·halted\\n\n +\^\nhint: `)
	sh(r.Cases[0].Explain).want(t, 0, `(?s)caught SIGTSTP.*kill\(-\d+, SIGTSTP\).*WIFSTOPPED`)
}

func TestZippedSuiteAndOutputToADevice(t *testing.T) {
	dir := folder(t, "suite.zip", zipped("s/a.yaml", greeting, "__MACOSX/s/._a.yaml", "junk"), "shell", "#!/bin/sh\nwhile read line; do echo hello; done\n")
	execute(t, dir, "", gosh, "check", "--dialect=tsh", "--suite=suite.zip", "--format=tap", "--output=/dev/stdout", slow, "./shell").want(t, 0, `^TAP version 13\n1..1\nok 1 - Greets\n($|gosh)`)
}
