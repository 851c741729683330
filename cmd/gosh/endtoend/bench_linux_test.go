package endtoend

// docs/figures.md has the commands that run these, and what they gave.

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

func timed(b *testing.B, dir string, argv ...string) float64 {
	cmd := command(b, dir, argv...)
	cmd.Env = []string{"PATH=/usr/bin:/bin"}
	start := time.Now()
	if err := cmd.Run(); err != nil {
		b.Fatal(argv, err)
	}
	return time.Since(start).Seconds()
}

// paired returns the median of subject's time over the mean of the baseline's
// just before and just after, which cancels a host that drifts.
func paired(pairs int, baseline, subject func() float64) float64 {
	var ratios []float64
	for before := baseline(); len(ratios) < pairs; {
		took, after := subject(), baseline()
		ratios, before = append(ratios, 2*took/(before+after)), after
	}
	slices.Sort(ratios)
	return ratios[pairs/2]
}

func figure(b *testing.B, value float64, unit string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(value, unit)
}

// idleProgram builds a static program that only imports packages: the least
// that a start with them can cost.
func idleProgram(b *testing.B, imports ...string) string {
	source := "package main\n"
	for _, path := range imports {
		source += fmt.Sprintf("import _ %q\n", path)
	}
	dir := folder(b, "main.go", source+"func main() {}\n")
	execute(b, ".", "", "env", "CGO_ENABLED=0", "go", "build", "-o", dir+"/idle", dir+"/main.go").want(b, 0, "")
	return dir + "/idle"
}

func BenchmarkSpeed(b *testing.B) {
	dir := folder(b, "script", strings.Repeat("/bin/true\n", 2000), "wish", strings.Repeat("true\n", 2000))
	command := func(name string, argv ...string) {
		b.Run("command/"+name, func(b *testing.B) {
			figure(b, paired(11, func() float64 { return timed(b, dir, "dash", "script") }, func() float64 { return timed(b, dir, argv...) }), "x-dash")
		})
	}
	command("bash", "bash", "script")
	command("wish", gosh, "--dialect", "wish", "wish") // it takes no path for a name
	for _, dialect := range slices.Concat(dialectNames, []string{"smash-2026-27", "tsh-cmu"}) {
		command(dialect, gosh, "--dialect", dialect, "script")
	}
	old, _ := release(b, "tsh")
	for _, c := range [][2]string{
		{"static", gosh}, {"release", old}, {"cgo", goshCgo},
		{"empty-go-program", idleProgram(b)},
		{"with-fmt", idleProgram(b, "fmt")},
		{"with-cobra-and-yaml", idleProgram(b, "github.com/spf13/cobra", "gopkg.in/yaml.v3")},
	} {
		b.Run("start/"+c[0], func(b *testing.B) {
			subject := func() float64 { return timed(b, dir, c[1], "--dialect", "tsh", "-c", "") }
			figure(b, paired(501, func() float64 { return timed(b, dir, "bash", "-c", ":") }, subject), "x-bash")
		})
	}
}

func (s *session) commands(count int) float64 {
	start := time.Now()
	for ; count > 0; count -= 2000 { // each wait has its own limit
		s.send(strings.Repeat("/bin/true\n", min(count, 2000)) + "/bin/echo done\n")
		s.expect("done\n")
	}
	return time.Since(start).Seconds()
}

func BenchmarkManyJobs(b *testing.B) {
	for _, dialect := range dialectNames {
		b.Run(dialect, func(b *testing.B) {
			var shells [2]*session
			for i, jobs := range []int{100, 1000} {
				shells[i] = start(b, "/", gosh, "--dialect", dialect)
				shells[i].send(strings.Repeat("/bin/sleep 600 &\n", jobs))
				shells[i].commands(1)
			}
			figure(b, paired(101, func() float64 { return shells[0].commands(40) }, func() float64 { return shells[1].commands(40) }), "x-100-jobs")
		})
	}
}

func procNumber(pid int, file, name string) float64 {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/%s", pid, file))
	match := regexp.MustCompile(name + `\s*(\d+)`).FindSubmatch(text)
	if match == nil {
		return 0
	}
	n, _ := strconv.ParseFloat(string(match[1]), 64)
	return n
}

func BenchmarkFootprint(b *testing.B) {
	for _, dialect := range dialectNames {
		b.Run(dialect, func(b *testing.B) {
			s := start(b, "/", gosh, "--dialect", dialect)
			s.commands(10_000)
			figure(b, procNumber(s.pid, "status", "VmRSS:")/1024, "MB-after-10k")
			s.commands(90_000)
			figure(b, procNumber(s.pid, "status", "VmRSS:")/1024, "MB-after-100k")
			time.Sleep(time.Second)
			before := procNumber(s.pid, "schedstat", "^")
			time.Sleep(5 * time.Second)
			figure(b, (procNumber(s.pid, "schedstat", "^")-before)/1e6, "ms-CPU-in-5s-idle")
		})
	}
}

func BenchmarkRefusal(b *testing.B) {
	many := func(alias string) string { return strings.Repeat(", *"+alias, 2000) }
	dir := folder(b, "suite.yaml", "version: 1\ncases: [&c {name: a, steps: [&s {expect: [&l x"+many("l")+"]}"+many("s")+"]}"+many("c")+"]")
	b.Run("1GB-line", func(b *testing.B) {
		begun, s := time.Now(), start(b, dir, gosh, "--dialect", "tsh")
		go func() {
			io.Copy(s.input, io.LimitReader(repeated('x'), 1<<30))
			s.send("\n/bin/echo next\n")
		}()
		s.expect("line refused")
		figure(b, time.Since(begun).Seconds(), "s-to-message")
		s.expect("next\n")
		figure(b, time.Since(begun).Seconds(), "s-to-next-line")
		figure(b, procNumber(s.pid, "status", "VmHWM:")/1024, "MB")
	})
	b.Run("alias-bomb", func(b *testing.B) {
		begun, cmd := time.Now(), command(b, dir, gosh, "check", "--dialect", "tsh", "--suite", "suite.yaml")
		finish(b, cmd).want(b, 2, "aliases")
		figure(b, time.Since(begun).Seconds(), "s")
		figure(b, float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "MB")
	})
}
