package joblab

import (
	_ "embed"
	"errors"
	"os"
	"strconv"
	"strings"
	"syscall"

	"gosh/dialects/internal/shell"
	"gosh/kernel"
	"gosh/messages"
)

//go:embed cmu.yaml
var cmuCatalog string

// AsAtCMU makes the edition the lab as CMU rewrote it in 2020: with redirection,
// double quotes, strict numbers, and a driver that can hold the shell.
func (e Edition) AsAtCMU() *shell.Dialect {
	e.Catalogs = append(e.Catalogs, cmuCatalog)
	d := e.Dialect()
	d.Helpers = nil
	for name := range strings.FieldsSeq("myspin1 myspin2 mysplit mysplitp mysigfun mytstpandspin myspinandtstps" +
		" myintp mytstpp myints mytstps mysleepnprint myenv mycat myusleep") {
		d.Helpers = append(d.Helpers, "testprogs/"+name)
	}
	d.Policy.Signals[syscall.SIGTTIN], d.Policy.Signals[syscall.SIGTTOU] = kernel.Ignore, kernel.Ignore
	newLab := d.New
	d.New = func(s *shell.Session) shell.Interpreter {
		l := newLab(s).(*lab)
		l.named, l.driver, l.childSignals = strictlyNamedJob, findDriver(), kernel.Dispositions{}
		for sig := range d.Policy.Signals {
			l.childSignals[sig] = kernel.Default
		}
		if l.driver.point == beforeReaping {
			s.Kernel.SetDisposition(syscall.SIGCHLD, kernel.Catch) // which tells of it before it reaps
		}
		os.Setenv("MY_ENV", "42")
		return cmu{l}
	}
	return d
}

type cmu struct{ *lab }

func (l cmu) EndOfInput() int {
	if l.Interactive {
		l.Stdout.Print("\n")
	}
	return 0
}

func (l cmu) Run(line string) {
	c, err := parseCMU(line)
	if err != nil {
		l.refuse(line, err)
	} else if len(c.words) > 0 {
		if job := l.openAndStart(line, c); job != nil && !c.background {
			l.wait(job)
		}
	}
}

func (l cmu) refuse(line string, err error) {
	quote, unclosed := errors.AsType[unclosedQuote](err)
	switch {
	case err == errNoFile:
		l.Stdout.Say("file_missing")
	case !l.Flag('v'):
	case unclosed:
		l.Stdout.Say("unclosed_quote", messages.Text("quote", string(quote)), messages.Text("line", line))
	default:
		l.Stdout.Say("redirection_ambiguous")
	}
}

// openAndStart opens the files in the shell, so that a failure starts no job.
func (l cmu) openAndStart(line string, c command) *kernel.Job {
	for i, r := range c.redirects {
		file, err := l.Kernel.Open(r, l.Interrupted)
		if err == kernel.ErrInterrupted {
			return nil
		} else if err != nil {
			l.sayFailure("open_failed", "file", r.Path, err)
			return nil
		}
		defer file.Close()
		file.Block()
		c.redirects[i].Opened = &file
	}
	if !l.builtins.Has(c.words) {
		return l.start(line, c)
	}
	l.Stdout.ReportCall(l.RunStage(l.builtins, c.words, []kernel.Command{{Redirects: c.redirects}}, 0))
	return nil
}

func (l cmu) sayFailure(key, field, name string, err error) {
	if name == "" {
		key = "unnamed_failed"
	}
	l.Stdout.Say(key, messages.Text(field, name), shell.Reason(err))
}

func (l cmu) Handle(event kernel.Event) {
	switch e := event.(type) {
	case kernel.StartFailed:
		l.sayFailure("command_not_found", "name", e.Process.Command.Programs[0].Args[0], e.Err)
		return
	case kernel.SignalReceived:
		if e.Signal == syscall.SIGCHLD {
			l.driver.meet(beforeReaping)
			return
		}
		if l.foreground == nil {
			l.Interrupt() // a wait for a FIFO's reader
		} else if e.Signal != syscall.SIGQUIT {
			l.driver.meet(beforeKill)
		}
	case kernel.JobChanged:
		if e.Job.State != kernel.Running {
			l.driver.meet(afterReaping)
		}
	}
	l.lab.Handle(event)
}

// strictlyNamedJob refuses what is not wholly a number.
func strictlyNamedJob(k *kernel.Kernel, call *shell.Call) *kernel.Job {
	argument := append(call.Args, "")[0]
	refuse := func(key, number string) *kernel.Job {
		call.Out.Say(key, messages.Text("command", call.Name), messages.Text("argument", number))
		return nil
	}
	if jid, isJob := strings.CutPrefix(argument, "%"); isJob {
		id, err := strconv.Atoi(strings.Trim(jid, shell.Blanks))
		if errors.Is(err, strconv.ErrSyntax) {
			return refuse("jid_invalid", jid)
		} else if job := k.Job(id); job != nil {
			return job
		}
	} else if argument != "" && shell.Digits(argument[:1]) && !shell.Digits(strings.TrimRight(argument, shell.Blanks)) {
		return refuse("pid_invalid", argument)
	}
	return looselyNamedJob(k, call)
}
