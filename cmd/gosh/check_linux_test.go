package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// slow is for tests that should pass: it costs nothing unless the host is busy.
const slow = "--time-scale=5"

func TestSuites(t *testing.T) {
	for _, dialect := range dialectNames {
		t.Run(dialect, func(t *testing.T) { check(t, "/", "--dialect", dialect, slow).allPass(t, 50) })
	}
	t.Run("without namespaces", func(t *testing.T) {
		check(t, "/", "--dialect", "myshell", "--isolation", "none", slow).allPass(t, 50)
	})
}

func TestPublicSets(t *testing.T) {
	public, _ := filepath.Abs(cmp.Or(os.Getenv("GOSH_PUBLIC"), "../../../shared/public"))
	_, err := os.Stat(public)
	need(t, err == nil, "the courses' own test sets; set GOSH_PUBLIC to their folder")
	for _, c := range []struct {
		dialect, set string
		cases        int
	}{{"tsh", "tsh", 16}, {"tsh-csapp", "tsh", 16}, {"bsh", "bsh", 14}, {"smash", "smash", 23}} {
		t.Run(c.dialect, func(t *testing.T) {
			check(t, public, "--dialect", c.dialect, "--suite", c.set, slow).allPass(t, c.cases)
		})
	}
}

func TestClassicBugsAreCaught(t *testing.T) {
	need(t, hasCC(), "a C compiler")
	sources, _ := filepath.Glob("../../testdata/faulty/*.c")
	if len(sources) < 20 {
		t.Fatalf("only %d faulty programs", len(sources))
	}
	for _, source := range sources {
		t.Run(filepath.Base(source), func(t *testing.T) {
			t.Parallel()
			header := regexp.MustCompile(`dialect: (.*)\n \* case: (.*)\n \* hint: (.*)\n \* failure: (.*)\n`).FindStringSubmatch(read(t, source))
			dir := folder(t)
			try := func(define string, flags ...string) report {
				execute(t, ".", "", "cc", "-w", define, "-o", dir+"/shell", source).want(t, 0, "")
				r := check(t, dir, append(flags, "--dialect", header[1], "--run", "^"+regexp.QuoteMeta(header[2])+"$", "./shell")...)
				need(t, r.Skipped == 0, "ptrace")
				return r
			}
			try("-DMENDED", slow).allPass(t, 1)
			if c := try("-DFAULTY").Cases[0]; !strings.Contains(c.Hint, header[3]) || !strings.Contains(c.Failure.Message, header[4]) {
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

// running counts the processes whose command line has a mark in it.
func running(mark string) (count int) {
	paths, _ := filepath.Glob("/proc/[0-9]*/cmdline")
	for _, path := range paths {
		if line, _ := os.ReadFile(path); strings.Contains(string(line), mark) {
			count++
		}
	}
	return count
}

func TestMisbehavingShells(t *testing.T) {
	for i, c := range [][2]string{
		{"kill -SEGV $$", "crashed with SIGSEGV"},
		{"exit 3", "exited with status 3"},
		{"wait", "timed out"},
		{"kill -STOP $$", "was stopped by SIGSTOP"},
		{"kill -KILL 0", "was killed by SIGKILL"},
		{"exec yes hello", "flooded its output"},
		{"exec tail /dev/zero", "too much memory"},
		{"for i in $(seq 40); do sleep $MARK & done; wait", "too many processes"},
	} {
		for _, isolation := range []string{"auto", "none"} {
			t.Run(c[1]+"/"+isolation, func(t *testing.T) {
				t.Parallel()
				mark := fmt.Sprintf("600.%d%d%d", os.Getpid(), i, isolation[0])
				// It also leaves a child that has left its session and lost its parent.
				script := fmt.Sprintf("#!/bin/sh\nMARK=%s\n(setsid sleep $MARK &)\nsleep $MARK &\nread line\n%s\n", mark, c[0])
				dir := folder(t, "suite.yaml", greeting, "shell", script)
				r := check(t, dir, "--dialect=tsh", "--suite=suite.yaml", "--isolation", isolation, "--max-processes=30", "--max-memory=32", "./shell")
				if got := r.Cases[0].Failure.Message; !strings.Contains(got, c[1]) || running(mark) > 0 {
					t.Errorf("%q, with %d processes left", got, running(mark))
				}
			})
		}
	}
}

func TestDoingNothingEarnsNothing(t *testing.T) {
	if r := check(t, "/", "--dialect=tsh", "/bin/true"); r.Passed > 0 {
		t.Errorf("%d cases passed", r.Passed)
	}
}

func TestInterruptEndsEveryDescendant(t *testing.T) {
	for i, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		for _, isolation := range []string{"auto", "none"} {
			mark := fmt.Sprintf("700.%d%d%d", os.Getpid(), i, isolation[0])
			dir := folder(t, "suite.yaml", greeting, "shell", "#!/bin/sh\n(setsid sleep "+mark+" &)\nexec sleep "+mark+"\n")
			s := start(t, dir, "env", "TMPDIR="+dir, gosh, "check", "--dialect=tsh", "--suite=suite.yaml", "--isolation", isolation, "--time-scale=100", "./shell")
			eventually(t, "the shell runs", func() bool { return running(mark) == 2 })
			syscall.Kill(-s.pid, sig)
			status := s.wait()
			if left, _ := filepath.Glob(dir + "/gosh-*"); sig == syscall.SIGINT && (status != 2 || running(mark) > 0 || len(left) > 0) {
				t.Errorf("status %d; %d processes and %q are left", status, running(mark), left)
			}
			eventually(t, "all have ended", func() bool { return running(mark) == 0 })
		}
	}
}

// jail runs a script as process 1 of a PID namespace, without privileges and
// with a cap on processes, so that nothing in it can reach or starve the host.
func jail(t *testing.T, dir, script string) outcome {
	argv := []string{"unshare", "--pid", "--fork", "--kill-child", "--mount-proc"}
	if os.Geteuid() != 0 {
		argv = append(argv, "--user", "--map-current-user")
	}
	argv = slices.Concat(argv, unprivileged("prlimit", "--nproc=500", "sh", "-c"))
	need(t, execute(t, dir, "", append(argv, "[ $$ = 1 ]")...).status == 0, "a PID namespace")
	return execute(t, dir, "", append(argv, "[ $$ = 1 ] || exit 99\n"+script, gosh)...)
}

func TestKillAllAndForkBomb(t *testing.T) {
	need(t, hasCC(), "a C compiler")
	dir := folder(t, "suite.yaml", greeting,
		"killer", "#!/bin/sh\nread line\nkill -KILL -1\nexit 3\n",
		"parricide", "#!/bin/sh\nsleep 600 &\nread line\nkill -KILL $PPID\nexit 3\n",
		"bomb.c", "#include <unistd.h>\nint main(void) { for (;;) if (fork() < 0) pause(); }\n")
	execute(t, dir, "", "cc", "-o", "bomb", "bomb.c").want(t, 0, "")
	for shell, cause := range map[string]string{"killer": "exited with status 3", "parricide": "exited with status 3|its own parent", "bomb": "too many processes"} {
		for _, isolation := range []string{"auto", "none"} {
			script := `sleep 600 & "$0" check --dialect tsh --suite suite.yaml --max-processes 30 --isolation ` + isolation + " ./" + shell +
				`; set -- /proc/[0-9]*; kill -0 $! && echo "processes: $#"`
			jail(t, dir, script).want(t, 0, `(?s)problem: .*(`+cause+`).*\nprocesses: 2\n`)
		}
	}
}

func TestIsolation(t *testing.T) {
	dir := folder(t, "suite.yaml", greeting)
	need(t, execute(t, dir, "", gosh, "check", "--dialect=tsh", "--run=SIGQUIT", "--isolation=required").status == 0, "namespaces")
	os.Chmod(dir, 0o777)
	script := fmt.Sprintf(`#!/bin/sh
read line
grep -s Greets %[1]s/suite.yaml
touch %[1]s/written 2>/dev/null && echo wrote
kill -0 %[2]d 2>/dev/null && echo signalled
[ $(id -u) = 0 ] && echo root
grep -v -E 'lo:|\||tunl0|sit0' /proc/net/dev
ls /proc/1/fd 2>/dev/null
echo hello
read line
`, dir, os.Getpid())
	os.WriteFile(dir+"/shell", []byte(script), 0o755)
	r := check(t, dir, "--dialect=tsh", "--suite=suite.yaml", "--isolation=required", slow, "./shell")
	if r.allPass(t, 1); len(r.ProtectionsOff) > 0 {
		t.Error(r.ProtectionsOff)
	}
	o := execute(t, dir, "", gosh, "check", "--dialect=tsh", "--suite=suite.yaml", "--isolation=none", "./shell")
	o.want(t, 1, `(?s)received: .*Greets.*protection off: no private PID`)
}

func TestRaceCaseIsSkippedWithoutPtrace(t *testing.T) {
	// A process can have only one tracer, and this shell takes its parent as one.
	need(t, hasCC(), "a C compiler")
	dir := folder(t, "shell.c", "#include <sys/ptrace.h>\n#include <unistd.h>\nint main(void) { char c; ptrace(PTRACE_TRACEME, 0, 0, 0); while (read(0, &c, 1) > 0) {} }\n")
	execute(t, dir, "", "cc", "-o", "shell", "shell.c").want(t, 0, "")
	if r := check(t, dir, "--dialect=tsh", "--run=ends before the shell goes on", "./shell"); r.Skipped != 2 || r.Score != 0 {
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

func TestRecordAnEdition(t *testing.T) {
	dir := folder(t, "ours.yaml", "messages:\n  job_started: 'started {pid} as #{jid}: {line}'\n  argument_missing: '{command}: which job?'\n")
	const some = "--run=is announced with|need an argument|SIGQUIT"
	execute(t, dir, "", gosh, "record", "--dialect=tsh", "--suite=suite", "--messages=ours.yaml", some, slow).want(t, 0, `3 of 3 cases recorded, 2 files written`)
	if !strings.Contains(read(t, dir, "suite/jobs.yaml"), `"started {a.pid} as #1: ./hold a   x &"`) {
		t.Error("the pid did not become a field")
	}
	check(t, dir, "--suite=suite", "--messages=ours.yaml", some, slow).allPass(t, 3)
	if r := check(t, dir, "--suite=suite", some, slow); r.Failed != 2 {
		t.Errorf("the default wording fails %d cases", r.Failed)
	}
}

func TestRecordTheCoursesFormats(t *testing.T) {
	for _, c := range []struct{ dialect, input, text, output, want string }{
		{"tsh", "trace01.txt", "# one\n./myspin 9 &\njobs\n", "tshref.out", `^\./sdriver.pl -t trace01.txt .*\n# one\n\[1\] \(\d+\) \./myspin 9 &\n`},
		{"smash", "a.in", "sleep 9&\njobs\nquit kill\n", "a.exp", `\\\[1\\\] sleep 9& : \(\?P<pid1>\\d\+\) \\d\+ secs\n`},
		{"smash", "inputs/a.txt", "showpid\nsleep 9\n^Z\njobs\n", "expected/a.out.exp", `(?s)pid is 1\n.*\[1\] sleep 9 : 2 X secs \(stopped\)`},
		{"smash", "test_input1.txt", "chprompt a\nquit kill\n", "test_expected_output1.txt", `^smash> a> smash: sending`},
	} {
		other := map[string]string{"tsh": "jobs_running", "smash": "prompt"}[c.dialect]
		dir := folder(t, "suite/"+c.input, c.text, "ours.yaml", "messages: {"+other+": other}")
		check(t, dir, "--dialect", c.dialect, "--suite=suite", slow).allPass(t, 1) // against gosh's own output
		execute(t, dir, "", gosh, "record", "--dialect", c.dialect, "--suite=suite", slow).want(t, 0, "1 of 1")
		if got := read(t, dir, "suite", c.output); !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("%s is %q", c.output, got)
		}
		check(t, dir, "--dialect", c.dialect, "--suite=suite", slow).allPass(t, 1)
		if r := check(t, dir, "--dialect", c.dialect, "--suite=suite", "--messages=ours.yaml", slow); r.Failed != 1 {
			t.Errorf("%s accepts other wording", c.output)
		}
	}
}
