package endtoend

import (
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

var stormCommands = flag.Int("storm", 1000, "commands in each signal storm")

// ready waits until the shell has run a command and reads again.
func (s *session) ready() {
	s.t.Helper()
	s.send("/bin/echo ready\n")
	s.expect("ready\n")
	eventually(s.t, "the shell has no children", func() bool { return len(childrenOf(s.pid)) == 0 })
}

func TestSignalStorm(t *testing.T) {
	eachDialect(t, func(t *testing.T, dialect string) {
		s := start(t, folder(t), goshCgo, "--dialect", dialect, "--explain=log", "--explain-format=json")
		s.ready()
		descriptors := descriptorsOf(s.pid)
		signals := []syscall.Signal{syscall.SIGINT, syscall.SIGTSTP, syscall.SIGCHLD}
		if dialect == "myshell" {
			signals = signals[1:] // SIGINT ends it, as its handout wants
		}
		calm, stormEnded := make(chan struct{}), make(chan struct{})
		go func() {
			defer close(stormEnded)
			for i := 0; ; i++ {
				select {
				case <-calm:
					return
				case <-time.After(time.Duration(i%7) * 100 * time.Microsecond):
					syscall.Kill([]int{s.pid, -s.pid}[i/3%2], signals[i%len(signals)])
				}
			}
		}()
		// A page at a time, so that no line is ever half read: smallsh would drop it.
		const line = "/bin/true      \n"
		for sent := 0; sent < *stormCommands; sent += 100 {
			s.send(strings.Repeat(line, 99) + "/bin/true     &\n")
		}
		eventually(t, "every line has been read", func() bool {
			return strings.Count(read(t, s.cmd.Dir, "log"), `"kind":"line"`) > *stormCommands
		})
		close(calm)
		<-stormEnded
		eventually(t, "every child is reaped", func() bool {
			children := childrenOf(s.pid)
			for _, c := range children {
				if c.state == "T" {
					syscall.Kill(c.pid, syscall.SIGCONT)
				}
			}
			return len(children) == 0
		})
		s.ready()
		if now := descriptorsOf(s.pid); now != descriptors {
			t.Errorf("%d descriptors, from %d", now, descriptors)
		}
		s.input.Close()
		s.wait()
		for range s.more {
		}
		checkNotices(t, dialect, read(t, s.cmd.Dir, "log"), s.text())
	})
}

// checkNotices holds what the shell said against what its system calls returned.
func checkNotices(t *testing.T, dialect, log, output string) {
	counts := map[string]int{}
	for line := range strings.Lines(log) {
		s := decode[step](t, line)
		counts[s.Kind]++
		counts[s.Kind+" "+s.State+" "+s.Signal]++
		if s.Kind == "wait" && s.State == "done" {
			counts["reaped"]++
		}
	}
	if counts["fork"] != *stormCommands+2 || counts["reaped"] != counts["fork"] {
		t.Errorf("%d children were started and %d reaped", counts["fork"], counts["reaped"])
	}
	lab := map[string]string{"terminated by signal 2\n": "wait done SIGINT", "stopped by signal 20\n": "wait stopped SIGTSTP"}
	for notice, cause := range map[string]map[string]string{
		"tsh": lab, "tsh-csapp": lab, "bsh": lab,
		"smash":           {"got ctrl-C": "signal  SIGINT", "got ctrl-Z": "signal  SIGTSTP", "was killed": "kill  SIGKILL", "was stopped": "kill  SIGSTOP"},
		"smallsh":         {"Continuing.": "kill  SIGCONT"},
		"smallsh-classic": {"foreground-only mode": "signal  SIGTSTP", "terminated by signal 2\n": "wait done SIGINT"},
	}[dialect] {
		if said := strings.Count(output, notice); said != counts[cause] {
			t.Errorf("%q was said %d times for %d of %q", notice, said, counts[cause], cause)
		}
	}
}

func TestThousandJobsEndAtOnce(t *testing.T) {
	const jobs = 1000
	for _, dialect := range dialectNames {
		t.Run(dialect, func(t *testing.T) {
			s := start(t, folder(t), goshCgo, "--dialect", dialect)
			s.send(strings.Repeat("/bin/sleep 600 &\n", jobs) + "/bin/echo started\n")
			s.expect("started\n")
			eventually(t, "all sleep", func() bool { return allIn(childrenOf(s.pid), "S", jobs) })
			syscall.Kill(s.pid, syscall.SIGSTOP) // so that it hears of them all in one signal
			for _, c := range childrenOf(s.pid) {
				syscall.Kill(c.pid, syscall.SIGKILL)
			}
			eventually(t, "all are dead", func() bool { return allIn(childrenOf(s.pid), "Z", jobs) })
			syscall.Kill(s.pid, syscall.SIGCONT)
			s.ready()
			s.send("jobs\n/bin/echo listed\n")
			s.expect("listed\n")
			want := jobs
			if dialect == "smash" {
				want = 0
			}
			if told := len(regexp.MustCompile(`by signal 9\n|Signaled 9|Done`).FindAllString(s.text(), -1)); told != want {
				t.Errorf("%d notices, want %d", told, want)
			}
		})
	}
}

func limit(t *testing.T, pid, resource int, value uint64) (restore func()) {
	var old unix.Rlimit
	unix.Prlimit(pid, resource, nil, &old)
	if err := unix.Prlimit(pid, resource, &unix.Rlimit{Cur: value, Max: old.Max}, nil); err != nil {
		t.Fatal(err)
	}
	return func() { unix.Prlimit(pid, resource, &old, nil) }
}

// freeDescriptor returns the number below which a process has that many unused.
func freeDescriptor(pid, below int) (fd uint64) {
	for ; ; fd++ {
		if _, err := os.Lstat(fmt.Sprintf("/proc/%d/fd/%d", pid, fd)); err != nil {
			below--
			if below < 0 {
				return fd
			}
		}
	}
}

func TestNoDescriptorsLeft(t *testing.T) {
	for _, dialect := range []string{"myshell", "smash"} {
		s := start(t, folder(t), goshCgo, "--dialect", dialect)
		s.ready()
		descriptors := descriptorsOf(s.pid)
		for spare := range 3 { // with two, the first stage starts and the second cannot
			restore := limit(t, s.pid, unix.RLIMIT_NOFILE, freeDescriptor(s.pid, spare))
			s.send("touch ran | cat | cat\n")
			s.expect(`pipe.*: Too many open files\n`)
			restore()
			s.ready()
		}
		if _, err := os.Stat(s.cmd.Dir + "/ran"); err == nil || descriptorsOf(s.pid) != descriptors {
			t.Errorf("%s ran half a pipeline, or leaked a descriptor", dialect)
		}
	}
}

// unprivileged runs a command as a user to whom limits apply.
func unprivileged(argv ...string) []string {
	if os.Geteuid() != 0 {
		return argv
	}
	user := strconv.Itoa(1_800_000_000 + os.Getpid())
	return append([]string{"setpriv", "--reuid", user, "--regid", user, "--clear-groups"}, argv...)
}

func TestNoProcessesLeft(t *testing.T) {
	eachDialect(t, func(t *testing.T, dialect string) {
		s := start(t, folder(t), unprivileged(gosh, "--dialect", dialect)...)
		s.ready()
		setLimit := func(value string) {
			execute(t, "/", "", unprivileged("prlimit", "--pid", strconv.Itoa(s.pid), "--nproc="+value+":")...).want(t, 0, "")
		}
		setLimit("0")
		// Long lines make garbage, and the collector must not need a new thread.
		s.send(strings.Repeat("/bin/true "+strings.Repeat("x", 4000)+"\n", 1000))
		for range 1000 {
			s.expect(`fork.*: Resource temporarily unavailable\n`)
		}
		setLimit("2000")
		s.ready()
	})
}

func TestHostileSurroundings(t *testing.T) {
	eachDialect(t, func(t *testing.T, dialect string) {
		dir := folder(t, "gone/file", "")
		through := func(script, input string) outcome {
			return execute(t, dir, input, "bash", "-c", script, goshCgo, "--dialect", dialect)
		}
		through(`exec "$0" "$@" <&-`, "").want(t, 0, "")
		through(`exec "$0" "$@" >&- 2>&-`, "/bin/touch closed\n").want(t, 0, `^$`)
		through(`exec "$0" "$@" </`, "").want(t, 1, `read.*: Is a directory`)
		through(`trap '' CHLD; exec "$0" "$@"`, "/bin/echo one\n/bin/echo two\n").want(t, 0, `(?s)one\n.*two\n`)
		through(`cd gone; rm -r ../gone; exec "$0" "$@"`, "/bin/echo one\n").want(t, 0, `one\n`)
		full := through(`PS1=x exec "$0" "$@" >/dev/full`, "/bin/touch full\n")
		if dialect == "smash" || dialect == "myshell" || dialect == "smallsh-classic" { // the others' stdout has no prompt, or has their errors
			full.want(t, 0, `write.*: No space left on device`)
		}
		read(t, dir, "closed")
		read(t, dir, "full")
	})
}

func TestBuiltinsInPipesKeepNoDescriptor(t *testing.T) {
	dir := folder(t)
	syscall.Mkfifo(dir+"/fifo", 0o644)
	silent, _ := os.OpenFile(dir+"/fifo", os.O_RDWR, 0)
	defer silent.Close()
	silent.WriteString("one line, and then nothing\n")
	s := start(t, dir, goshCgo, "--dialect", "smash")
	s.ready()
	before := descriptorsOf(s.pid)
	s.send("head -5 fifo | /bin/true\n")
	s.ready()
	if descriptorsOf(s.pid) != before {
		t.Error("head still holds its file")
	}
	execute(t, dir, strings.Repeat("pwd | cd .\n", 100), "sh", "-c", `ulimit -n 32; exec "$0" --dialect smash`, goshCgo).want(t, 0, `^(smash> )+$`)
}

func TestBrokenPipeEndsTheShellQuietly(t *testing.T) {
	reader, writer, _ := os.Pipe()
	reader.Close()
	defer writer.Close()
	cmd := command(t, "/", goshCgo, "--dialect", "smash")
	cmd.Stdout = writer
	finish(t, cmd).want(t, 141, `^$`)
}

func TestNonBlockingInput(t *testing.T) {
	eachDialect(t, func(t *testing.T, dialect string) {
		var in [2]int
		unix.Pipe2(in[:], unix.O_CLOEXEC)
		stdin, input := os.NewFile(uintptr(in[0]), "in"), os.NewFile(uintptr(in[1]), "in")
		defer stdin.Close()
		defer input.Close()
		output, w, _ := os.Pipe()
		defer w.Close()
		unix.SetNonblock(in[0], true)
		cmd := command(t, "/", gosh, "--dialect", dialect)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, w, w
		cmd.Start()
		s := follow(t, cmd, input, output)
		s.ready()
		eventually(t, "the shell sleeps", func() bool { return strings.Contains(read(t, fmt.Sprintf("/proc/%d/stat", s.pid)), ") S ") })
		s.ready()
	})
}

type repeated byte

func (r repeated) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(r)
	}
	return len(p), nil
}

func TestHugeLineIsRefused(t *testing.T) {
	eachDialect(t, func(t *testing.T, dialect string) {
		cmd := command(t, "/", gosh, "--dialect", dialect)
		cmd.Stdin = io.MultiReader(io.LimitReader(repeated('x'), 16<<20), strings.NewReader("\n/bin/echo next\n"))
		o := finish(t, cmd)
		o.want(t, 0, `line refused: it is longer than 1 MiB\n`)
		o.want(t, 0, `next\n`)
	})
}
